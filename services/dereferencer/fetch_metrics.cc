#include "services/dereferencer/fetch_metrics.h"

#include <string_view>

#include "lib/metrics/metrics.h"

namespace vtr::dereferencer {
namespace {

const metrics::Counter kFetches("vtr_fetches_total", "Finished fetches.", {"outcome"});
const metrics::Histogram kFetchDuration("vtr_fetch_duration_seconds",
                                        "Time for one fetch, with its wait for a connection.");
const metrics::Counter kFetchedBytes("vtr_fetched_bytes_total",
                                     "Bytes of documents fetched, after decompression.");
const metrics::Counter kPutOff("vtr_fetches_put_off_total",
                               "Large documents dropped to save memory, and fetched again later.");

constexpr std::string_view kOutcomes[] = {"ok",      "not_modified", "http_4xx",   "http_5xx",
                                          "timeout", "dns",          "connection", "tls",
                                          "refused", "too_large",    "overload",   "invalid"};

// The client's codes say only whether to try again, so its words tell the causes apart. Each phrase
// has a space, which the host names in those messages cannot have.
constexpr std::pair<std::string_view, std::string_view> kOutcomeOfPhrase[] = {
    {"timed out", "timeout"},
    {"cannot find the address", "dns"},
    {"TLS certificate", "tls"},
    {"SSL connect error", "tls"},
    {"not a public address", "refused"},
    {"not HTTPS", "refused"},
    {"arriving at once", "overload"}};

std::string_view OutcomeOf(const Error& error) {
  if (error.code == Code::kLimitExceeded) return "too_large";
  for (const auto& [phrase, outcome] : kOutcomeOfPhrase) {
    if (error.message.find(phrase) != std::string::npos) return outcome;
  }
  return error.code == Code::kUnavailable ? "connection" : "invalid";
}

std::string_view OutcomeOf(const Reply& reply) {
  if (!reply.response.ok()) return OutcomeOf(reply.response.error());
  if (reply.HasDocument()) return "ok";
  if (reply.IsNotModified()) return "not_modified";
  const int family = reply.response->status / 100;
  if (family == 4) return "http_4xx";
  return family == 5 ? "http_5xx" : "invalid";
}

}  // namespace

void StartFetchMetrics() {
  for (const std::string_view outcome : kOutcomes) kFetches.With({outcome}).Add(0);
  kFetchDuration.With({});
  kFetchedBytes.Add(0);
  kPutOff.Add(0);
}

void CountFetch(const Reply& reply) {
  kFetches.With({OutcomeOf(reply)}).Add();
  kFetchDuration.Observe(reply.elapsed);
  kFetchedBytes.Add(static_cast<double>(reply.bytes()));
}

void CountPutOff() { kPutOff.Add(); }

}  // namespace vtr::dereferencer
