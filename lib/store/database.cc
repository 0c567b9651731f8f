#include "lib/store/database.h"

#include <poll.h>

#include <pqxx/binarystring>
#include <pqxx/connection>
#include <pqxx/errorhandler>
#include <pqxx/nontransaction>
#include <pqxx/result>

#include "lib/base/containers.h"
#include "lib/base/log.h"
#include "lib/base/text.h"
#include "lib/store/watchdog.h"

namespace vtr::store {
namespace {

// Every statement here is a batch of index look-ups, and most are first planned while the tables
// are empty. Left free, the planner would keep that plan, a scan, as the tables grow.
constexpr std::string_view kSessionSettings = R"(
  SET search_path = vtr;
  SET client_encoding = 'UTF8';
  SET client_min_messages = error;
  SET timezone = 'UTC';
  SET datestyle = 'ISO';
  SET bytea_output = hex;
  SET default_transaction_isolation = 'read committed';
  SET idle_in_transaction_session_timeout = '8s';
  SET client_connection_check_interval = '250ms';
  SET synchronous_commit = off;
  SET jit = off;
  SET max_parallel_workers_per_gather = 0;
  SET plan_cache_mode = force_generic_plan;
  SET enable_seqscan = off;
  SET enable_bitmapscan = off;
  SET enable_hashjoin = off;
  SET enable_mergejoin = off;
  SET enable_material = off;
)";

constexpr std::string_view kFreePlanning = R"(
  SET LOCAL plan_cache_mode = force_custom_plan;
  SET LOCAL enable_seqscan = on;
  SET LOCAL enable_bitmapscan = on;
  SET LOCAL enable_hashjoin = on;
  SET LOCAL enable_mergejoin = on;
  SET LOCAL enable_material = on;
  SET LOCAL random_page_cost = 1.1;
  SET LOCAL work_mem = '16MB';
)";

// How long after its time limit a statement's answer may still come.
constexpr absl::Duration kGrace = absl::Seconds(1);

Error TookTooLong() {
  return Fail(Code::kLimitExceeded,
              "the query took longer than its time limit: narrow it, or ask for less");
}

std::vector<pqxx::binarystring> BinaryValues(std::span<const Parameter> parameters) {
  std::vector<pqxx::binarystring> values;
  values.reserve(parameters.size());
  for (const Parameter& parameter : parameters) values.emplace_back(parameter.bytes());
  return values;
}

std::string OneLine(std::string_view message) {
  std::string line;
  for (const std::string_view part : Split(Trim(message), '\n')) {
    line.append(line.empty() ? "" : " ").append(Trim(part));
  }
  return line;
}

// Adds time-outs to a connection string. Where it names its own, they come later and win.
std::string WithTimeouts(const std::string& url) {
  constexpr std::string_view kTimeouts[] = {"connect_timeout=5", "keepalives_idle=5",
                                            "keepalives_interval=2", "keepalives_count=3",
                                            "tcp_user_timeout=15000"};
  const bool is_url = url.starts_with("postgres://") || url.starts_with("postgresql://");
  std::string added;
  for (const std::string_view timeout : kTimeouts) added.append(timeout).append(is_url ? "&" : " ");
  if (!is_url) return added + url;
  // libpq lets a password hold a "?".
  const size_t login_end = url.find_first_of("@/", url.find("://") + 3);
  const size_t query =
      url.find('?', login_end != url.npos && url[login_end] == '@' ? login_end : 0);
  if (query != std::string::npos) return url.substr(0, query + 1) + added + url.substr(query + 1);
  added.pop_back();
  return url + "?" + added;
}

// libpqxx would print these to standard error.
class Notices : public pqxx::errorhandler {
 public:
  using errorhandler::errorhandler;

  bool operator()(const char* message) noexcept override {
    log::Debug("PostgreSQL: {}", OneLine(message));
    return false;
  }
};

}  // namespace

class Rows::Source : public pqxx::result {
 public:
  explicit Source(const pqxx::result& result) : pqxx::result(result) {}
};

size_t Rows::size() const { return source_->size(); }

Cell Rows::cell(size_t row, size_t column) const {
  const pqxx::field field = (*source_)[row][static_cast<int>(column)];
  if (field.is_null()) return std::nullopt;
  return std::string_view(field.c_str(), field.size());
}

// Transactions are plain statements here, so that one type serves inside and outside them.
class Database::Session {
 public:
  Session(const std::string& url, const std::string& process, absl::Duration time_limit)
      : connection_(WithTimeouts(url)),
        notices_(connection_),
        watchdog_(connection_.sock()),
        work_(connection_) {
    // libpqxx would otherwise reconnect in the middle of a transaction, and carry on outside it.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    connection_.inhibit_reactivation(true);
#pragma GCC diagnostic pop
    watchdog_.Watch(absl::Seconds(5));
    work_.exec(fmt::format("{} SET statement_timeout = {}; SET application_name = {}",
                           kSessionSettings, absl::ToInt64Milliseconds(time_limit),
                           work_.quote("vtr " + process)));
  }

  Watchdog& watchdog() { return watchdog_; }
  bool IsOpen() const { return connection_.is_open() && connection_.sock() >= 0; }

  // An idle server has nothing to say but goodbye.
  bool IsBroken() const {
    if (watchdog_.has_cut()) return true;
    pollfd socket = {.fd = connection_.sock(), .events = POLLIN};
    return poll(&socket, 1, 0) != 0;
  }

