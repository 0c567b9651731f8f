#include "cli/tools/live_evidence.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/mailbox.h"
#include "lib/config/http_options.h"
#include "lib/crypto/digest.h"
#include "services/dereferencer/reply.h"
#include "services/ingestor/adopt.h"
#include "services/ingestor/feed.h"

namespace vtr::tools {
namespace {

using indexer::Lookup;

constexpr int kMostRounds = 16;
constexpr size_t kFetchedAtOnce = 32;
constexpr size_t kMostFetchedBytes = size_t{512} << 20;

template <typename Row>
const Row* FirstOf(const std::vector<Row>& rows) {
  return rows.empty() ? nullptr : rows.data();
}

}  // namespace

Result<std::unique_ptr<LiveEvidence>> LiveEvidence::Create(const config::Settings& settings,
                                                           std::stop_token stop) {
  std::unique_ptr<LiveEvidence> evidence(new LiveEvidence(settings, std::move(stop)));
  evidence->rules_ = ingestor::RulesOf(settings, {});
  ASSIGN_OR_RETURN(auto options, config::ClientOptionsOf(settings));
  ASSIGN_OR_RETURN(evidence->web_, http::Client::Create(std::move(options)));
  return evidence;
}

Status LiveEvidence::FollowRegistries() {
  std::vector<config::Registry> registries = settings_.registries;
  for (config::Registry& registry : registries) {
    Ledger ledger;
    ASSIGN_OR_RETURN(ledger.follower, indexer::Follower::Create(
                                          ingestor::FollowerOptionsOf(settings_, registry), stop_));
    ASSIGN_OR_RETURN(registry.id, ledger.follower->RegistryId());
    ASSIGN_OR_RETURN(ledger.height, ledger.follower->Tip());
    ledgers_[registry.id] = std::move(ledger);
  }
  rules_ = ingestor::RulesOf(settings_, registries);
  return {};
}

void LiveEvidence::Put(const std::string& url, std::string bytes) {
  bytes_ += bytes.size();
  const std::string hash = HexEncode(crypto::Sha256(bytes));
  documents_[hash] = std::make_shared<const std::string>(std::move(bytes));
  copies_[url] = {.document = hash};
}

Status LiveEvidence::Settle(const std::function<void(const trust::Circumstances&)>& work) {
  for (int round = 1;; ++round) {
    work({*this, rules_, Now(), memo_});
    RETURN_IF_ERROR(status_);
    if (missed_.empty()) return {};
    // A slow presentation must not use up the time of the signers' documents, which come later.
    const absl::Time deadline =
        Now() + (round <= kMostRounds ? 2 * settings_.fetch_timeout : absl::ZeroDuration());
    while (!missed_.empty() && status_.ok()) FetchSome(deadline);
  }
}

void LiveEvidence::FetchSome(absl::Time deadline) {
  if (bytes_ > kMostFetchedBytes) {
    status_ =
        Fail(Code::kLimitExceeded, "the documents come to over {} MiB", kMostFetchedBytes >> 20);
    return;
  }
  // After a stop, the client's thread may still post.
  const auto replies = std::make_shared<Mailbox<std::pair<std::string, dereferencer::Reply>>>();
  size_t waiting = 0;
  for (; waiting < kFetchedAtOnce && !missed_.empty(); ++waiting) {
    const std::string url = missed_.extract(missed_.begin()).value();
    web_->Fetch({.url = url,
                 .timeout = settings_.fetch_timeout,
                 .deadline = deadline,
                 .max_bytes = trust::SizeLimit(url)},
                [replies, url](Result<http::ClientResponse> response) {
                  replies->Post({url, {.response = std::move(response)}});
                });
  }
  while (waiting > 0 && !stop_.stop_requested()) {
    for (auto& [url, reply] : replies->Take(absl::Seconds(1), stop_)) {
      --waiting;
      if (reply.HasDocument()) {
        Put(url, std::move(reply.response->body));
      } else {
        copies_[url] = {.error = reply.Cause()};
        if (reply.IsPassingFailure()) interrupted_.insert(url);
      }
    }
  }
  if (waiting > 0) status_ = Fail(Code::kUnavailable, "interrupted");
}

const trust::Copy* LiveEvidence::FindCopy(const std::string& url) {
  if (offline_) copies_.try_emplace(url, trust::Copy{.error = "offline; give it with --map"});
  if (const auto found = copies_.find(url); found != copies_.end()) return &found->second;
  missed_.insert(url);
  return nullptr;
}

std::shared_ptr<const std::string> LiveEvidence::FindDocument(const std::string& hash) {
  const auto found = documents_.find(hash);
  return found != documents_.end() ? found->second : nullptr;
}

const ledger::Rows& LiveEvidence::Ask(const std::string& registry, const Lookup& lookup) {
  Ledger& ledger = ledgers_.at(registry);
  const auto [answer, is_new] = ledger.answers.try_emplace(lookup);
  if (is_new && status_.ok()) {
    if (auto rows = ledger.follower->Look(lookup, ledger.height); rows.ok()) {
      answer->second = *std::move(rows);
    } else {
      status_ = rows.error();
    }
  }
  return answer->second;
}

const ledger::CredentialSchema* LiveEvidence::FindSchema(const std::string& registry, int64_t id) {
  return FirstOf(Ask(registry, {Lookup::kSchema, std::to_string(id)}).schemas);
}

const ledger::TrustRegistry* LiveEvidence::FindTrustRegistry(const std::string& registry,
                                                             int64_t id) {
  return FirstOf(Ask(registry, {Lookup::kTrustRegistry, std::to_string(id)}).trust_registries);
}

const ledger::TrustDeposit* LiveEvidence::FindDeposit(const std::string& registry,
                                                      const std::string& account) {
  return FirstOf(Ask(registry, {Lookup::kDeposit, account}).deposits);
}

std::optional<trust::Anchor> LiveEvidence::FindAnchor(const std::string& registry,
                                                      const std::vector<std::string>& digests) {
  Ledger& ledger = ledgers_.at(registry);
  const auto [anchor, is_new] = ledger.anchors.try_emplace(digests[0]);
  if (is_new && status_.ok()) {
    if (const auto times = ledger.follower->FindAnchors(digests, ledger.height); times.ok()) {
      anchor->second.created = ledger::FirstAnchored(digests, *times);
    } else {
      status_ = times.error();
    }
  }
  return anchor->second;
}

std::span<const ledger::Permission> LiveEvidence::PermissionsOf(const std::string& did) {
  const auto [found, is_new] = permissions_.try_emplace(did);
  if (!is_new) return found->second;
  for (const auto& [registry, ledger] : ledgers_) {
    std::ranges::copy(Ask(registry, {Lookup::kPermissionsOf, did}).permissions,
                      std::back_inserter(found->second));
  }
  std::ranges::stable_sort(found->second, {}, &ledger::Permission::id);
  return found->second;
}

bool LiveEvidence::IsListed(const std::string& did) {
  return !PermissionsOf(did).empty() || std::ranges::any_of(ledgers_, [&](const auto& entry) {
    return !Ask(entry.first, {Lookup::kDirectoryEntry, did}).empty() ||
           !Ask(entry.first, {Lookup::kTrustRegistriesOf, did}).empty();
  });
}

}  // namespace vtr::tools
