#include "services/ingestor/ingestor.h"

#include <thread>

#include "lib/base/complaint.h"
#include "lib/base/stop.h"
#include "lib/store/migrate.h"
#include "services/ingestor/term.h"

namespace vtr::ingestor {
namespace {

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

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  Complaint complaint("leading");
  while (!stop.stop_requested()) {
    // Closing this connection is what gives the lease up.
    store::Database database(settings.database_url, "ingestor lease");
    RETURN_IF_ERROR(store::WaitFor(store::Migrate, database, stop));

    auto epoch = store::AcquireLease(database);
    for (int tries = 1; epoch.ok() && !*epoch && Sleep(absl::Milliseconds(250), stop); ++tries) {
      if (tries == 4) log::Info("standing by: another ingestor leads");
      epoch = store::AcquireLease(database);
    }
    if (stop.stop_requested()) break;

    const Error error = epoch.ok() ? Lead(settings, database, **epoch, stop) : epoch.error();
    if (error.code == Code::kInvalid) return error;
    if (!stop.stop_requested()) complaint.Raise(error.message);
    Sleep(absl::Milliseconds(500), stop);
  }
  return {};
}

}  // namespace vtr::ingestor
