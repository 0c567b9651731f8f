#pragma once

#include <span>
#include <string>
#include <vector>

#include "services/ingestor/crawl.h"

// Where a crawl starts, for each reason to crawl.
namespace vtr::ingestor {

// For subjects whose ledger rows changed, or that a refresh request named. The ledger is read at
// `revision`.
Result<std::vector<Root>> RootsOfSubjects(store::Database& database, store::Revision revision,
                                          std::span<const std::string> subjects, store::Urge urge);

// The resources of one DID have one root, so that they are seen to change together.
std::vector<Root> RootsOfDueResources(std::span<const store::Resource> due);

}  // namespace vtr::ingestor
