#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/config/given.h"
#include "lib/config/settings.h"

namespace vtr::config {

// What a setting is called. All but the first may be empty.
struct Names {
  std::string_view name;
  std::string_view alias;
  // Makes it a secret, and names the setting that may give the path of a file that holds it.
  std::string_view file;
};

// The value in force for each setting that has one, by the setting's name.
using Givens = std::map<std::string_view, Given>;

// Empty when it is not set.
std::string Variable(const Environment& environment, const std::string& name);

// The environment wins over the file, and in each a name wins over its alias. Fails when the file
// cannot be read or has a key that is not in `known`, and when a secret's file cannot be read or
// stands beside the secret itself.
Result<Givens> Gather(std::span<const Names> known, const Environment& environment,
                      const std::string& config_file);

}  // namespace vtr::config
