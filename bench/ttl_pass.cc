// CACHE_TTL and TRUST_TTL running out over a network that has not changed.

#include <future>

#include "bench/steps.h"

namespace vtr::bench {
namespace {

constexpr int64_t kServicesPerSecond = 100;
constexpr size_t kOneSlowHostIn = 100;
constexpr absl::Duration kSlowness = absl::Seconds(3);

struct Counts {
  double assessments;
  double bodies;
  double not_modified;
};

Counts CountWork(Deployment& resolver) {
  const auto fetches = [&](std::string_view outcome) {
    return resolver.Metric(Service::kDereferencer,
                           fmt::format("vtr_fetches_total{{outcome=\"{}\"}}", outcome));
  };
  return {resolver.Metric(Service::kEvaluator, "vtr_assessments_total"), fetches("ok"),
          fetches("not_modified")};
}

// Brings the timers of a table forward, keeping their order and their spacing, so that half a day
// takes `pass`. Those that would then fall after `watched` are left alone.
void Wind(Deployment& resolver, std::string_view table, absl::Time start, absl::Duration pass,
          absl::Duration watched) {
  const std::string sql = fmt::format(R"(
    UPDATE {0} SET due_at = $1::timestamptz + (due_at - first) * $2::float8
    FROM (SELECT min(due_at) AS first FROM {0}) timers
    WHERE due_at < first + make_interval(secs => $3::float8 / $2))",
                                      table);
  const double factor = absl::FDivDuration(pass, absl::Hours(12));
  test::Must(resolver.database().Run(sql, {start, factor, absl::ToDoubleSeconds(watched)}));
}

bool IsAnythingDue(Deployment& resolver) {
  return resolver.Number(R"(
    SELECT (least((SELECT min(due_at) FROM resource), (SELECT min(due_at) FROM subject))
            < now() + interval '1 hour')::int)") == 1;
}

// At a steady 200 a second. A late answer counts against those that it held up.
Timings ReadUntil(absl::Time end, Run& run) {
  Vocabulary random(2);
  Timings timings;
  for (absl::Time due = absl::Now(); due < end; due += absl::Milliseconds(5)) {
    const bool is_behind = absl::Now() > due;
    absl::SleepFor(due - absl::Now());
    const absl::Time start = is_behind ? due : absl::Now();
    Require(run.resolver.Verdict(run.dids[random.Below(run.dids.size())]) == "TRUSTED",
            "a service stays trusted");
    timings.Add(absl::Now() - start);
  }
  return timings;
}

}  // namespace

void MeasureTtlPass(Run& run) {
  Deployment& resolver = run.resolver;
  const std::vector<sandbox::Actor*>& services = run.population.services();
  for (size_t i = 0; i < services.size(); i += kOneSlowHostIn) {
    run.network.web().faults().Set(services[i]->Url(""), {.delay = kSlowness});
  }
  const absl::Duration pass = absl::Seconds(services.size()) / kServicesPerSecond;
  const absl::Duration watched = std::min(pass, 5 * run.load_time);
  const Counts before = CountWork(resolver);
  const int64_t revision = resolver.Number("SELECT revision FROM head");
  const absl::Time start = absl::Now() + absl::Seconds(2);
  for (const char* table : {"resource", "subject"}) Wind(resolver, table, start, pass, watched);
  absl::SleepFor(start - absl::Now());

  auto reads = std::async(std::launch::async, [&] { return ReadUntil(start + watched, run); });
  absl::SleepFor(watched / 2);
  const Counts halfway = CountWork(resolver);
  const absl::Duration read_time = reads.get().Percentile(99);
  while (IsAnythingDue(resolver)) absl::SleepFor(absl::Milliseconds(100));
  const absl::Duration overrun = absl::Now() - start - watched;
  const Counts after = CountWork(resolver);

  const double not_modified = after.not_modified - before.not_modified;
  Require(not_modified > 0, "documents were asked for again");
  run.report.Add("TTL pass, requests answered 304", not_modified);
  run.report.Add("… share of them in the first half of the time, %",
                 100 * (halfway.not_modified - before.not_modified) / not_modified);
  run.report.Add("… documents fetched whole", after.bodies - before.bodies);
  run.report.Add("… subjects assessed again", after.assessments - before.assessments);
  const int64_t versions = resolver.Number(fmt::format(
      "SELECT count(*) FROM (SELECT rev_from FROM verdict UNION ALL SELECT rev_from FROM listing) v"
      " WHERE rev_from > {}",
      revision));
  run.report.Add("… versions written", static_cast<double>(versions));
  const int64_t renewed =
      resolver.Number(fmt::format("SELECT count(*) FROM subject WHERE revision > {}", revision));
  Require(renewed > 0, "verdicts were renewed");
  run.report.Add("… verdicts renewed", static_cast<double>(renewed));
  run.report.Add("… done after the last timer", overrun);
  run.report.Add("… resolve meanwhile, 99th percentile", read_time);

  // Blocks are work of their own, so they go with the next stretch of the pass.
  const absl::Time resumed = absl::Now() + absl::Seconds(1);
  for (const char* table : {"resource", "subject"})
    Wind(resolver, table, resumed, pass, watched / 4);
  absl::SleepFor(resumed - absl::Now());
  Timings blocks;
  do {
    absl::SleepFor(absl::Milliseconds(200));
    run.population.AddNewcomer();
    blocks.Add(resolver.TimeBlock());
  } while (IsAnythingDue(resolver));
  run.report.Add("… block meanwhile, median", blocks.Percentile(50));
  run.report.Add("… block meanwhile, slowest", blocks.Percentile(100));
  run.network.web().faults().ClearAll();
}

}  // namespace vtr::bench
