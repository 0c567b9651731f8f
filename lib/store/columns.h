#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/store/database.h"
#include "lib/store/fields.h"
#include "lib/store/record.h"

// Between the structs of fields.h and table rows, one column a member. For lib/store's own use.
namespace vtr::store {

// Bounds the size of one statement, and the time for which a transaction looks idle.
inline constexpr size_t kRowsPerStatement = 2000;

template <typename T>
Status InBatches(std::span<const T> items, const auto& action) {
  for (size_t start = 0; start < items.size(); start += kRowsPerStatement) {
    RETURN_IF_ERROR(
        action(items.subspan(start, std::min(kRowsPerStatement, items.size() - start))));
  }
  return {};
}

// Members of any other type are stored as records.
template <typename T>
concept Scalar = requires(Cell cell, T& value) { Decode(cell, value); };

// "a, b, c", each with `prefix` before it.
template <typename Row>
std::string ColumnNames(std::string_view prefix = "") {
  std::string names;
  const Row row{};
  VisitFields(row, [&](std::string_view name, const auto&) {
    names.append(names.empty() ? "" : ", ").append(prefix).append(name);
  });
  return names;
}

// "$1::text[], $2::int8[]", to receive ColumnArrays.
template <typename Row>
std::string ArrayPlaceholders() {
  std::string list;
  int number = 0;
  const Row row{};
  VisitFields(row, [&]<typename T>(std::string_view, const T&) {
    list += fmt::format("{}${}::{}[]", list.empty() ? "" : ", ", ++number, SqlTypeOf<T>().name);
  });
  return list;
}

// One array for each column.
template <typename Row>
std::vector<Parameter> ColumnArrays(std::span<const Row> rows) {
  std::vector<Array> arrays;
  for (const Row& row : rows) {
    size_t column = 0;
    VisitFields(row, [&]<typename T>(std::string_view, const T& member) {
      if (column == arrays.size()) arrays.emplace_back(SqlTypeOf<T>());
      if constexpr (Scalar<T>) {
        arrays[column++].Add(member);
      } else {
        arrays[column++].Add(ToRecord(member));
      }
    });
  }
  return {std::make_move_iterator(arrays.begin()), std::make_move_iterator(arrays.end())};
}

// Adds the rows of a result that starts with ColumnNames<Row>.
template <typename Row>
Status ReadRows(const Result<Rows>& result, std::vector<Row>& rows) {
  RETURN_IF_ERROR(result);
  Status status;
  for (size_t i = 0; i < result->size(); ++i) {
    size_t column = 0;
    VisitFields(rows.emplace_back(), [&]<typename T>(std::string_view, T& member) {
      const Cell cell = result->cell(i, column++);
      if constexpr (Scalar<T>) {
        Decode(cell, member);
      } else if (auto record = FromRecord<T>(cell.value_or("null")); record.ok()) {
        member = *std::move(record);
      } else {
        status = record.error();
      }
    });
  }
  return status;
}

template <typename Row>
Result<std::vector<Row>> ReadRows(const Result<Rows>& result) {
  std::vector<Row> rows;
  RETURN_IF_ERROR(ReadRows(result, rows));
  return rows;
}

}  // namespace vtr::store
