#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/json/value.h"

namespace vtr::indexer {

// A JSON number or a decimal string.
std::optional<double> ReadNumber(const json::Value& value);

// Reads the members of one of the Indexer's objects. Absent, null and "" all mean unset.
//
// Whatever a stranger could have put on chain is made to fit. A value of the wrong form can only be
// the Indexer's fault: it reads as unset, and Finish then fails.
class Record {
 public:
  explicit Record(const json::Value& object);

  // Valid UTF-8 with no NUL.
  std::string Text(std::string_view name);
  // The same, but empty if it is longer than ledger::kLongestKey.
  std::string Key(std::string_view name);
  // Exactly as it is.
  const std::string& Bytes(std::string_view name);
  // One of the Indexer's own words, which must be set.
  const std::string& Word(std::string_view name);

  // Clamped to between 0 and the largest int64_t.
  int64_t Integer(std::string_view name);
  // An integer that must be set, and not 0.
  int64_t Id(std::string_view name);
  // Clamped to between 0 and 1.
  double Fraction(std::string_view name);

  // In whole milliseconds, and clamped to the years 1 to 9999. The chain's zero time is unset.
  OptionalTime Time(std::string_view name);

  // `read` takes the Record of one element.
  template <typename Read>
  auto List(std::string_view name, Read read) {
    std::vector<decltype(read(*this))> items;
    const json::Value& list = object_[name];
    if (!list.is_array() && !IsUnset(list)) Refuse(name);
    for (const json::Value& element : list.array()) {
      Record record(element);
      items.push_back(read(record));
      if (!error_) error_ = std::move(record.error_);
    }
    return items;
  }

  // `row`, unless something read for it was malformed.
  template <typename Row>
  Result<Row> Finish(Row row) const {
    if (error_) return *error_;
    return row;
  }

 private:
  static bool IsUnset(const json::Value& value);
  void Refuse(std::string_view name);

  const json::Value& object_;
  std::optional<Error> error_;
};

}  // namespace vtr::indexer
