#pragma once

#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/store/wire.h"

namespace vtr::store {

// The rows that a statement returned, as PostgreSQL's text. Cheap to copy.
class Rows {
 public:
  class Source;
  explicit Rows(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  size_t size() const;
  bool empty() const { return size() == 0; }
  // Nothing for NULL.
  Cell cell(size_t row, size_t column) const;

  template <typename T>
  T Get(size_t row, size_t column) const {
    T value{};
    Decode(cell(row, column), value);
    return value;
  }

  template <typename T>
  std::vector<T> Column(size_t column = 0) const {
    std::vector<T> values(size());
    for (size_t row = 0; row < values.size(); ++row) Decode(cell(row, column), values[row]);
    return values;
  }

 private:
  std::shared_ptr<const Source> source_;
};

// How long a caller still wants an answer.
struct Patience {
  absl::Time deadline = absl::InfiniteFuture();
  std::stop_token stop;

  bool IsOver() const { return stop.stop_requested() || Now() >= deadline; }
  // Fails with kLimitExceeded once it is over.
  Status Check() const;
};

// A worker that alone is cut off from the database must not sit on its tasks.
inline constexpr absl::Duration kWorkerStatementLimit = absl::Seconds(20);

// Whether the connection or the server is at fault, rather than the statement.
inline bool IsDatabaseTrouble(const Error& error) {
  return error.code == Code::kUnavailable || error.code == Code::kLimitExceeded;
}

// One connection to PostgreSQL, for one thread at a time. It connects on first use, and again on
// the first use after a failure; nothing is ever retried behind the caller's back.
//
// Failures of the connection are kUnavailable, a statement that is cut short is kLimitExceeded, and
// others are kInternal.
class Database {
 public:
  // `process` names the connection in pg_stat_activity. `time_limit` is for each statement. A
  // server that has not answered soon after it counts as lost, so no call waits for a frozen one.
  Database(std::string url, std::string process, absl::Duration time_limit = absl::Minutes(1));
  ~Database();

  // Runs a statement, which is prepared once. Every parameter needs a cast, as in $1::int8.
  Result<Rows> Query(std::string_view sql, std::span<const Parameter> parameters);
  Result<Rows> Query(std::string_view sql, std::initializer_list<Parameter> parameters = {}) {
    return Query(sql, std::span(parameters));
  }
  Status Run(std::string_view sql, std::initializer_list<Parameter> parameters = {});
  // Runs a statement whose best plan depends on its values, outside any transaction. It is planned
  // freely each time, and cancelled when patience ends.
  Result<Rows> QueryOnce(const std::string& sql, std::span<const Parameter> parameters,
                         const Patience& patience);
  // Any number of statements, without parameters.
  Status RunScript(const std::string& sql);

  // Runs `body` in a transaction, which is rolled back unless it succeeds. A crash of the server
  // can lose the last moments of writes, except those up to a kDurable commit.
  enum class Commit { kLazy, kDurable };
  Status Transact(Commit commit, const std::function<Status()>& body);

  // Lets go of an idle connection that the server has closed, so that the next use makes a new one
  // instead of failing. Only for callers that keep nothing from one use to the next.
  void DropIfBroken();

  // From now on a stop ends the statement under way, and fails every later one.
  void GiveUpOn(std::stop_token stop) { stop_ = std::move(stop); }

 private:
  class Session;
  Result<Rows> Attempt(const std::function<Rows(Session&)>& action);
  Error Explain(const std::exception& error) const;

  const std::string url_;
  const std::string process_;
  const absl::Duration time_limit_;
  std::unique_ptr<Session> session_;
  std::stop_token stop_;
  bool in_transaction_ = false;
};

}  // namespace vtr::store
