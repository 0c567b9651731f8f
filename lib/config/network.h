#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/config/given.h"
#include "lib/config/settings.h"

// Readers of the registries and the ECS ecosystems, in every form that the specifications show.
namespace vtr::config {

struct RegistryList {
  std::vector<Registry> registries;
  // Registry ids, by each other name that their entries give them.
  std::map<std::string, std::string> ids_by_name;
};

Result<RegistryList> ReadRegistries(const Given& given);

// Puts first the registry that INDEXER_API marks, and that URL first among its own.
Status ChoosePrimary(const Given& indexer_api, std::vector<Registry>& registries);

Result<std::vector<EcsEcosystem>> ReadEcosystems(const Given& given, const RegistryList& known);

}  // namespace vtr::config
