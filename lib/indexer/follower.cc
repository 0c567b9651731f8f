#include "lib/indexer/follower.h"

#include <algorithm>

#include "lib/base/log.h"
#include "lib/base/text.h"
#include "lib/http/client.h"
#include "lib/http/websocket.h"
#include "lib/indexer/endpoint.h"
#include "lib/indexer/steps.h"
#include "lib/indexer/v1.h"
#include "lib/indexer/v4.h"

namespace vtr::indexer {
namespace {

// Once one Indexer has told its height, the others get this long, and one that is failing is asked
// only this often: a dead fallback must not slow the polling of a live Indexer.
constexpr absl::Duration kSecondOpinionTimeout = absl::Seconds(1);
constexpr absl::Duration kRestAfterFailure = absl::Seconds(5);

// One base URL, in one version of the API.
struct Source {
  std::unique_ptr<Dialect> dialect;
  std::unique_ptr<http::WebSocketClient> events;
  // Unset until it has told its height.
  std::optional<ledger::Height> tip;
  // Unset unless its last answer was a failure.
  OptionalTime failed;
};

ledger::Step InRegistry(ledger::Step step, const std::string& registry) {
  step.registry = registry;
  const auto stamp = [&](auto& rows) {
    for (auto& row : rows) row.registry = registry;
  };
  stamp(step.rows.trust_registries);
  stamp(step.rows.schemas);
  stamp(step.rows.permissions);
  stamp(step.rows.sessions);
  stamp(step.rows.directory);
  stamp(step.rows.deposits);
  stamp(step.rows.parameters);
  stamp(step.rows.corporations);
  stamp(step.rows.exchange_rates);
  return step;
}

// A step comes whole from one Indexer: if any part fails, the next Indexer starts it over.
class FallbackFollower final : public Follower {
 public:
  FallbackFollower(FollowerOptions options, std::unique_ptr<http::Client> client)
      : options_(std::move(options)), client_(std::move(client)) {}

  Status AddSources(const std::stop_token& stop) {
    for (const std::string& base_url : options_.base_urls) {
      ASSIGN_OR_RETURN(const Endpoint endpoint,
                       Endpoint::Create(base_url, *client_, options_.timeout, stop));
      RETURN_IF_ERROR(AddSource(v1::MakeDialect(endpoint)));
      RETURN_IF_ERROR(AddSource(v4::MakeDialect(endpoint)));
    }
    return {};
  }

  Result<ledger::ApiVersion> Version() override {
    if (options_.version) return *options_.version;
    std::vector<std::string> failures;
    for (size_t i = 0; i < sources_.size(); ++i) {
      const absl::Time start = absl::Now();
      const Result<ledger::Height> tip = AskTip(sources_[i], options_.timeout);
      if (tip.ok()) return Adopt(sources_[i].dialect->version());
      sources_[i].failed = absl::Now();
      failures.push_back(tip.error().message);
      // A host that is silent is so in every version. Each URL has two sources, v1 first.
      if (i % 2 == 0 && absl::Now() - start >= options_.timeout) sources_[++i].failed = absl::Now();
    }
    return Error{Code::kUnavailable, Join(failures, "; ")};
  }

  Result<std::string> RegistryId() override {
    if (options_.registry.empty()) {
      ASSIGN_OR_RETURN(const std::string chain,
                       Ask(0, [](Source& source) { return source.dialect->ChainId(); }));
      options_.registry = "vpr:verana:" + chain;
    }
    return options_.registry;
  }

  Result<ledger::Height> Tip() override {
    const Source* answered = nullptr;
    ASSIGN_OR_RETURN(ledger::Height tip, Ask(0, [&](Source& source) {
                       answered = &source;
                       return AskTip(source, options_.timeout);
                     }));
    // An Indexer that has stopped, or is rebuilding, answers like any other. Only the lack of a new
    // height gives it away.
    if (!highest_ || tip <= *highest_) tip = std::max(tip, SecondOpinion(*answered));
    highest_ = std::max(highest_.value_or(0), tip);
    return tip;
  }

  Result<ledger::Step> InitialStep(ledger::Height tip) override {
    ASSIGN_OR_RETURN(const std::string registry, RegistryId());
    ASSIGN_OR_RETURN(ledger::Step step, Ask(tip, [&](Source& source) {
                       return ReadInitialStep(*source.dialect, tip);
                     }));
    return InRegistry(std::move(step), registry);
  }

  Result<std::optional<ledger::Step>> NextStep(const ledger::Cursor& cursor,
                                               ledger::Height tip) override {
    if (tip <= cursor.height) return std::nullopt;
    ASSIGN_OR_RETURN(const std::string registry, RegistryId());
    ASSIGN_OR_RETURN(ledger::Step step, Ask(tip, [&](Source& source) {
                       return ReadNextStep(*source.dialect, cursor, tip);
                     }));
    return InRegistry(std::move(step), registry);
  }

  Result<ledger::Step> Survey(ledger::Height height) override {
    ASSIGN_OR_RETURN(const std::string registry, RegistryId());
    ASSIGN_OR_RETURN(ledger::Step step, Ask(height, [&](Source& source) {
                       return ReadSurvey(*source.dialect, {height, height});
                     }));
    return InRegistry(std::move(step), registry);
  }

