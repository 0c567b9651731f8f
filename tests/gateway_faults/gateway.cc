#include "tests/gateway_faults/gateway.h"

namespace vtr::test {

Gateway::Gateway(const std::string& database_url, const Environment& changes)
    : program_({VTR_PROGRAM, "gateway"},
               With({{"DATABASE_URL", database_url},
                     {"PORT", port().number()},
                     {"GRPC_PORT", grpc_port_.number()},
                     {"FETCH_TIMEOUT", "10m"}},
                    changes),
               transcript_) {}

GrpcClient& Gateway::grpc() { return grpc_ ? *grpc_ : grpc_.emplace(grpc_port_); }

void Gateway::Await(std::string_view what, const std::function<bool()>& condition) {
  const bool came = Eventually([&] {
    program_.CheckRunning();
    return condition();
  });
  if (!came) throw std::runtime_error(fmt::format("gave up waiting for {}", what));
}

void Gateway::AwaitSync(sandbox::Network& network) {
  Await("the newest blocks", [&] { return HasEveryBlock(*this, network); });
}

void Gateway::AwaitConnected(bool connected) {
  Await("health to show the database's state",
        [&] { return Health()["postgresConnected"] == json::Value(connected); });
}

std::string Gateway::Metric(const std::string& series) {
  const std::string page = Get("/metrics").body.string();
  for (const std::string_view line : Split(page, '\n')) {
    if (line.starts_with(series + " ")) return std::string(line.substr(series.size() + 1));
  }
  return "";
}

TableLock::TableLock(const std::string& database_url, const std::string& table)
    : holder_(database_url, "test") {
  Must(holder_.RunScript("SET idle_in_transaction_session_timeout = 0; BEGIN; LOCK " + table));
}

std::vector<int64_t> AwaitBlockedReads(const std::string& database_url, size_t count) {
  store::Database observer(database_url, "test");
  constexpr std::string_view kSql = R"(
    SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'vtr gateway'
      AND wait_event_type = 'Lock')";
  std::vector<int64_t> blocked;
  const bool came = Eventually([&] {
    blocked = Must(observer.Query(kSql)).Column<int64_t>();
    return blocked.size() == count;
  });
  if (!came) throw std::runtime_error(fmt::format("gave up waiting for {} statements", count));
  return blocked;
}

void TableLock::Release(const std::string& last_sql) {
  Must(holder_.RunScript(last_sql + "; COMMIT"));
}

}  // namespace vtr::test
