#pragma once

#include <limits>
#include <span>
#include <string>
#include <vector>

#include "lib/store/database.h"

// Immutable bytes by their hash: fetched documents and assessments. This is all that workers write.
// Nothing refers to a document until the ingestor says so, so a late or doubled write is harmless.
namespace vtr::store {

struct Document {
  std::string hash;
  std::string body;
};

Document MakeDocument(std::string body);

// Keeps those that are not yet kept.
Status PutDocuments(Database& database, std::span<const Document> documents);

// Those that exist and hold at most `largest` bytes, in any order.
Result<std::vector<Document>> FindDocuments(Database& database, std::span<const std::string> hashes,
                                            int64_t largest = std::numeric_limits<int64_t>::max());

// Whether every one of them exists.
Result<bool> HasDocuments(Database& database, std::span<const std::string> hashes);

}  // namespace vtr::store
