#include "services/callverifier/desk.h"

#include "lib/base/log.h"
#include "lib/metrics/metrics.h"

namespace vtr::callverifier {
namespace {

constexpr int kWaitingThreads = 32;
constexpr size_t kMostQueuedCalls = 1024;
constexpr absl::Duration kLongestQueueing = absl::Seconds(5);

const metrics::Counter kCalls("vtr_calls_total", "Calls that were verified.", {"party", "status"});
const metrics::Counter kRefusals("vtr_calls_refused_total", "Calls turned away under overload.");
const metrics::Histogram kCallTimes("vtr_call_duration_seconds", "From request to verdict.",
                                    {"cache"});
const metrics::Counter kCallFetches("vtr_call_fetches_total", "Fetches of dossiers and logs.",
                                    {"outcome"});

json::Value Report(const vvp::Call& call, const vvp::Verdict& verdict, std::string_view cache) {
  kCalls.With({call.party == vvp::Call::Party::kCaller ? "caller" : "callee", verdict.status()})
      .Add();
  kCallTimes.With({cache}).Observe(Now() - call.now);
  return ToJson(verdict);
}

Error Overloaded() {
  kRefusals.Add();
  return {Code::kUnavailable, "too many calls are waiting for their evidence: try again"};
}

}  // namespace

Desk::Desk(vvp::Evidence& evidence) : evidence_(evidence) {
  for (const char* party : {"caller", "callee"}) {
    for (const char* status : {"VALID", "INVALID", "INDETERMINATE", "WARNING"}) {
      kCalls.With({party, status}).Add(0);
    }
  }
  kRefusals.Add(0);
  for (int i = 0; i < kWaitingThreads; ++i) {
    threads_.emplace_back([this](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        for (const Waiting& each : queue_.Take(absl::Hours(1), stop, 1)) {
          each.done(Answer(each.call));
        }
      }
    });
  }
}

void Desk::Verify(vvp::Call call, Done done) {
  call.now = Now();
  if (const auto verdict = vvp::VerifyFromCache(call, evidence_)) {
    return done(Report(call, *verdict, "warm"));
  }
  if (queue_.size() >= kMostQueuedCalls) return done(Overloaded());
  queue_.Post({std::move(call), std::move(done)});
}

Result<json::Value> Desk::Answer(const vvp::Call& call) {
  if (Now() - call.now > kLongestQueueing) return Overloaded();
  try {
    return Report(call, vvp::Verify(call, evidence_), "cold");
  } catch (const std::exception& failure) {
    log::Error("a call could not be verified: {}", failure.what());
    return Error{Code::kInternal, "the call could not be verified: see the verifier's log"};
  }
}

vvp::Fetch Metered(vvp::Fetch fetch) {
  for (const char* outcome : {"ok", "failed"}) kCallFetches.With({outcome}).Add(0);
  return [fetch = std::move(fetch)](vvp::Resource resource, const std::vector<std::string>& urls) {
    std::vector<Result<std::string>> answers = fetch(resource, urls);
    for (const auto& answer : answers) kCallFetches.With({answer.ok() ? "ok" : "failed"}).Add();
    return answers;
  };
}

}  // namespace vtr::callverifier
