#include "lib/config/values.h"

#include <algorithm>
#include <charconv>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::config {
namespace {

constexpr absl::Duration kDay = absl::Hours(24);

// A value, with its spellings separated by spaces.
template <typename T>
struct Spelled {
  std::string_view words;
  T value;
};

template <typename T, size_t N>
std::optional<T> Lookup(const Spelled<T> (&choices)[N], std::string_view word) {
  const std::string lower = LowerAscii(word);
  for (const auto& [words, value] : choices) {
    if (std::ranges::count(Split(words, ' '), lower) > 0) return value;
  }
  return std::nullopt;
}

std::optional<absl::Duration> ParseUnit(std::string_view word) {
  static constexpr Spelled<absl::Duration> kUnits[] = {
      {"ms millisecond milliseconds", absl::Milliseconds(1)},
      {"s sec secs second seconds", absl::Seconds(1)},
      {"m min mins minute minutes", absl::Minutes(1)},
      {"h hr hrs hour hours", absl::Hours(1)},
      {"d day days", kDay},
      {"w week weeks", absl::Hours(7 * 24)}};
  // Some programs read a capital M as months.
  return word == "M" ? std::nullopt : Lookup(kUnits, word);
}

std::optional<absl::Duration> ParseDuration(std::string_view text, absl::Duration bare_unit) {
  absl::Duration total;
  for (bool first = true; !text.empty(); first = false) {
    double amount = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
    if (error != std::errc() || !(IsDigit(text[0]) || text[0] == '.')) return std::nullopt;
    text = Trim(text.substr(end - text.data()));
    if (first && text.empty()) return amount * bare_unit;

    const size_t letters = std::ranges::find_if_not(text, IsAlpha) - text.begin();
    const std::optional<absl::Duration> unit = ParseUnit(text.substr(0, letters));
    if (!unit) return std::nullopt;
    total += amount * *unit;
    text = Trim(text.substr(letters));
  }
  return total;
}

Result<absl::Duration> ReadDurationIn(const Given& given, absl::Duration bare_unit,
                                      std::string_view bare_name) {
  const std::optional<absl::Duration> duration = ParseDuration(given.Text(), bare_unit);
  if (!duration) {
    return given.Refuse(fmt::format(
        "it must be a number of {}, or have a unit (ms, s, m, h, d or w), as in 90s or 1.5h",
        bare_name));
  }
  if (*duration > 100 * 365 * kDay) return given.Refuse("it must be less than 100 years");
  return *duration;
}

}  // namespace

Result<absl::Duration> ReadDuration(const Given& given) {
  return ReadDurationIn(given, absl::Seconds(1), "seconds");
}

Result<absl::Duration> ReadInterval(const Given& given) {
  ASSIGN_OR_RETURN(const absl::Duration interval, ReadDuration(given));
  if (interval < absl::Milliseconds(1)) return given.Refuse("it must be at least 1ms");
  return interval;
}

Result<absl::Duration> ReadDays(const Given& given) { return ReadDurationIn(given, kDay, "days"); }

Result<int> ReadCount(const Given& given) {
  const int64_t count = ParseInt(given.Text()).value_or(0);
  if (count < 1 || count > 1'000'000'000) {
    return given.Refuse("it must be a whole number from 1 to 1000000000");
  }
  return static_cast<int>(count);
}

Result<std::string> ReadToken(const Given& given) {
  std::string token = given.Verbatim();
  const bool is_scalar = given.value.is_string() || given.value.is_number();
  if (is_scalar && std::ranges::all_of(token, [](char c) { return c >= ' ' && c <= '~'; }))
    return token;
  return given.Refuse("it must be one line of ASCII, such as the output of openssl rand -hex 32");
}

Result<std::vector<std::string>> ReadWords(const Given& given) {
  ASSIGN_OR_RETURN(const std::vector<Given> entries, given.List());
  std::vector<std::string> words(entries.size());
  std::ranges::transform(entries, words.begin(), &Given::Text);
  return words;
}

Result<std::vector<std::string>> ReadAids(const Given& given) {
  ASSIGN_OR_RETURN(std::vector<std::string> aids, ReadWords(given));
  for (const std::string& aid : aids) {
    if (aid.size() == 44 && aid.find_first_of("BDE") == 0 && Base64UrlDecode(aid)) continue;
    return given.Refuse("it takes AIDs of 44 characters that start with E, D or B");
  }
  return aids;
}

Result<bool> ReadFlag(const Given& given) {
  static constexpr Spelled<bool> kFlags[] = {{"true yes 1", true}, {"false no 0", false}};
  if (const std::optional<bool> flag = Lookup(kFlags, given.Text())) return *flag;
  return given.Refuse("it must be true or false");
}

Result<bool> ReadRejection(const Given& given, std::string_view lenient_word) {
  const Spelled<bool> choices[] = {{"reject", true}, {lenient_word, false}};
  if (const std::optional<bool> reject = Lookup(choices, given.Text())) return *reject;
  return given.Refuse(fmt::format("it must be {} or reject", lenient_word));
}

Result<log::Level> ReadLogLevel(const Given& given) {
  static constexpr Spelled<log::Level> kLevels[] = {{"debug trace", log::Level::kDebug},
                                                    {"info", log::Level::kInfo},
                                                    {"warn warning", log::Level::kWarn},
                                                    {"error fatal", log::Level::kError},
                                                    {"off silent", log::Level::kOff}};
  if (const std::optional<log::Level> level = Lookup(kLevels, given.Text())) return *level;
  return given.Refuse("it must be debug, info, warn, error or off");
}

Result<log::Format> ReadLogFormat(const Given& given) {
  static constexpr Spelled<log::Format> kFormats[] = {{"auto", log::Format::kAuto},
                                                      {"text plain pretty", log::Format::kText},
                                                      {"json", log::Format::kJson}};
  if (const std::optional<log::Format> format = Lookup(kFormats, given.Text())) return *format;
  return given.Refuse("it must be auto, text or json");
}

}  // namespace vtr::config
