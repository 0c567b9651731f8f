#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>
#include <vector>

#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

// A gateway of its own, beside a Resolver's.
class Gateway : public Api {
 public:
  // It does not wait for the gateway to be of use.
  Gateway(const std::string& database_url, const Environment& changes = {});

  Program& program() { return program_; }
  const ReservedPort& grpc_port() const { return grpc_port_; }
  GrpcClient& grpc();
  std::string log() const { return transcript_.text(); }

  // `what` completes "gave up waiting for".
  void Await(std::string_view what, const std::function<bool()>& condition);
  void AwaitSync(sandbox::Network& network);
  void AwaitConnected(bool connected);

  Reply Graphql(std::string_view query) { return Post("/graphql", json::Object{{"query", query}}); }
  std::future<Reply> StartRefresh(const std::string& did) {
    return StartPost("/v1/trust/refresh", json::Object{{"did", did}});
  }
  // The value of a series, as in `vtr_database_up`; empty if there is none.
  std::string Metric(const std::string& series);

 private:
  ReservedPort grpc_port_;
  Transcript transcript_;
  Program program_;
  std::optional<GrpcClient> grpc_;
};

// A network with two services.
class GatewayTest : public SystemTest {
 protected:
  // Commits a block after which the actor is UNTRUSTED.
  ledger::Height Disown(Actor& actor) {
    actor.WithdrawOrganization();
    network_.Touch(actor);
    return network_.Commit();
  }

  Actor& shop_ = network_.AddService("shop");
  Actor& bank_ = network_.AddService("bank");
};

// Holds up every statement on a table, until Release.
class TableLock {
 public:
  TableLock(const std::string& database_url, const std::string& table);

  // `last_sql` is committed at the same moment.
  void Release(const std::string& last_sql = "");

 private:
  store::Database holder_;
};

// The backends of the gateways' statements that wait for a lock, once there are `count` of them.
std::vector<int64_t> AwaitBlockedReads(const std::string& database_url, size_t count);

MATCHER(IsToldToRetry, "is a 503 with Retry-After") {
  *result_listener << "it is " << arg.status << " " << json::Write(arg.body);
  return arg.status == 503 && !arg.header("retry-after").empty();
}

}  // namespace vtr::test
