#include "lib/store/database.h"

#include <poll.h>

#include <pqxx/binarystring>
#include <pqxx/connection>
#include <pqxx/nontransaction>
#include <pqxx/result>

#include "lib/base/containers.h"
#include "lib/base/log.h"
#include "lib/base/text.h"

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
  const size_t query = url.find('?');
  if (query != std::string::npos) return url.substr(0, query + 1) + added + url.substr(query + 1);
  added.pop_back();
  return url + "?" + added;
}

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
      : connection_(WithTimeouts(url)), work_(connection_) {
    // libpqxx would otherwise reconnect in the middle of a transaction, and carry on outside it.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
    connection_.inhibit_reactivation(true);
#pragma GCC diagnostic pop
    work_.exec(fmt::format("{} SET statement_timeout = {}; SET application_name = {}",
                           kSessionSettings, absl::ToInt64Milliseconds(time_limit),
                           work_.quote("vtr " + process)));
  }

  bool IsOpen() const { return connection_.is_open() && connection_.sock() >= 0; }

  // An idle server has nothing to say but goodbye.
  bool IsBroken() const {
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
                   absl::Duration time_limit, const std::stop_token& stop) {
    work_.exec(fmt::format("BEGIN READ ONLY; {} SET LOCAL statement_timeout = {}", kFreePlanning,
                           std::max<int64_t>(1, absl::ToInt64Milliseconds(time_limit))));
    auto values = BinaryValues(parameters);
    pqxx::result result;
    {
      const std::stop_callback cancel(stop, [this] { Cancel(); });
      result =
          work_.exec_params(sql, pqxx::prepare::make_dynamic_params(values.begin(), values.end()));
    }
    work_.exec("COMMIT");
    return Wrap(result);
  }

 private:  // From another thread. If it fails, the statement's time limit still ends it.
  void Cancel() {
    try {
      connection_.cancel_query();
    } catch (const std::exception& error) {
      log::Debug("cannot cancel a statement: {}", error.what());
    }
  }

  static Rows Wrap(const pqxx::result& result) {
    return Rows(std::make_shared<const Rows::Source>(result));
  }

  pqxx::connection connection_;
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
  try {
    if (!session_) session_ = std::make_unique<Session>(url_, process_, time_limit_);
    return action(*session_);
  } catch (const std::exception& error) {
    const bool lost = session_ && !session_->IsOpen();
    session_.reset();
    // libpqxx's own words for this are about whatever it happened to try next.
    if (lost) return Fail(Code::kUnavailable, "PostgreSQL: the connection was lost");
    const auto* refusal = dynamic_cast<const pqxx::sql_error*>(&error);
    if (refusal != nullptr && refusal->sqlstate() == "57014") return TookTooLong();
    // Class 08 is a broken connection, 53 a lack of resources and 57 a shutdown.
    const std::string state = refusal != nullptr ? refusal->sqlstate().substr(0, 2) : "";
    const bool passing = state.empty() || state == "08" || state == "53" || state == "57";
    return Fail(passing ? Code::kUnavailable : Code::kInternal, "PostgreSQL: {}",
                OneLine(error.what()));
  }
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
  const absl::Duration own_limit =
      time_limit_ > absl::ZeroDuration() ? time_limit_ : absl::Hours(1);
  const absl::Duration limit = std::min(own_limit, patience.deadline - Now());
  return Attempt(
      [&](Session& session) { return session.ExecuteOnce(sql, parameters, limit, patience.stop); });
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
