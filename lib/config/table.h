#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lib/config/database.h"
#include "lib/config/network.h"
#include "lib/config/settings.h"
#include "lib/config/sources.h"

// Every setting: what it is called, how it is read and where it goes.
namespace vtr::config {

// The settings so far, with what is needed only on the way.
struct Draft {
  Settings settings;
  std::string home;
  RegistryList listed;
  DatabaseParameters database;
};

using Apply = std::function<Status(const Given&, Draft&)>;

struct Setting {
  Names names;
  Apply apply;  // Empty for one that is read together with another.
};

// To be applied in this order. The defaults are in settings.h.
std::vector<Setting> AllSettings();

}  // namespace vtr::config
