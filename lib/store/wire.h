#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "lib/base/time.h"

// Values on their way to and from PostgreSQL. Parameters travel in its binary form, so nothing is
// ever quoted or escaped; results come back as text.
namespace vtr::store {

// Marks a string as bytea. Any other string is text, in which NUL and bad UTF-8 become U+FFFD.
struct Bytes {
  std::string_view data;
};

template <typename T>
concept Integer = (std::integral<T> && !std::same_as<T, bool>) || std::is_enum_v<T>;

struct SqlType {
  std::string_view name;
  int32_t oid;
};

template <typename T>
constexpr SqlType SqlTypeOf() {
  if constexpr (std::same_as<T, bool>) return {"bool", 16};
  if constexpr (std::same_as<T, Bytes>) return {"bytea", 17};
  if constexpr (Integer<T>) return {"int8", 20};
  if constexpr (std::same_as<T, double>) return {"float8", 701};
  if constexpr (std::convertible_to<T, OptionalTime>) return {"timestamptz", 1184};
  return {"text", 25};
}

void AppendInteger(int64_t value, std::string& out);
void Append(Integer auto value, std::string& out) {
  AppendInteger(static_cast<int64_t>(value), out);
}
void Append(std::same_as<bool> auto value, std::string& out) { out += value ? '\1' : '\0'; }
void Append(double value, std::string& out);
void Append(std::string_view text, std::string& out);
void Append(Bytes bytes, std::string& out);
// Times keep microseconds. The infinite ones stay so; others are held within the years 1 to 9999.
void Append(absl::Time time, std::string& out);

// An array that is built one element at a time.
class Array {
 public:
  explicit Array(SqlType type);

  template <typename T>
  void Add(const T& value) {
    const size_t start = BeginElement();
    Append(value, bytes_);
    EndElement(start);
  }
  // An unset time is NULL.
  void Add(const OptionalTime& time);

 private:
  friend class Parameter;
  size_t BeginElement();
  void EndElement(size_t start);

  std::string bytes_;
  int32_t count_ = 0;
};

template <typename Range, typename Projection = std::identity>
Array ArrayOf(const Range& range, Projection projection = {}) {
  using Element = std::decay_t<std::invoke_result_t<Projection&, decltype(*std::begin(range))>>;
  Array array(SqlTypeOf<Element>());
  for (const auto& item : range) array.Add(std::invoke(projection, item));
  return array;
}

class Parameter {
 public:
  Parameter(Array array);
  template <typename T>
    requires requires(const T& value, std::string& out) { Append(value, out); }
  Parameter(const T& value) {
    Append(value, bytes_);
  }

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

// One value of a result; nothing for NULL, which decodes as zero, empty or unset.
using Cell = std::optional<std::string_view>;

int64_t DecodeInteger(Cell cell);
template <Integer T>
void Decode(Cell cell, T& value) {
  value = static_cast<T>(DecodeInteger(cell));
}
void Decode(Cell cell, bool& value);
void Decode(Cell cell, double& value);
void Decode(Cell cell, std::string& value);
void Decode(Cell cell, absl::Time& value);
void Decode(Cell cell, OptionalTime& value);
std::string DecodeBytes(Cell cell);

}  // namespace vtr::store
