#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lib/base/containers.h"
#include "lib/store/lists.h"
#include "services/gateway/core/checked_database.h"
#include "services/gateway/core/snapshot.h"
#include "services/gateway/core/source.h"

namespace vtr::gateway {

// Reads one snapshot for one request, through the cache. What it returns lives as long as it does;
// null means absent.
//
// Its reads cannot fail. After a fault they answer "absent", so no answer may be given before
// Finish has succeeded.
class Reader {
 public:
  Reader(CheckedDatabase& database, Snapshot snapshot, store::Patience patience = {})
      : database_(database), snapshot_(std::move(snapshot)), patience_(std::move(patience)) {}

  const Snapshot& snapshot() const { return snapshot_; }
  const store::Patience& patience() const { return patience_; }
  // The first fault.
  const Status& status() const { return status_; }

  // For statements other than point reads. A database that is not available is a fault, and a
  // list in the scope then fails.
  Result<store::Database*> database();
  store::Scope scope();

  // Call after the last read. It fails after a fault, and as CheckedDatabase::Confirm does.
  // Only when it succeeds does the cache get what was read.
  Status Finish();
  template <typename T>
  Result<T> Finish(Result<T> answer) {
    RETURN_IF_ERROR(Finish());
    return answer;
  }

  // Has Finish put this in the cache.
  void Keep(std::string key, Cache::Entry entry, size_t bytes);
  // Has Finish fail if this earlier revision is pruned by then.
  void ReliesOn(store::Revision revision) { earliest_ = std::min(earliest_, revision); }
  // Fails with kGone for a revision older than the history.
  Status CheckKept(store::Revision revision, absl::Duration retention);

  // Batches the loads of plain, one-row-at-a-time code. It runs `work` with every row that is not
  // at hand taken as absent, reads all those in one statement for each kind, and runs it again,
  // until nothing is missing. So the number of statements follows the depth of the reads, not their
  // number.
  //
  // `work` must start afresh each time, and must call no list. Returns its last result.
  template <typename Work>
  auto Gather(const Work& work) {
    if (gathering_) return work();
    for (;;) {
      gathering_ = true;
      if constexpr (std::is_void_v<decltype(work())>) {
        work();
        if (!ReadMissing()) return;
      } else {
        auto result = work();
        if (!ReadMissing()) return result;
      }
    }
  }

  // Any row of lib/store/versioned.h.
  template <typename Row>
  const Row* Find(const store::Key& key) {
    return static_cast<const Row*>(FindIn(RowSource<Row>(), key));
  }

  // The rows whose store::GroupOf is `group`.
  template <typename Row>
  std::span<const Row> FindGroup(const store::Key& group) {
    const auto* rows = static_cast<const std::vector<Row>*>(FindIn(GroupSource<Row>(), group));
    return rows != nullptr ? *rows : std::span<const Row>();
  }

  // The primary registry's height when this version of the row was written.
  template <typename Row>
  ledger::Height HeightOf(const Row& row) {
    const auto* height =
        static_cast<const ledger::Height*>(FindIn(HeightSource<Row>(), store::KeyOf(row)));
    return height != nullptr ? *height : 0;
  }

  const trust::Assessment& AssessmentOf(const store::VerdictRow& verdict);

  // When the verdict was last computed, as far as this snapshot may know.
  store::Clock ClockOf(const store::VerdictRow& verdict);

  // Notes that the answer would be another from `time` on.
  void HoldsUntil(absl::Time time);
  // All that has been read so far.
  const Sources& sources() const { return sources_; }

 private:
  struct Unconfirmed {
    std::string key;
    Cache::Entry entry;
    size_t bytes = 0;
  };

  const void* FindIn(const Source& source, const store::Key& key);
  // Ends a pass of gathering. False when nothing was missing, or after a fault.
  bool ReadMissing();
  Status ReadFrom(const Source& source, const std::vector<store::Key>& keys);

  CheckedDatabase& database_;
  const Snapshot snapshot_;
  const store::Patience patience_;
  store::Revision earliest_ = snapshot_.revision;
  std::vector<Unconfirmed> unconfirmed_;
  Status status_;
  Sources sources_;
  StringMap<std::shared_ptr<const void>> held_;
  size_t held_bytes_ = 0;
  bool gathering_ = false;
  std::map<const Source*, std::vector<store::Key>> missing_;
};

}  // namespace vtr::gateway
