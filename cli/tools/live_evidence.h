#pragma once

#include <map>
#include <memory>
#include <set>
#include <stop_token>
#include <string>
#include <vector>

#include "lib/config/settings.h"
#include "lib/http/client.h"
#include "lib/indexer/follower.h"
#include "lib/trust/inquiry.h"

namespace vtr::tools {

// Evidence straight from the web and the Indexers, fetched as a dereferencer would. For one thread.
class LiveEvidence : public trust::Evidence {
 public:
  // It knows no registry until FollowRegistries.
  static Result<std::unique_ptr<LiveEvidence>> Create(const config::Settings& settings,
                                                      std::stop_token stop);

  // Pins each configured registry at its Indexer's newest block.
  Status FollowRegistries();
  // The primary registry's.
  ledger::Height height() const { return ledgers_.at(rules_.registries[0].id).height; }
  const trust::Rules& rules() const { return rules_; }

  // Takes these bytes for what the URL serves.
  void Put(const std::string& url, std::string bytes);
  // From now on, a URL that was not Put cannot be fetched.
  void StayOffline() { offline_ = true; }

  // The URLs whose failure a resolver would bridge with its last good copy.
  const std::set<std::string>& interrupted() const { return interrupted_; }

  // Runs `work`, fetches the URLs that it missed, and runs it again until it misses none. Fails
  // when an Indexer does.
  Status Settle(const std::function<void(const trust::Circumstances&)>& work);

  const trust::Copy* FindCopy(const std::string& url) override;
  std::shared_ptr<const std::string> FindDocument(const std::string& hash) override;
  const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) override;
  const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry, int64_t id) override;
  const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                          const std::string& account) override;
  std::optional<trust::Anchor> FindAnchor(const std::string& registry,
                                          const std::vector<std::string>& digests) override;
  std::span<const ledger::Permission> PermissionsOf(const std::string& did) override;
  bool IsListed(const std::string& did) override;

 private:
  struct Ledger {
    std::unique_ptr<indexer::Follower> follower;
    ledger::Height height = 0;
    std::map<indexer::Lookup, ledger::Rows> answers;
    // By the first digest.
    std::map<std::string, trust::Anchor> anchors;
  };

  LiveEvidence(const config::Settings& settings, std::stop_token stop)
      : settings_(settings), stop_(std::move(stop)) {}

  // No rows after a fault.
  const ledger::Rows& Ask(const std::string& registry, const indexer::Lookup& lookup);
  void FetchSome(absl::Time deadline);

  const config::Settings& settings_;
  const std::stop_token stop_;
  trust::Rules rules_;
  trust::Memo memo_;
  Status status_;
  bool offline_ = false;
  std::map<std::string, Ledger> ledgers_;
  std::map<std::string, std::vector<ledger::Permission>> permissions_;
  std::set<std::string> missed_;
  std::set<std::string> interrupted_;
  std::map<std::string, trust::Copy> copies_;
  std::map<std::string, std::shared_ptr<const std::string>> documents_;
  size_t bytes_ = 0;
  std::unique_ptr<http::Client> web_;
};

}  // namespace vtr::tools
