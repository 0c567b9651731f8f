#pragma once

#include <absl/container/node_hash_map.h>

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/containers.h"
#include "lib/store/head.h"
#include "services/ingestor/attempt.h"
#include "services/ingestor/leader.h"

namespace vtr::ingestor {

// Where the fetches for one subject start.
struct Root {
  std::string subject;
  // At least one.
  std::vector<trust::Link> links;
  store::Urge urge = store::Urge::kWhatIsDue;
  // How much of the deadline that they share is used up. It counts the workers' time only, so a
  // dead worker or a busy ingestor is never blamed on a host.
  absl::Duration spent;
};

// Pass1 for a set of roots: follows their links, and has the dereferencers fetch what is missing,
// due or urged. Each URL is fetched once, however many roots lead to it. It writes nothing.
//
// It must outlive its tasks, or else the term must end.
class Crawl {
 public:
  // URLs in `tried` count as just fetched.
  Crawl(Leader& leader, bus::Priority priority, std::vector<Root> roots,
        const absl::flat_hash_set<trust::Input>* tried = nullptr);

  // Does what can be done now. Call it inside Leader::Await until the crawl is done.
  Status Advance();

  bool done() const { return finished_ == walks_.size(); }
  size_t finished() const { return finished_; }
  // Appends the hashes of the documents fetched so far.
  void ListDocuments(std::vector<std::string>& hashes) const;
  // These two are for when it is done.
  std::vector<Attempt> TakeAttempts();
  std::vector<Root> TakeRoots();

 private:
  struct Visit {
    size_t walk = 0;
    trust::Link link;
    int depth = 0;

    const std::string& url() const { return link.urls[0]; }
  };
  struct Walk {
    Root root;
    std::string host;
    StringSet seen;
    size_t open_visits = 0;
    size_t fetches = 0;
    int64_t bytes = 0;
    std::vector<Visit> queued;
  };
  struct Page {
    std::optional<store::Resource> stored;
    std::optional<Attempt> attempt;
    bool tried = false;
    bool fetching = false;
    // Each with what its walk had spent when it began to wait.
    std::vector<std::pair<Visit, absl::Duration>> waiting;
  };
  struct Host {
    size_t walks = 0;
    std::vector<size_t> held_back;
    size_t timeouts_in_a_row = 0;
  };

  void Admit();
  void Enqueue(Visit visit);
  Status LookUpPages();
  void Process(Visit visit);
  bool NeedsFetch(const Visit& visit, const Page& page) const;
  void Fetch(Visit visit, Page& page);
  void Record(const Visit& visit, Attempt attempt, const bus::v1::FetchOutcome& outcome);
  void Leave(const Visit& visit, const Page& page);
  void Finish(Walk& walk);
  absl::Duration BudgetOf(const Visit& visit) const;

  Leader& leader_;
  const bus::Priority priority_;
  const absl::flat_hash_set<trust::Input>* const tried_;
  std::vector<Walk> walks_;
  std::deque<size_t> unstarted_;
  size_t active_ = 0;
  size_t finished_ = 0;
  std::vector<Visit> ready_;
  absl::node_hash_map<std::string, Page> pages_;
  StringMap<Host> hosts_;
};

}  // namespace vtr::ingestor
