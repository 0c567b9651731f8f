#pragma once

#include <vector>

#include "lib/store/head.h"
#include "services/ingestor/leader.h"

// Bringing the database into line with the settings, at the start of a term.
namespace vtr::ingestor {

// The configured registries, each with its id. When INDEXER_API stands alone its Indexer is asked;
// if that is down, the registry is taken to be the one that the database last followed.
Result<std::vector<config::Registry>> IdentifyRegistries(Leader& leader,
                                                         const std::stop_token& stop);

trust::Rules RulesOf(const config::Settings& settings,
                     const std::vector<config::Registry>& registries);

// Records `leader.rules` and the timers' settings. Changed trust settings make every subject dirty,
// and changed timers are set again. Returns the head as it then is.
Result<store::Head> AdoptSettings(Leader& leader);

}  // namespace vtr::ingestor
