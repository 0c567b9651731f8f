#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/ingestor/anchors.h"
#include "services/ingestor/crawl.h"
#include "services/ingestor/docket.h"
#include "services/ingestor/mirror.h"

namespace vtr::ingestor {

// The work that makes one revision: a block, a slice of due timers, or refresh requests. Say what
// has changed, then call Finish for Pass1, Pass2 and the commit.
//
// Whatever a round writes ahead, it writes together with the subjects that this makes dirty. So a
// round that is cut short is not undone; the next leader resumes it.
class Round {
 public:
  Round(Leader& leader, Anchors& anchors, store::Revision head)
      : leader_(leader), anchors_(anchors), revision_(head + 1), docket_(leader.database, head) {}

  // Takes up whatever an earlier term left dirty.
  Status Resume();
  Status Mirror(const ledger::Step& step);
  // Stores the results of a crawl.
  Status Absorb(const std::vector<Attempt>& attempts);
  // Stores what the registries said of digests.
  Status Absorb(std::vector<store::AnchorRow> anchors);
  // For subjects whose timers are due.
  Status Renew(const std::vector<std::string>& subjects);
  // Keeps a DID tracked for CACHE_TTL, and assesses it.
  Status Request(const std::string& did);

  // Whether there is anything to commit.
  bool pending() const { return pending_; }
  // Whether it holds megabytes.
  bool is_large() const { return docket_.size() >= 1000; }

  // `height` is where the primary registry's cursor stands.
  Status Finish(ledger::Height height);

 private:
  // Records the subjects and the inputs' dependants as dirty. For inside a transaction.
  Status Disturb(Disturbance disturbance);
  Status FetchDirty();
  Status Fetch(std::vector<Root> roots, const std::function<Status(size_t)>& on_progress = {});
  Status AssessDirty();
  // Drops those that have no reason to be tracked, and returns the rest.
  Result<std::vector<std::string>> KeepTracked(const std::vector<std::string>& subjects);
  Status Accept(std::vector<trust::Finding> findings);
  // The subjects whose latest findings rest on these inputs and predate the newest documents.
  Result<std::vector<std::string>> DependantsOf(std::vector<trust::Input> inputs);

  Leader& leader_;
  Anchors& anchors_;
  const store::Revision revision_;
  Docket docket_;
  bool pending_ = false;
  StringMap<store::Urge> dirty_;
  std::optional<std::vector<store::Mark>> marks_ = std::vector<store::Mark>();
  // Counts the times that new documents or anchors were stored.
  int generation_ = 0;
  absl::flat_hash_set<trust::Input> tried_;
  StringMap<absl::Duration> spent_;
  // The DIDs whose keys have changed since their dependants were last looked for.
  std::vector<trust::Input> changed_keys_;
};

}  // namespace vtr::ingestor
