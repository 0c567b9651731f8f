#pragma once

#include <map>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::sandbox {

struct Yaml {
  json::Value value;
  // Where each member and element starts, by its path, as in "/steps/3/host/name".
  std::map<std::string, int> lines;

  // Of the path, or else of the nearest one above it.
  int LineOf(std::string path) const;
};

// One YAML document in UTF-8 or UTF-16, with the types of YAML 1.2: NO is a country, not false.
// Refuses aliases, tags and repeated keys. An error starts with its line and a colon.
Result<Yaml> ParseYaml(std::string_view bytes);

}  // namespace vtr::sandbox
