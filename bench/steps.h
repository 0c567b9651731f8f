#pragma once

#include <string>
#include <vector>

#include "bench/deployment.h"
#include "bench/population.h"
#include "bench/report.h"

// The steps of a run, each of which adds its figures to the report. docs/performance.md has the
// method.
namespace vtr::bench {

struct Run {
  sandbox::Network& network;
  Population& population;
  Deployment& resolver;
  Report& report;
  // Every generated service that the database holds.
  std::vector<std::string> dids;
  // For each load that has no end of its own.
  absl::Duration load_time;
};

// Starts the services.
void MeasureSync(Run& run);
void MeasureBlocks(Run& run);
void MeasureRenames(Run& run);
// The largest registrar loses its standing, and regains it.
void MeasureCascade(Run& run);
void MeasureTtlPass(Run& run);

void MeasureSearches(Run& run);
void MeasurePages(Run& run);
void MeasureGrpc(Run& run);

// Copies each generated service's rows in SQL, under new DIDs, until there are `times` as many.
// The copies have no hosts, so only reads and blocks can be measured afterwards.
void Multiply(Run& run, int64_t times);

// What no resolver can avoid for a service, from `samples` tries: its signature checks, and one
// TLS handshake.
void MeasureFloor(Report& report, size_t samples);

// The processor time of a phone call, with warm caches and with none.
void MeasureCalls(Report& report, size_t samples);

}  // namespace vtr::bench
