#include "lib/base/time.h"

#include <fmt/core.h>

#include "lib/base/text.h"

namespace vtr {
namespace {

// Whether `text` has a digit wherever `shape` has '0', and its other characters elsewhere.
bool HasShape(std::string_view text, std::string_view shape) {
  if (text.size() != shape.size()) return false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (shape[i] == '0' ? !IsDigit(text[i]) : LowerAscii(text[i]) != shape[i]) return false;
  }
  return true;
}

int DigitsAt(std::string_view text, size_t start, size_t length) {
  return static_cast<int>(*ParseInt(text.substr(start, length)));
}

std::optional<absl::Duration> ParseOffset(std::string_view text) {
  if (HasShape(text, "z")) return absl::ZeroDuration();
  if (!HasShape(text, "+00:00") && !HasShape(text, "-00:00")) return std::nullopt;
  const int hours = DigitsAt(text, 1, 2);
  const int minutes = DigitsAt(text, 4, 2);
  if (hours > 23 || minutes > 59) return std::nullopt;
  return (text[0] == '-' ? -1 : 1) * absl::Minutes(hours * 60 + minutes);
}

std::string FormatCivil(absl::Time time) {
  const absl::CivilSecond civil = absl::ToCivilSecond(time, absl::UTCTimeZone());
  return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}", civil.year(), civil.month(),
                     civil.day(), civil.hour(), civil.minute(), civil.second());
}

}  // namespace

OptionalTime ParseTime(std::string_view text) {
  constexpr std::string_view kShape = "0000-00-00t00:00:00";
  if (!HasShape(text.substr(0, kShape.size()), kShape)) return std::nullopt;
  const int month = DigitsAt(text, 5, 2);
  const int day = DigitsAt(text, 8, 2);
  const int hour = DigitsAt(text, 11, 2);
  const int minute = DigitsAt(text, 14, 2);
  const int second = DigitsAt(text, 17, 2);
  const absl::CivilMinute civil(DigitsAt(text, 0, 4), month, day, hour, minute);
  if (civil.month() != month || civil.day() != day || civil.hour() != hour ||
      civil.minute() != minute || second > 60) {
    return std::nullopt;
  }

  size_t end = kShape.size();
  int64_t nanoseconds = 0;
  if (end < text.size() && text[end] == '.') {
    const size_t first = ++end;
    for (int64_t unit = 100'000'000; end < text.size() && IsDigit(text[end]); unit /= 10) {
      nanoseconds += (text[end++] - '0') * unit;
    }
    if (end == first) return std::nullopt;
  }
  const auto offset = ParseOffset(text.substr(end));
  if (!offset) return std::nullopt;
  return absl::FromCivil(civil, absl::UTCTimeZone()) + absl::Seconds(second) +
         absl::Nanoseconds(nanoseconds) - *offset;
}

std::string FormatTime(absl::Time time) {
  const int64_t milliseconds = (absl::ToUnixMillis(time) % 1000 + 1000) % 1000;
  return fmt::format("{}.{:03}Z", FormatCivil(time), milliseconds);
}

std::string FormatSeconds(absl::Time time) { return FormatCivil(time) + "Z"; }

absl::Time Now() {
  const absl::Time now = absl::FromChrono(std::chrono::system_clock::now());
  return absl::FromUnixMillis(absl::ToUnixMillis(now));
}

}  // namespace vtr
