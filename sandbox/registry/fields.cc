#include "sandbox/registry/fields.h"

#include <re2/re2.h>

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/json/write.h"

namespace vtr::sandbox::vpr {
namespace {

std::string Bare(std::string_view name) { return std::string(name.substr(0, name.find('?'))); }

bool Fits(std::string_view text, const RE2& pattern) {
  return RE2::FullMatch({text.data(), text.size()}, pattern);
}

bool IsUri(std::string_view text) {
  static const RE2 pattern(R"([A-Za-z][A-Za-z0-9+.-]*:[!-~]+)");
  return text.size() <= 2048 && Fits(text, pattern);
}

bool IsLanguage(std::string_view text) {
  static const RE2 pattern("[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8}){0,4}");
  return Fits(text, pattern);
}

bool IsCountry(std::string_view text) {
  return text.size() == 2 && std::ranges::all_of(text, [](char c) { return c >= 'A' && c <= 'Z'; });
}

bool IsSri(std::string_view text) {
  const size_t size = Base64Decode(text.substr(text.find('-') + 1)).value_or("").size();
  return (size == 32 || size == 48 || size == 64) &&
         text.starts_with(fmt::format("sha{}-", 8 * size));
}

bool IsUuid(std::string_view text) {
  static const RE2 pattern("(?i)[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");
  return Fits(text, pattern);
}

}  // namespace

bool IsAddress(std::string_view text) {
  static const RE2 pattern("verana1[0-9a-z]{10,83}");
  return Fits(text, pattern);
}

bool IsSameName(std::string_view one, std::string_view other) {
  const auto plain = [](std::string_view name) {
    std::string letters = LowerAscii(name);
    std::erase_if(letters, [](char c) { return c == '-' || c == '_'; });
    return letters;
  };
  return plain(one) == plain(other);
}

std::optional<absl::Duration> ParseSpan(std::string_view text) {
  constexpr std::string_view kUnits = "smhdy";
  constexpr int64_t kSeconds[] = {1, 60, 3600, 86'400, 365 * 86'400};
  const size_t unit = text.empty() ? kUnits.npos : kUnits.find(LowerAscii(text.back()));
  if (unit == kUnits.npos) return std::nullopt;
  const int64_t count = ParseInt(text.substr(0, text.size() - 1)).value_or(-1);
  if (count < 0 || count > 100 * kSeconds[4] / kSeconds[unit]) return std::nullopt;
  return absl::Seconds(count * kSeconds[unit]);
}

const json::Value* Fields::Find(std::string_view name) {
  const std::string bare = Bare(name);
  if (std::ranges::count(known_, bare) == 0) known_.push_back(bare);
  for (const auto& [key, value] : values_) {
    if (!value.is_null() && (key == bare || IsSameName(key, bare))) return &value;
  }
  if (!name.ends_with('?') && first_fault_.ok()) {
    first_fault_ = Refusal{.message = bare + " is required", .field = bare};
  }
  return nullptr;
}

void Fields::Complain(std::string_view name, std::string_view expected) {
  const json::Value& given = Any(name);
  if (!first_fault_.ok()) return;
  first_fault_ = Refusal{
      .message = fmt::format("{} must be {}, not {}", Bare(name), expected,
                             Quote(given.is_string() ? given.string() : json::Write(given))),
      .field = Bare(name)};
}

Check Fields::Finish() const {
  for (const json::Member& member : values_) {
    const auto is_same = [&](std::string_view name) { return IsSameName(member.key, name); };
    if (std::ranges::none_of(known_, is_same)) {
      return Refusal{.message = fmt::format("it has no field {}; it takes {}", Quote(member.key),
                                            known_.empty() ? "none" : Join(known_, ", ")),
                     .field = member.key};
    }
    if (&member != std::ranges::find_if(values_, is_same, &json::Member::key)) {
      return Refusal{.message = Quote(member.key) + " is given twice", .field = member.key};
    }
  }
  return first_fault_;
}

const json::Value& Fields::Any(std::string_view name) {
  static const json::Value none;
  const json::Value* value = Find(name);
  return value != nullptr ? *value : none;
}

const json::Object& Fields::Object(std::string_view name) {
  const json::Value& value = Any(name);
  if (!value.is_null() && !value.is_object()) Complain(name, "a mapping, as in {name: Ada}");
  return value.object();
}

std::string Fields::Spelling(std::string_view name) {
  const json::Value& value = Any(name);
  return value.is_string() ? value.string() : json::Write(value);
}

std::string Fields::TextThat(std::string_view name, bool (*fits)(std::string_view),
                             std::string_view expected) {
  const json::Value& value = Any(name);
  if (value.is_null() || (value.is_string() && fits(value.string()))) return value.string();
  Complain(name, expected);
  return "";
}

std::string Fields::Text(std::string_view name) {
  return TextThat(name, [](std::string_view text) { return !text.empty(); }, "text");
}

std::string Fields::Did(std::string_view name) { return TextThat(name, did::IsDid, "a DID"); }

std::string Fields::Account(std::string_view name) {
  return TextThat(name, IsAddress, "an address that starts with verana1");
}

std::string Fields::Uri(std::string_view name) { return TextThat(name, IsUri, "a URI"); }

std::string Fields::Language(std::string_view name) {
  return TextThat(name, IsLanguage, "a language tag such as en");
}

std::string Fields::Country(std::string_view name) {
  return TextThat(name, IsCountry, "a country code such as FR");
}

std::string Fields::Sri(std::string_view name) {
  return TextThat(name, IsSri, "an SRI digest: sha256-, sha384- or sha512-, and base64");
}

std::string Fields::Uuid(std::string_view name) {
  return LowerAscii(TextThat(name, IsUuid, "a UUID"));
}

std::string Fields::Choice(std::string_view name, const std::vector<std::string>& choices) {
  const json::Value& value = Any(name);
  for (const std::string& choice : choices) {
    if (IsSameName(value.string(), choice)) return choice;
  }
  if (!value.is_null()) Complain(name, "one of " + Join(choices, ", "));
  return "";
}

bool Fields::Flag(std::string_view name, bool otherwise) {
  if (Any(name).is_null()) return otherwise;
  const std::string text = LowerAscii(Spelling(name));
  if (text != "true" && text != "false") Complain(name, "true or false");
  return text == "true";
}

int64_t Fields::Number(std::string_view name, int64_t least, int64_t most, int64_t otherwise) {
  if (Any(name).is_null()) return otherwise;
  const std::optional<int64_t> number = ParseInt(Spelling(name));
  if (number >= least && number <= most) return *number;
  Complain(name,
           most == INT64_MAX ? "an id" : fmt::format("a whole number from {} to {}", least, most));
  return otherwise;
}

Decimal Fields::Fraction(std::string_view name, Decimal least, Decimal most) {
  if (Any(name).is_null()) return least;
  const std::optional<Decimal> number = Decimal::Parse(Spelling(name), /*places=*/6);
  if (number >= least && number <= most) return *number;
  Complain(name, fmt::format("from {} to {}, with at most six decimals", least.ToString(),
                             most.ToString()));
  return least;
}

OptionalTime Fields::Time(std::string_view name) {
  if (Any(name).is_null()) return std::nullopt;
  const std::string text = Spelling(name);
  const auto span = ParseSpan(std::string_view(text).substr(text.empty() ? 0 : 1));
  if (span && text[0] == '+') return now_ + *span;
  if (span && text[0] == '-') return now_ - *span;
  const OptionalTime time = ParseTime(text);
  // An Indexer shows no more than milliseconds.
  if (time > absl::UnixEpoch()) return absl::FromUnixMillis(absl::ToUnixMillis(*time));
  Complain(name, "a time such as 2030-01-31T12:00:00Z, or +30d");
  return std::nullopt;
}

}  // namespace vtr::sandbox::vpr
