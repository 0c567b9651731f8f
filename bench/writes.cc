// The initial sync, and blocks.

#include "bench/steps.h"

namespace vtr::bench {
namespace {

constexpr size_t kBlocksTimed = 41;

int64_t CountUntrusted(Deployment& resolver) {
  const json::Value data =
      resolver.Ask("{ services(filter: {trustStatus: [PARTIAL, UNTRUSTED]}) { totalCount } }");
  return data["services"]["totalCount"].integer().value();
}

// Requests to any host but the actor's.
int64_t FetchesBeside(const sandbox::Actor& actor, const sandbox::Web& web) {
  int64_t count = 0;
  for (const auto& [url, hits] : web.AllHits()) count += url.starts_with(actor.Url("")) ? 0 : hits;
  return count;
}

absl::Duration TimeRename(Run& run, sandbox::Actor& actor, const std::string& name) {
  run.population.Rename(actor, name);
  const absl::Duration time = run.resolver.TimeBlock();
  const json::Value data = run.resolver.Ask(
      "query($did: String!) { didUsage(did: $did) { service { name } } }", {{"did", actor.did()}});
  Require(data["didUsage"]["service"]["name"].string() == name, "the new name shows");
  return time;
}

}  // namespace

void MeasureSync(Run& run) {
  Deployment& resolver = run.resolver;
  // The initial sync reads the block before the newest.
  run.network.Commit(/*empty_blocks=*/1);
  const absl::Duration idle = resolver.DatabaseProcessorTime();
  const absl::Time start = absl::Now();
  for (const Service service : test::kServices) resolver.Launch(service);
  resolver.AwaitSync();

  const int64_t count = std::ssize(run.dids);
  run.report.Add("Sync, wall time per service", (absl::Now() - start) / count);
  std::map<std::string, absl::Duration> parts = {
      {"PostgreSQL", resolver.DatabaseProcessorTime() - idle}};
  for (const Service service : test::kServices) {
    parts[test::CommandOf(service)] = resolver.ProcessorTime(service);
  }
  absl::Duration total;
  for (const auto& [name, time] : parts) total += time;
  run.report.Add("Sync, CPU per service", total / count);
  parts.erase("gateway");
  for (const auto& [name, time] : parts) run.report.Add("… of which " + name, time / count);
  for (const Service service : {Service::kDereferencer, Service::kEvaluator, Service::kIngestor}) {
    run.report.Add(fmt::format("Peak memory, {}, MiB", test::CommandOf(service)),
                   resolver.PeakMegabytes(service));
  }
  const auto bytes = resolver.Number("SELECT pg_database_size(current_database())");
  run.report.Add("Database, KiB per service", static_cast<double>(bytes) / 1024 / count);

  const json::Value data = resolver.Ask("{ services { totalCount } }");
  Require(data["services"]["totalCount"].integer() > count && CountUntrusted(resolver) == 0,
          "every service is trusted");
}

void MeasureBlocks(Run& run) {
  Timings timings;
  for (size_t i = 0; i < kBlocksTimed; ++i) {
    const sandbox::Actor& newcomer = run.population.AddNewcomer();
    timings.Add(run.resolver.TimeBlock());
    Require(run.resolver.Verdict(newcomer.did()) == "TRUSTED", "a newcomer is trusted");
  }
  run.report.Add("Block with one new service, median", timings.Percentile(50));
}

void MeasureRenames(Run& run) {
  sandbox::Actor& ordinary = run.network.AddService("ordinary");
  run.resolver.TimeBlock();
  Timings of_ordinary;
  Timings of_registrar;
  for (size_t i = 0; i < 9; ++i) {
    const std::string name = fmt::format("Renamed {}", i);
    of_ordinary.Add(TimeRename(run, ordinary, name));
    of_registrar.Add(TimeRename(run, run.population.largest_registrar(), name));
  }
  run.report.Add("Renaming a service, median", of_ordinary.Percentile(50));
  run.report.Add("Renaming the issuer of half, median", of_registrar.Percentile(50));
}

void MeasureCascade(Run& run) {
  sandbox::Actor& registrar = run.population.largest_registrar();
  const json::Value credential = registrar.Presented("organization");
  run.network.web().ResetHits();
  registrar.WithdrawOrganization();
  run.network.Touch(registrar);
  run.report.Add("The issuer of half loses its standing", run.resolver.TimeBlock());
  run.report.Add("… fetches for its dependants",
                 static_cast<double>(FetchesBeside(registrar, run.network.web())));
  Require(CountUntrusted(run.resolver) == 1 + (std::ssize(run.dids) + 1) / 2,
          "the issuer and just its dependants have fallen");

  registrar.Present("organization", credential);
  run.network.Touch(registrar);
  run.report.Add("… and regains it", run.resolver.TimeBlock());
  Require(CountUntrusted(run.resolver) == 0, "all have risen again");
}

}  // namespace vtr::bench
