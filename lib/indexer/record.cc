#include "lib/indexer/record.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "lib/base/text.h"
#include "lib/json/write.h"
#include "lib/ledger/entities.h"

namespace vtr::indexer {
namespace {

// 0001-01-01T00:00:00Z, which Go writes for a time that was never set.
constexpr absl::Time kChainZeroTime = absl::FromUnixSeconds(-62'135'596'800);
constexpr absl::Time kEarliestTime = absl::FromUnixSeconds(-62'135'596'799);
constexpr absl::Time kLatestTime = absl::FromUnixSeconds(253'402'300'799);

// Also takes the signed, longer years that JavaScript writes outside 0 to 9999.
OptionalTime ParseFarTime(std::string_view text) {
  if (const OptionalTime time = ParseTime(text)) return time;
  const size_t year_end = text.find('-', 1);
  if (year_end == std::string_view::npos) return std::nullopt;
  const size_t plus = text.starts_with('+') ? 1 : 0;
  const int64_t year = ParseInt(text.substr(plus, year_end - plus)).value_or(0);
  if (year >= 0 && year <= 9999) return std::nullopt;
  if (!ParseTime("2000" + std::string(text.substr(year_end)))) return std::nullopt;
  return year < 0 ? kEarliestTime : kLatestTime;
}

}  // namespace

std::optional<double> ReadNumber(const json::Value& value) {
  if (value.is_number()) return value.number();
  const std::string& text = value.string();
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (text.empty() || end != text.data() + text.size()) return std::nullopt;
  if (error == std::errc::result_out_of_range) return std::numeric_limits<double>::max();
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

Record::Record(const json::Value& object) : object_(object) {
  if (!object.is_object()) error_ = Fail(Code::kUnavailable, "the reply lacks an expected object");
}

const std::string& Record::Bytes(std::string_view name) {
  const json::Value& value = object_[name];
  if (!value.is_string() && !value.is_null()) Refuse(name);
  return value.string();
}

const std::string& Record::Word(std::string_view name) {
  const std::string& word = Bytes(name);
  if (word.empty()) Refuse(name);
  return word;
}

std::string Record::Text(std::string_view name) { return CleanUtf8(Bytes(name)); }

std::string Record::Key(std::string_view name) {
  std::string text = Text(name);
  if (text.size() > ledger::kLongestKey) return "";
  return text;
}

int64_t Record::Integer(std::string_view name) {
  const json::Value& value = object_[name];
  if (IsUnset(value)) return 0;
  // A string can hold more digits than a double.
  if (const auto exact = ParseInt(value.string())) return std::max<int64_t>(*exact, 0);
  const std::optional<double> number = ReadNumber(value);
  if (!number) Refuse(name);
  if (number >= 0x1p63) return std::numeric_limits<int64_t>::max();
  return static_cast<int64_t>(std::max(number.value_or(0), 0.0));
}

int64_t Record::Id(std::string_view name) {
  const int64_t id = Integer(name);
  if (id == 0) Refuse(name);
  return id;
}

double Record::Fraction(std::string_view name) {
  const json::Value& value = object_[name];
  const std::optional<double> number = ReadNumber(value);
  if (!number && !IsUnset(value)) Refuse(name);
  return std::clamp(number.value_or(0), 0.0, 1.0);
}

OptionalTime Record::Time(std::string_view name) {
  const std::string& text = Bytes(name);
  if (text.empty()) return std::nullopt;
  const OptionalTime time = ParseFarTime(text);
  if (!time) Refuse(name);
  if (!time || time == kChainZeroTime) return std::nullopt;
  return absl::FromUnixMillis(absl::ToUnixMillis(std::clamp(*time, kEarliestTime, kLatestTime)));
}

bool Record::IsUnset(const json::Value& value) {
  return value.is_null() || (value.is_string() && value.string().empty());
}

void Record::Refuse(std::string_view name) {
  if (error_) return;
  const json::Value& value = object_[name];
  error_ = Fail(Code::kUnavailable, "the reply has a malformed {}: {}", name,
                Quote(value.is_string() ? value.string() : json::Write(value)));
}

}  // namespace vtr::indexer
