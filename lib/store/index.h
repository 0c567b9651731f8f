#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/search/facts.h"
#include "lib/store/versioned.h"

// Writing what the lists and the search read (migrations/002_search.sql).
namespace vtr::store {

struct FactRow : search::CredentialFacts {
  std::string did;
  std::string assessment;
};

// These two are for evaluators. Like documents, the rows are immutable, and no reader finds them
// until a commit refers to them.
Status PutFacts(Database& database, std::span<const FactRow> facts);
Status PutDocumentWords(Database& database, const std::string& hash, const std::string& words);

// The counterpart of Table<VerdictRow>::Write, for the same transaction.
Status WriteListings(Database& database, Revision revision, std::span<const Key> ended,
                     std::span<const VerdictRow> added);

// Lets the planner learn of a change too large to wait for autovacuum.
Status AnalyzeIndex(Database& database);

}  // namespace vtr::store
