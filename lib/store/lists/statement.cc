#include "lib/store/lists/statement.h"

#include "lib/base/text.h"

namespace vtr::store {
namespace {

Result<std::string> Beyond(Statement& statement, const Selection& selection,
                           const Position& position, bool greater) {
  const Error foreign = Fail(Code::kInvalid, "the cursor is not one of this list's");
  if (position.size() != selection.keys.size()) return foreign;
  std::vector<std::string> keys;
  std::vector<std::string> values;
  for (size_t i = 0; i < position.size(); ++i) {
    const std::optional<int64_t> number = ParseInt(position[i]);
    if (!selection.keys[i].is_text && !number) return foreign;
    keys.push_back(selection.keys[i].expression);
    values.push_back(selection.keys[i].is_text ? statement.Bind(position[i])
                                               : statement.Bind(*number));
  }
  return fmt::format("\n AND ({}) {} ({})", Join(keys, ", "), greater ? ">" : "<",
                     Join(values, ", "));
}

}  // namespace

std::string Statement::Add(Parameter parameter, std::string_view type, std::string_view suffix) {
  parameters_.push_back(std::move(parameter));
  return fmt::format("${}::{}{}", parameters_.size(), type, suffix);
}

std::string Statement::LiveListing(const std::string& sieve) {
  const std::string live = Live("l");
  const std::string sifted =
      sieve.empty() ? ")" : fmt::format(" AND {}) OR l.terms IS NULL", sieve);
  return fmt::format("{0} AND ((l.rev_to = {1}{2} OR (l.rev_to > {3} AND l.rev_to < {1}))", live,
                     kNotEnded, sifted, revision_);
}

Result<Rows> Statement::RunPrepared(const std::string& sql) const {
  RETURN_IF_ERROR(scope_.patience.Check());
  return scope_.database.Query(sql, parameters_);
}

Result<Rows> Statement::Run(const std::string& sql) const {
  return scope_.database.QueryOnce(sql, parameters_, scope_.patience);
}

Result<std::string> WindowSql(Statement& statement, const Selection& selection,
                              const Window& window) {
  std::string bounds;
  if (!window.after.empty()) {
    ASSIGN_OR_RETURN(bounds, Beyond(statement, selection, window.after, !selection.descending));
  }
  if (!window.before.empty()) {
    ASSIGN_OR_RETURN(const auto bound,
                     Beyond(statement, selection, window.before, selection.descending));
    bounds += bound;
  }
  std::vector<std::string> keys;
  std::vector<std::string> order;
  for (const Selection::SortKey& key : selection.keys) {
    keys.push_back(fmt::format("{} AS key{}", key.expression, keys.size()));
    order.push_back(key.expression + (selection.descending != window.from_the_end ? " DESC" : ""));
  }
  return fmt::format("SELECT {} {}{}\n ORDER BY {} LIMIT {}", Join(keys, ", "), selection.source,
                     bounds, Join(order, ", "), statement.Bind(window.limit));
}

Result<std::vector<Position>> ReadWindow(Statement& statement, const Selection& selection,
                                         const Window& window) {
  ASSIGN_OR_RETURN(const std::string sql, WindowSql(statement, selection, window));
  ASSIGN_OR_RETURN(const Rows rows, statement.Run(sql));
  std::vector<Position> positions(rows.size());
  for (size_t row = 0; row < rows.size(); ++row) {
    for (size_t key = 0; key < selection.keys.size(); ++key) {
      positions[row].push_back(rows.Get<std::string>(row, key));
    }
  }
  return positions;
}

Result<int64_t> CountRows(Statement& statement, const Selection& selection) {
  ASSIGN_OR_RETURN(const Rows rows, statement.Run("SELECT count(*) " + selection.source));
  return rows.Get<int64_t>(0, 0);
}

}  // namespace vtr::store