  Result<ledger::Rows> Look(const Lookup& lookup, ledger::Height height) override {
    ASSIGN_OR_RETURN(const std::string registry, RegistryId());
    ASSIGN_OR_RETURN(ledger::Rows rows, Ask(height, [&](Source& source) {
                       return source.dialect->Look(lookup, {height, height});
                     }));
    return InRegistry({.rows = std::move(rows)}, registry).rows;
  }

  Result<ledger::AnchorTimes> FindAnchors(const std::vector<std::string>& digests,
                                          ledger::Height height) override {
    return Ask(height, [&](Source& source) {
      return source.dialect->FindAnchors(digests, {height, height});
    });
  }

  Result<std::optional<ledger::Step>> Recheck(const ledger::Step& doubts,
                                              const ledger::Cursor& cursor,
                                              ledger::Height tip) override {
    ASSIGN_OR_RETURN(auto step, Ask(tip, [&](Source& source) {
                       return ReadAgain(*source.dialect, doubts, cursor, tip);
                     }));
    if (!step) return std::nullopt;
    return InRegistry(*std::move(step), doubts.registry);
  }

 private:
  Status AddSource(std::unique_ptr<Dialect> dialect) {
    if (options_.version && options_.version != dialect->version()) return {};
    Source& source = sources_.emplace_back(Source{std::move(dialect)});
    if (!options_.on_wake) return {};
    auto [url, handler] = source.dialect->Subscribe(options_.on_wake);
    ASSIGN_OR_RETURN(
        source.events,
        http::WebSocketClient::Start(
            {url, options_.extra_ca_file, options_.proxy, options_.no_proxy}, std::move(handler)));
    return {};
  }

  // For good: falling back from v4 to v1 would drop the rule on anchors.
  ledger::ApiVersion Adopt(ledger::ApiVersion version) {
    options_.version = version;
    std::erase_if(sources_,
                  [&](const Source& source) { return source.dialect->version() != version; });
    return version;
  }

  // In the configured order, but last those that are failing or known to be short of `tip`.
  std::vector<Source*> Ranked(ledger::Height tip) {
    std::vector<Source*> ranked;
    for (Source& source : sources_) ranked.push_back(&source);
    std::ranges::stable_sort(ranked, {}, [&](const Source* source) {
      return source->failed || source->tip.value_or(tip) < tip;
    });
    return ranked;
  }

  // The first answer that any source gives.
  template <typename Question>
  std::invoke_result_t<Question, Source&> Ask(ledger::Height tip, Question question) {
    RETURN_IF_ERROR(Version());
    std::vector<std::string> failures;
    for (Source* source : Ranked(tip)) {
      auto answer = question(*source);
      if (!answer.ok()) {
        source->failed = absl::Now();
        failures.push_back(answer.error().message);
        continue;
      }
      source->failed.reset();
      if (!failures.empty()) log::Warn("Using another Indexer: {}", Join(failures, "; "));
      return answer;
    }
    return Error{Code::kUnavailable, Join(failures, "; ")};
  }

  static Result<ledger::Height> AskTip(Source& source, absl::Duration timeout) {
    ASSIGN_OR_RETURN(source.tip, source.dialect->Tip(timeout));
    return *source.tip;
  }

  // The highest tip among the other sources. This is also how a failing source is found to be back.
  ledger::Height SecondOpinion(const Source& first) {
    ledger::Height highest = 0;
    for (Source& source : sources_) {
      const bool resting = source.failed && absl::Now() - *source.failed < kRestAfterFailure;
      if (&source == &first || resting) continue;
      const auto tip = AskTip(source, std::min(options_.timeout, kSecondOpinionTimeout));
      source.failed = tip.ok() ? std::nullopt : OptionalTime(absl::Now());
      if (tip.ok()) highest = std::max(highest, *tip);
    }
    return highest;
  }

  FollowerOptions options_;
  const std::unique_ptr<http::Client> client_;
  std::vector<Source> sources_;
  // Of all the tips returned.
  std::optional<ledger::Height> highest_;
};

}  // namespace

Result<std::unique_ptr<Follower>> Follower::Create(FollowerOptions options, std::stop_token stop) {
  if (options.base_urls.empty()) {
    return Fail(Code::kInvalid, "the registry {} has no base URL", Quote(options.registry));
  }
  // Batches limit themselves. The cap leaves room for one that was given up and has yet to time
  // out.
  ASSIGN_OR_RETURN(auto client, http::Client::Create({.https_only = false,
                                                      .guard_addresses = false,
                                                      .proxy = options.proxy,
                                                      .no_proxy = options.no_proxy,
                                                      .extra_ca_file = options.extra_ca_file,
                                                      .connections_per_host = 64}));
  auto follower = std::make_unique<FallbackFollower>(std::move(options), std::move(client));
  RETURN_IF_ERROR(follower->AddSources(stop));
  return follower;
}

}  // namespace vtr::indexer
