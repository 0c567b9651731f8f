#include <CLI/CLI.hpp>

#include "bench/steps.h"
#include "lib/base/log.h"

namespace vtr::bench {
namespace {

struct Options {
  std::vector<size_t> services = {10'000, 100'000};
  int64_t copies = 1;
  int64_t seconds = 10;
  std::string keep;
};

void MeasureReads(Run& run) {
  MeasureGrpc(run);
  MeasureSearches(run);
  MeasurePages(run);
}

void MeasureNetwork(size_t size, int64_t copies, const Options& options, Report& report) {
  const test::Scratch scratch;
  const auto network = test::Must(sandbox::Network::Serve({.folder = scratch.Path("")}));
  fmt::print(stderr, "Signing {} services\n", size);
  Population population(*network);
  population.Grow(size);
  Deployment resolver(*network, options.keep.empty() ? scratch.Path("database")
                                                     : fmt::format("{}/{}", options.keep, size));
  Require(resolver.Number("SELECT count(*) FROM pg_namespace WHERE nspname = 'vtr'") == 0,
          "the database is new");
  Run run{*network, population, resolver, report, {}, absl::Seconds(options.seconds)};
  for (const sandbox::Actor* service : population.services()) run.dids.push_back(service->did());

  report.StartColumn(std::to_string(size));
  MeasureSync(run);
  // What autovacuum does in the next minute, at a time when it is in no figure's way.
  test::Must(resolver.database().RunScript("VACUUM ANALYZE"));
  MeasureBlocks(run);
  MeasureReads(run);
  MeasureRenames(run);
  MeasureTtlPass(run);
  MeasureCascade(run);
  if (copies == 1) return;

  report.StartColumn(fmt::format("{} × {}", size, copies));
  Multiply(run, copies);
  MeasureBlocks(run);
  MeasureReads(run);
}

int Main(int argc, char** argv) {
  CLI::App app("Benchmarks vtr on a generated network. docs/performance.md has the method.");
  app.require_subcommand(1);
  Options options;
  CLI::App* scale = app.add_subcommand("scale", "Sync, blocks, searches and timers at each size");
  scale->add_option("--services", options.services, "The sizes")
      ->delimiter(',')
      ->check(CLI::Range(100, 10'000'000))
      ->capture_default_str();
  scale->add_option("--copies", options.copies, "Then multiplies the last one by this, in SQL")
      ->check(CLI::Range(1, 1000));
  scale->add_option("--seconds", options.seconds, "For each load; five times that for the TTL pass")
      ->check(CLI::Range(1, 3600))
      ->capture_default_str();
  scale->add_option("--keep", options.keep, "Leaves the databases in this folder");
  size_t samples = 1000;
  CLI::App* floor = app.add_subcommand("floor", "The cryptography that a sync cannot do without");
  floor->add_option("--services", samples, "How many to time")->check(CLI::Range(1, 1'000'000));
  CLI::App* calls = app.add_subcommand("calls", "A phone call, warm and cold");
  calls->add_option("--calls", samples, "In each round")->check(CLI::Range(1, 1'000'000));
  CLI11_PARSE(app, argc, argv);

  Report report;
  if (floor->parsed()) MeasureFloor(report, samples);
  if (calls->parsed()) MeasureCalls(report, samples);
  for (size_t i = 0; scale->parsed() && i < options.services.size(); ++i) {
    const bool is_last = i + 1 == options.services.size();
    MeasureNetwork(options.services[i], is_last ? options.copies : 1, options, report);
  }
  fmt::print("{}", report.Table());
  return 0;
}

}  // namespace
}  // namespace vtr::bench

int main(int argc, char** argv) {
  try {
    return vtr::bench::Main(argc, argv);
  } catch (const std::exception& failure) {
    std::cerr << "vtr-bench: " << failure.what() << '\n';
    return 1;
  }
}
