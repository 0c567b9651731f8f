#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lib/base/containers.h"
#include "services/gateway/core/snapshot.h"
#include "services/gateway/core/source.h"

namespace vtr::gateway {

// Reads one snapshot for one request, through the cache. What it returns lives as long as it does;
// null means absent. Each Load reads, in one statement, whatever of its list is not at hand, so
// that the Finds that follow need none.
//
// Its calls cannot fail. After a fault they answer "absent", and the request must end with
// status().
class Reader {
 public:
  Reader(store::Database& database, Snapshot snapshot)
      : database_(database), snapshot_(std::move(snapshot)) {}

  const Snapshot& snapshot() const { return snapshot_; }
  const Status& status() const { return status_; }

  // Any row of lib/store/versioned.h.
  template <typename Row>
  const Row* Find(const store::Key& key) {
    return static_cast<const Row*>(FindIn(RowSource<Row>(), key));
  }
  template <typename Row>
  void Load(std::span<const store::Key> keys) {
    LoadFrom(RowSource<Row>(), keys);
  }

  // The rows whose store::GroupOf is `group`.
  template <typename Row>
  std::span<const Row> FindGroup(const store::Key& group) {
    const auto* rows = static_cast<const std::vector<Row>*>(FindIn(GroupSource<Row>(), group));
    return rows != nullptr ? *rows : std::span<const Row>();
  }
  template <typename Row>
  void LoadGroups(std::span<const store::Key> groups) {
    LoadFrom(GroupSource<Row>(), groups);
  }

  const trust::Assessment& AssessmentOf(const store::VerdictRow& verdict);
  void LoadAssessments(std::span<const store::VerdictRow* const> verdicts);

  // When the verdict was last computed, as far as this snapshot may know.
  store::Clock ClockOf(const store::VerdictRow& verdict);
  void LoadClocks(std::span<const store::VerdictRow* const> verdicts);

  // Notes that the answer would be another from `time` on.
  void HoldsUntil(absl::Time time);
  // All that has been read so far.
  const Sources& sources() const { return sources_; }

 private:
  void LoadFrom(const Source& source, std::span<const store::Key> keys);
  const void* FindIn(const Source& source, const store::Key& key);

  store::Database& database_;
  const Snapshot snapshot_;
  Status status_;
  Sources sources_;
  StringMap<std::shared_ptr<const void>> held_;
};

}  // namespace vtr::gateway
