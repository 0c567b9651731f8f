#include "services/ingestor/ingestor.h"

#include <atomic>
#include <thread>

#include "lib/base/complaint.h"
#include "lib/base/stop.h"
#include "lib/metrics/monitor.h"
#include "lib/store/migrate.h"
#include "services/ingestor/meters.h"
#include "services/ingestor/term.h"

namespace vtr::ingestor {
namespace {

// Well within the lease, so that a leader which has lost the database knows before others take
// over.
constexpr absl::Duration kLeaseTimeLimit = absl::Seconds(4);
// A migration may have to index large tables.
constexpr absl::Duration kMigrationTimeLimit = absl::Hours(1);

Status Migrate(const config::Settings& settings, const std::stop_token& stop) {
  store::Database quick(settings.database_url, "ingestor", kLeaseTimeLimit);
  if (store::CheckFormat(quick).ok()) return {};
  store::Database patient(settings.database_url, "ingestor migration", kMigrationTimeLimit);
  patient.GiveUpOn(stop);
  return store::WaitFor(store::Migrate, patient, stop);
}

// Leads for as long as the lease can be renewed over `database`.
Error Lead(const config::Settings& settings, store::Database& database, store::Epoch epoch,
           const std::stop_token& stop) {
  std::stop_source term;
  const std::stop_callback on_stop(stop, [&] { term.request_stop(); });
  Status lease;
  std::jthread renewer([&] {
    while (lease.ok() && Sleep(store::kLeaseTerm / 8, term.get_token())) {
      lease = store::RenewLease(database, epoch);
    }
    term.request_stop();
  });
  const Error ended = RunTerm(settings, epoch, term.get_token());
  term.request_stop();
  renewer.join();
  return lease.ok() ? ended : lease.error();
}

// Stands by until the lease is free, and then leads. Returns what ended that.
Error Serve(const config::Settings& settings, std::atomic<bool>& ready,
            const std::stop_token& stop) {
  // Closing this connection is what gives the lease up.
  store::Database database(settings.database_url, "ingestor lease", kLeaseTimeLimit);
  database.GiveUpOn(stop);
  for (int tries = 1;; ++tries) {
    // A newer ingestor may migrate the database while this one stands by.
    RETURN_IF_ERROR(store::CheckFormat(database));
    ASSIGN_OR_RETURN(const std::optional<store::Epoch> epoch, store::AcquireLease(database));
    ready = true;
    if (epoch) return Lead(settings, database, *epoch, stop);
    if (tries == 4) log::Info("standing by: another ingestor leads");
    Sleep(absl::Milliseconds(250), stop);
  }
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  StartMetrics();
  std::atomic<bool> ready = false;
  const auto readiness = [&]() -> Status {
    return ready ? Status() : Fail(Code::kUnavailable, "it neither leads nor stands by");
  };
  ASSIGN_OR_RETURN(const auto monitor,
                   metrics::Monitor::Start(settings.host, settings.metrics_port, readiness));

  Complaint complaint("leading");
  while (!stop.stop_requested()) {
    RETURN_IF_ERROR(Migrate(settings, stop));
    const Error error = Serve(settings, ready, stop);
    ready = false;
    if (error.code == Code::kInvalid) return error;
    if (!stop.stop_requested()) complaint.Raise(error.message);
    Sleep(absl::Milliseconds(500), stop);
  }
  return {};
}

}  // namespace vtr::ingestor