  Rows Script(const std::string& sql) { return Wrap(work_.exec(sql)); }

  Rows Execute(std::string_view sql, std::span<const Parameter> parameters) {
    auto statement = statements_.find(sql);
    if (statement == statements_.end()) {
      statement = statements_.emplace(sql, fmt::format("s{}", statements_.size())).first;
      connection_.prepare(statement->second, statement->first);
    }
    auto values = BinaryValues(parameters);
    return Wrap(work_.exec_prepared(
        statement->second, pqxx::prepare::make_dynamic_params(values.begin(), values.end())));
  }

  Rows ExecuteOnce(const std::string& sql, std::span<const Parameter> parameters,
                   absl::Duration time_limit) {
    work_.exec(fmt::format("BEGIN READ ONLY; {} SET LOCAL statement_timeout = {}", kFreePlanning,
                           std::max<int64_t>(1, absl::ToInt64Milliseconds(time_limit))));
    auto values = BinaryValues(parameters);
    const pqxx::result result =
        work_.exec_params(sql, pqxx::prepare::make_dynamic_params(values.begin(), values.end()));
    work_.exec("COMMIT");
    return Wrap(result);
  }

 private:
  static Rows Wrap(const pqxx::result& result) {
    return Rows(std::make_shared<const Rows::Source>(result));
  }

  pqxx::connection connection_;
  Notices notices_;
  Watchdog watchdog_;
  pqxx::nontransaction work_;
  StringMap<std::string> statements_;
};

Status Patience::Check() const { return IsOver() ? TookTooLong() : Status(); }

Database::Database(std::string url, std::string process, absl::Duration time_limit)
    : url_(std::move(url)), process_(std::move(process)), time_limit_(time_limit) {}

Database::~Database() = default;

void Database::DropIfBroken() {
  if (session_ && session_->IsBroken()) session_.reset();
}

Result<Rows> Database::Attempt(const std::function<Rows(Session&)>& action) {
  if (!session_ && in_transaction_) {
    return Fail(Code::kUnavailable, "PostgreSQL: the transaction has already failed");
  }
  if (stop_.stop_requested()) return Fail(Code::kUnavailable, "PostgreSQL: no longer wanted");
  try {
    if (!session_) session_ = std::make_unique<Session>(url_, process_, time_limit_);
    Watchdog& watchdog = session_->watchdog();
    const std::stop_callback give_up(stop_, [&] { watchdog.Cut(); });
    watchdog.Watch(time_limit_ + kGrace);
    Rows rows = action(*session_);
    watchdog.Rest();
    return rows;
  } catch (const std::exception& error) {
    const Error explained = Explain(error);
    session_.reset();
    return explained;
  }
}

Error Database::Explain(const std::exception& error) const {
  // libpqxx's own words for these two are about whatever it happened to try next.
  if (session_ && session_->watchdog().has_cut()) {
    return Fail(Code::kUnavailable, "PostgreSQL: the server did not answer in time");
  }
  if (session_ && !session_->IsOpen()) {
    return Fail(Code::kUnavailable, "PostgreSQL: the connection was lost");
  }
  const auto* refusal = dynamic_cast<const pqxx::sql_error*>(&error);
  if (refusal != nullptr && refusal->sqlstate() == "57014") return TookTooLong();
  // Class 08 is a broken connection, 25 a server that has become a replica, 40 a deadlock or a
  // replica's conflict with its primary, 53 a lack of resources and 57 a shutdown.
  const std::string state = refusal != nullptr ? refusal->sqlstate().substr(0, 2) : "";
  const bool passing = state.empty() || state == "08" || state == "25" || state == "40" ||
                       state == "53" || state == "57";
  return Fail(passing ? Code::kUnavailable : Code::kInternal, "PostgreSQL: {}",
              OneLine(error.what()));
}

Result<Rows> Database::Query(std::string_view sql, std::span<const Parameter> parameters) {
  return Attempt([&](Session& session) { return session.Execute(sql, parameters); });
}

Status Database::Run(std::string_view sql, std::initializer_list<Parameter> parameters) {
  RETURN_IF_ERROR(Query(sql, parameters));
  return {};
}

Result<Rows> Database::QueryOnce(const std::string& sql, std::span<const Parameter> parameters,
                                 const Patience& patience) {
  RETURN_IF_ERROR(patience.Check());
  const absl::Duration limit = std::min(time_limit_, patience.deadline - Now());
  Result<Rows> rows = Attempt([&](Session& session) {
    // The server drops a statement whose client has gone. A request to cancel would have to wait
    // for that server.
    const std::stop_callback cancel(patience.stop, [&] { session.watchdog().Cut(); });
    return session.ExecuteOnce(sql, parameters, limit);
  });
  if (!patience.stop.stop_requested()) return rows;
  session_.reset();
  return TookTooLong();
}

Status Database::RunScript(const std::string& sql) {
  RETURN_IF_ERROR(Attempt([&](Session& session) { return session.Script(sql); }));
  return {};
}

Status Database::Transact(Commit commit, const std::function<Status()>& body) {
  RETURN_IF_ERROR(
      RunScript(commit == Commit::kDurable ? "BEGIN; SET LOCAL synchronous_commit = on" : "BEGIN"));
  in_transaction_ = true;
  const Status outcome = body();
  const Status ended = RunScript(outcome.ok() ? "COMMIT" : "ROLLBACK");
  in_transaction_ = false;
  return outcome.ok() ? ended : outcome;
}

}  // namespace vtr::store
