#pragma once

#include <map>
#include <memory>
#include <string>

#include "cli/supervisor/private_postgres.h"
#include "lib/store/database.h"
#include "tests/harness/resolver.h"

namespace vtr::bench {

using test::Service;

// PostgreSQL as it is installed, and one of each service, with the means to weigh them. Unlike the
// tests' resolver it waits for the disk, and its waits have no end.
class Deployment : public test::Api {
 public:
  // The database goes in `folder`. The services also get this process's FETCH_TLS_GROUPS.
  Deployment(sandbox::Network& network, const std::string& folder);

  void Launch(Service service);
  void Kill(Service service) { running_.erase(service); }
  // Until the gateway shows the ledger's newest block.
  void AwaitSync();
  // Commits what is staged, and returns how long that took to show.
  absl::Duration TimeBlock();

  // The `data` of the answer. Throws on an error.
  json::Value Ask(const std::string& query, const json::Object& variables = {});
  // The sum of the samples whose lines start so.
  double Metric(Service service, std::string_view prefix);
  // The first value that a statement gives.
  int64_t Number(const std::string& sql);

  absl::Duration ProcessorTime(Service service) const;
  absl::Duration DatabaseProcessorTime() const;
  // The most that it has held resident, shared libraries included.
  double PeakMegabytes(Service service) const;

  store::Database& database() { return database_; }
  const test::ReservedPort& grpc_port() const { return grpc_port_; }

 private:
  sandbox::Network& network_;
  const std::unique_ptr<supervisor::PrivatePostgres> postgres_;
  store::Database database_;
  const pid_t postmaster_;
  test::ReservedPort grpc_port_;
  std::map<Service, test::Api> monitors_;
  test::Transcript transcript_;
  std::map<Service, test::Program> running_;
};

}  // namespace vtr::bench
