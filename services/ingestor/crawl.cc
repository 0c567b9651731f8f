#include "services/ingestor/crawl.h"

#include <utility>

#include "lib/base/log.h"
#include "lib/base/text.h"
#include "lib/http/url.h"
#include "lib/store/record.h"
#include "services/ingestor/meters.h"

namespace vtr::ingestor {
namespace {

using bus::v1::FetchOutcome;
using store::Urge;
using Kind = trust::Link::Kind;

// Background crawls take a small share of the workers' credit and of each host's connections.
struct Width {
  size_t walks;
  size_t walks_per_host;
};
constexpr Width kBlockWidth = {192, 8};
constexpr Width kBackgroundWidth = {16, 2};

constexpr size_t kFetchesPerWalk = 8;
constexpr size_t kUrlsPerWalk = 2048;
constexpr int kDeepestLink = 12;
// Storing a document takes time that the deadline does not count.
constexpr int64_t kBytesPerWalk = int64_t{128} << 20;

// Without this, a thousand DIDs on a host that hangs would hold a block for a thousand time-outs.
constexpr size_t kTimeoutsBeforeGivingUp = 16;

std::string HostOf(const std::string& url) {
  const auto parsed = http::ParseUrl(url);
  return parsed.ok() ? parsed->Authority() : "";
}

bool IsOwnDocument(Kind kind) {
  return kind == Kind::kDidDocument || kind == Kind::kWitnesses || kind == Kind::kPresentation ||
         kind == Kind::kCredentialDefinitions;
}

// Whether a walk that came to a page by `from` goes on to `next`.
bool Follows(const trust::Link& from, int depth, const trust::Link& next) {
  if (depth == kDeepestLink) return false;
  if (from.kind != Kind::kDidDocument) return !IsOwnDocument(next.kind);
  // An alias's document is wanted for its keys, not for its presentations.
  if (depth > 0 && next.kind != Kind::kWitnesses) return false;
  // The page may be the document of another DID that has the same URL.
  return next.kind == Kind::kDidDocument || next.did == from.did;
}

Attempt::Kind AttemptKindOf(FetchOutcome::Kind kind) {
  switch (kind) {
    case FetchOutcome::KIND_FETCHED:
    case FetchOutcome::KIND_NOT_MODIFIED:
      return Attempt::Kind::kFetched;
    case FetchOutcome::KIND_PASSING_FAILURE:
      return Attempt::Kind::kPassingFailure;
    case FetchOutcome::KIND_OUT_OF_BUDGET:
      return Attempt::Kind::kOutOfBudget;
    default:
      return Attempt::Kind::kLastingFailure;
  }
}

// Makes it the outcome of a document that cannot be read.
void SetAside(const std::string& url, bus::v1::Outcome& outcome) {
  log::Error("set aside {}: it keeps bringing down the dereferencer that reads it", Quote(url));
  FetchOutcome& fetch = *outcome.mutable_fetch();
  fetch.set_kind(FetchOutcome::KIND_LASTING_FAILURE);
  fetch.set_error("the document was set aside: reading it keeps bringing down a worker");
}

}  // namespace

Crawl::Crawl(Leader& leader, bus::Priority priority, std::vector<Root> roots,
             const absl::flat_hash_set<trust::Input>* tried)
    : leader_(leader), priority_(priority), tried_(tried) {
  walks_.reserve(roots.size());
  for (Root& root : roots) {
    unstarted_.push_back(walks_.size());
    std::string host = HostOf(root.links[0].urls[0]);
    walks_.push_back({.root = std::move(root), .host = std::move(host)});
  }
}

Status Crawl::Advance() {
  for (Admit(); !ready_.empty(); Admit()) {
    RETURN_IF_ERROR(LookUpPages());
    for (Visit& visit : std::exchange(ready_, {})) Process(std::move(visit));
  }
  return {};
}

void Crawl::Admit() {
  const Width width = priority_ == bus::Priority::kBlock ? kBlockWidth : kBackgroundWidth;
  for (; active_ < width.walks && !unstarted_.empty(); unstarted_.pop_front()) {
    const size_t index = unstarted_.front();
    Host& host = hosts_[walks_[index].host];
    if (host.walks == width.walks_per_host) {
      host.held_back.push_back(index);
      continue;
    }
    ++host.walks;
    ++active_;
    for (trust::Link& link : walks_[index].root.links) Enqueue({index, std::move(link)});
  }
}

void Crawl::Enqueue(Visit visit) {
  Walk& walk = walks_[visit.walk];
  if (walk.seen.size() == kUrlsPerWalk || !walk.seen.insert(visit.url()).second) return;
  ++walk.open_visits;
  ready_.push_back(std::move(visit));
}

Status Crawl::LookUpPages() {
  std::vector<std::string> urls;
  for (const Visit& visit : ready_) {
    const auto [page, is_new] = pages_.try_emplace(visit.url());
    if (!is_new) continue;
    page->second.tried = tried_ != nullptr && tried_->contains(trust::input::Url(visit.url()));
    urls.push_back(visit.url());
  }
  ASSIGN_OR_RETURN(auto resources, store::FindResources(leader_.database, urls));
  for (store::Resource& resource : resources) {
    Page& page = pages_.at(resource.url);
    page.stored = std::move(resource);
  }
  return {};
}

bool Crawl::NeedsFetch(const Visit& visit, const Page& page) const {
  if (page.tried) return false;
  if (!page.stored) return true;
  const Urge urge = walks_[visit.walk].root.urge;
  const Kind kind = visit.link.kind;
  if (urge >= Urge::kOwnDocuments && (IsOwnDocument(kind) || !page.stored->error.empty())) {
    return true;
  }
  if (urge == Urge::kAllDocuments && kind != Kind::kContext) return true;
  // A shared document that is due has a root of its own, so the walks that pass by leave it alone.
  return (visit.depth == 0 || IsOwnDocument(kind)) && page.stored->due_at <= Now();
}

absl::Duration Crawl::BudgetOf(const Visit& visit) const {
  return 2 * leader_.settings.fetch_timeout - walks_[visit.walk].root.spent;
}

void Crawl::Process(Visit visit) {
  Page& page = pages_.at(visit.url());
  Walk& walk = walks_[visit.walk];
  if (page.fetching) {
    page.waiting.emplace_back(std::move(visit), walk.root.spent);
    return;
  }
  if (!NeedsFetch(visit, page)) return Leave(visit, page);

  const auto skip = [&](Attempt::Kind kind, std::string error) {
    page.attempt = {
        .kind = kind, .link = visit.link, .started_at = Now(), .error = std::move(error)};
    Leave(visit, page);
  };
  if (walk.root.urge < Urge::kOwnDocuments && page.stored &&
      HasLapsed(*page.stored, leader_.timers(), Now())) {
    return skip(Attempt::Kind::kLapsed, page.stored->error);
  }
  if (BudgetOf(visit) < absl::Milliseconds(5)) {
    return skip(Attempt::Kind::kOutOfBudget,
                "the fetches for this DID took more than twice FETCH_TIMEOUT, or passed 128 MiB");
  }
  if (hosts_[HostOf(visit.url())].timeouts_in_a_row >= kTimeoutsBeforeGivingUp) {
    return skip(Attempt::Kind::kOutOfBudget, "the host keeps timing out");
  }
  if (walk.fetches == kFetchesPerWalk) return walk.queued.push_back(std::move(visit));
  Fetch(std::move(visit), page);
}

void Crawl::Fetch(Visit visit, Page& page) {
  Walk& walk = walks_[visit.walk];
  bus::v1::Task task;
  bus::v1::FetchTask& fetch = *task.mutable_fetch();
  fetch.set_link(store::ToRecord(visit.link));
  fetch.set_budget_ms(absl::ToInt64Milliseconds(BudgetOf(visit)));
  // When a change has been announced, a host's word that there is none is not taken.
  if (page.stored && walk.root.urge < Urge::kOwnDocuments) fetch.set_etag(page.stored->etag);

  if (page.stored && !page.stored->error.empty()) CountRetry();
  ++walk.fetches;
  page.fetching = true;
  page.waiting.emplace_back(visit, walk.root.spent);
  const size_t affinity = std::hash<std::string>()(HostOf(visit.url()));
  leader_.Submit(std::move(task), priority_, affinity,
                 [this, visit = std::move(visit), started_at = Now()](bus::v1::Outcome outcome) {
                   if (outcome.has_set_aside()) SetAside(visit.url(), outcome);
                   Record(visit, {.link = visit.link, .started_at = started_at}, outcome.fetch());
                 });
}

void Crawl::Record(const Visit& visit, Attempt attempt, const FetchOutcome& outcome) {
  Page& page = pages_.at(visit.url());
  attempt.kind = AttemptKindOf(outcome.kind());
  attempt.error = outcome.error();
  if (outcome.kind() == FetchOutcome::KIND_NOT_MODIFIED) {
    attempt.document = page.stored->document;
    attempt.links = page.stored->links;
    attempt.etag = page.stored->etag;
  } else if (auto links = store::FromRecord<std::vector<trust::Link>>(outcome.links());
             links.ok()) {
    attempt.document = outcome.document();
    attempt.links = *std::move(links);
    attempt.etag = outcome.etag();
  }

  Walk& walk = walks_[visit.walk];
  const absl::Duration elapsed = absl::Milliseconds(outcome.elapsed_ms());
  size_t& timeouts = hosts_[HostOf(visit.url())].timeouts_in_a_row;
  const bool timed_out = !attempt.error.empty() && elapsed >= 0.9 * leader_.settings.fetch_timeout;
  if (timed_out || attempt.kind != Attempt::Kind::kOutOfBudget)
    timeouts = timed_out ? timeouts + 1 : 0;

  // If only this walk's deadline ended the try, a walk with time left may try again.
  page.tried = attempt.kind != Attempt::Kind::kOutOfBudget;
  walk.bytes += outcome.document_bytes();
  if (!page.tried || walk.bytes > kBytesPerWalk)
    walk.root.spent = 2 * leader_.settings.fetch_timeout;
  page.fetching = false;
  page.attempt = std::move(attempt);
  for (auto& [waiter, spent] : std::exchange(page.waiting, {})) {
    absl::Duration& total = walks_[waiter.walk].root.spent;
    total = std::max(total, spent + elapsed);
    ready_.push_back(std::move(waiter));
  }
  --walk.fetches;
  for (Visit& queued : std::exchange(walk.queued, {})) ready_.push_back(std::move(queued));
}

void Crawl::Leave(const Visit& visit, const Page& page) {
  const bool failed = page.attempt ? page.attempt->kind != Attempt::Kind::kFetched
                                   : !page.stored || !page.stored->error.empty();
  if (failed && visit.link.urls.size() > 1) {
    Visit fallback = visit;
    fallback.link.urls.erase(fallback.link.urls.begin());
    Enqueue(std::move(fallback));
  }

  std::span<const trust::Link> links;
  if (page.attempt && !failed) {
    links = page.attempt->links;
  } else if (page.stored &&
             !(page.attempt && page.attempt->kind == Attempt::Kind::kLastingFailure)) {
    links = page.stored->links;
  }
  Walk& walk = walks_[visit.walk];
  // New keys come with newly signed presentations, so the two are taken together.
  if (visit.link.kind == Kind::kDidDocument && !failed && page.attempt && page.stored &&
      page.stored->document != page.attempt->document) {
    walk.root.urge = std::max(walk.root.urge, Urge::kOwnDocuments);
  }
  for (const trust::Link& link : links) {
    if (Follows(visit.link, visit.depth, link)) Enqueue({visit.walk, link, visit.depth + 1});
  }
  if (--walk.open_visits == 0) Finish(walk);
}

void Crawl::Finish(Walk& walk) {
  walk.seen = {};
  --active_;
  ++finished_;
  Host& host = hosts_[walk.host];
  --host.walks;
  if (host.held_back.empty()) return;
  unstarted_.push_front(host.held_back.back());
  host.held_back.pop_back();
}

void Crawl::ListDocuments(std::vector<std::string>& hashes) const {
  for (const auto& [url, page] : pages_) {
    if (page.attempt && !page.attempt->document.empty()) hashes.push_back(page.attempt->document);
  }
}

std::vector<Attempt> Crawl::TakeAttempts() {
  std::vector<Attempt> attempts;
  for (auto& [url, page] : pages_) {
    if (page.attempt) attempts.push_back(std::move(*page.attempt));
  }
  pages_.clear();
  return attempts;
}

std::vector<Root> Crawl::TakeRoots() {
  std::vector<Root> roots;
  for (Walk& walk : walks_) roots.push_back(std::move(walk.root));
  return roots;
}

}  // namespace vtr::ingestor
