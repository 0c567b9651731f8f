#pragma once

#include <string>
#include <vector>

#include "lib/store/lists.h"

namespace vtr::store {

// The rev_to of a current version. A partial index needs it in the text.
inline constexpr std::string_view kNotEnded = "9223372036854775807";

// A statement that is put together from a filter. The text only ever holds our own SQL and
// placeholders; every value is a parameter. For lib/store's own use.
class Statement {
 public:
  explicit Statement(const Scope& scope) : scope_(scope) {}

  const Scope& scope() const { return scope_; }

  // The placeholder for a value, with its cast.
  template <typename T>
  std::string Bind(const T& value) {
    return Add(value, SqlTypeOf<T>().name, "");
  }
  template <typename T>
  std::string Bind(const std::vector<T>& values) {
    return Add(ArrayOf(values), SqlTypeOf<T>().name, "[]");
  }

  // Whether the versioned row with this alias exists in the scope.
  std::string Live(std::string_view alias) {
    // PostgreSQL refuses a parameter that the text does not use.
    if (revision_.empty()) revision_ = Bind(scope_.revision);
    return fmt::format("{0}.rev_from <= {1} AND {1} < {0}.rev_to", alias, revision_);
  }

  // Live("l") for a listing, in the form that its inverted indexes need. One that has terms and
  // has not ended must also pass any `sieve`, which must follow from the other conditions.
  std::string LiveListing(const std::string& sieve = "");

  Result<Rows> Run(const std::string& sql) const;
  // Saves the planning of a short look-up by B-trees. `sql` must be one of a few fixed texts.
  Result<Rows> RunPrepared(const std::string& sql) const;

 private:
  std::string Add(Parameter parameter, std::string_view type, std::string_view suffix);

  const Scope& scope_;
  std::vector<Parameter> parameters_;
  std::string revision_;
};

// Conditions that must all hold.
class Conditions {
 public:
  void Add(const std::string& condition) { sql_ += "\n AND " + condition; }
  template <typename... Args>
  void Add(fmt::format_string<const std::string&, Args...> format, const std::string& first,
           Args&&... args) {
    Add(fmt::format(format, first, std::forward<Args>(args)...));
  }

  bool empty() const { return sql_ == "true"; }
  const std::string& sql() const { return sql_; }

 private:
  std::string sql_ = "true";
};

// The rows of a list, and their order.
struct Selection {
  struct SortKey {
    std::string expression;
    bool is_text = false;
  };

  // "FROM … WHERE …".
  std::string source;
  // Together unique.
  std::vector<SortKey> keys;
  bool descending = false;
};

// The SELECT for a window of the list, with one column for each sort key.
Result<std::string> WindowSql(Statement& statement, const Selection& selection,
                              const Window& window);

Result<std::vector<Position>> ReadWindow(Statement& statement, const Selection& selection,
                                         const Window& window);
Result<int64_t> CountRows(Statement& statement, const Selection& selection);

}  // namespace vtr::store
