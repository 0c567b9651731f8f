#include "services/ingestor/docket.h"

#include <algorithm>

#include "lib/store/versioned.h"

namespace vtr::ingestor {

Status Docket::Load(std::span<const std::string> keys) {
  std::vector<std::string> missing;
  for (const std::string& key : keys) {
    const auto [entry, is_new] = cases_.try_emplace(key);
    if (!is_new) continue;
    entry->second.row.key = key;
    missing.push_back(key);
  }

  std::ranges::sort(missing);
  ASSIGN_OR_RETURN(auto rows, store::FindSubjects(database_, missing));
  std::vector<store::Key> stored;
  for (store::SubjectRow& row : rows) {
    stored.push_back(store::ByName(row.key));
    Case& entry = at(row.key);
    entry.row = std::move(row);
    entry.tracked = true;
  }
  ASSIGN_OR_RETURN(auto verdicts, store::Table<store::VerdictRow>::Find(database_, head_, stored));
  for (store::VerdictRow& verdict : verdicts) {
    Case& entry = at(verdict.did);
    entry.listed = verdict.listed;
    entry.former_verdict = std::move(verdict);
  }
  return {};
}

}  // namespace vtr::ingestor
