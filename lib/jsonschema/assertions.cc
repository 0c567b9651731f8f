#include "lib/jsonschema/assertions.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::jsonschema {
namespace {

std::string_view TypeOf(const json::Value& value) {
  if (value.is_string()) return "string";
  if (value.is_object()) return "object";
  if (value.is_array()) return "array";
  if (value.is_number()) return std::trunc(value.number()) == value.number() ? "integer" : "number";
  return value.is_bool() ? "boolean" : "null";
}

// A magnitude as digits × 10^exponent, with the fewest digits that give the same double.
struct Decimal {
  uint64_t digits = 0;
  int exponent = 0;
};

Decimal ToDecimal(double number) {
  char buffer[32];
  const char* end =
      std::to_chars(buffer, std::end(buffer), std::abs(number), std::chars_format::scientific).ptr;
  const std::string_view text(buffer, end);
  const size_t mark = text.find('e');
  Decimal decimal{.exponent = 1};
  for (const char c : text.substr(0, mark)) {
    if (!IsDigit(c)) continue;
    decimal.digits = decimal.digits * 10 + (c - '0');
    --decimal.exponent;
  }
  const int power = static_cast<int>(ParseInt(text.substr(mark + 2)).value_or(0));
  decimal.exponent += text[mark + 1] == '-' ? -power : power;
  return decimal;
}

// In decimal, as the numbers were written: in binary, 0.3 is no multiple of 0.1.
bool IsMultiple(double number, double divisor) {
  if (number == 0) return true;
  if (!std::isfinite(number) || !std::isfinite(divisor)) return false;
  const Decimal whole = ToDecimal(number);
  const Decimal part = ToDecimal(divisor);
  if (whole.exponent < part.exponent) return false;
  // Each zero brings a 2 and a 5, and a 64-bit divisor has fewer than 64 of either.
  uint64_t remainder = whole.digits % part.digits;
  for (int zeros = std::min(whole.exponent - part.exponent, 64); zeros > 0; --zeros) {
    remainder = remainder * 10 % part.digits;
  }
  return remainder == 0;
}

// Two values are equal exactly when these texts are.
std::string ComparableText(const json::Value& value, Budget& budget) {
  std::string text = json::Canonicalize(value);
  budget.Spend(4 + text.size() / (value.is_string() ? 8 : 1));
  return text;
}

bool Test(const rule::Never&, const json::Value&, Budget&) { return false; }

bool Test(const rule::Type& type, const json::Value& value, Budget&) {
  const std::string_view actual = TypeOf(value);
  return std::ranges::any_of(type.names, [&](std::string_view name) {
    return name == actual || (name == "number" && value.is_number());
  });
}

bool Test(const rule::Among& among, const json::Value& value, Budget& budget) {
  return among.canonical_texts.contains(ComparableText(value, budget));
}

bool Test(const rule::Bound& bound, const json::Value& value, Budget&) {
  if (!value.is_number()) return true;
  if (value.number() == bound.limit) return !bound.is_exclusive;
  return (value.number() < bound.limit) == bound.is_upper;
}

bool Test(const rule::MultipleOf& multiple, const json::Value& value, Budget& budget) {
  return !value.is_number() || (budget.Spend(8) && IsMultiple(value.number(), multiple.divisor));
}

bool Test(const rule::Size& size, const json::Value& value, Budget& budget) {
  const auto fits = [&](size_t count) {
    return size.is_upper ? count <= size.limit : count >= size.limit;
  };
  if (size.unit == rule::Size::kItems) return !value.is_array() || fits(value.array().size());
  if (size.unit == rule::Size::kProperties) {
    return !value.is_object() || fits(value.object().size());
  }
  // A character takes one to four bytes, which settles most strings without reading them.
  const std::string& text = value.string();
  if (!value.is_string() || (fits(text.size()) && fits((text.size() + 3) / 4))) return true;
  return budget.SpendOnBytes(text.size()) &&
         fits(std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; }));
}

bool Test(const rule::Matches& matches, const json::Value& value, Budget& budget) {
  return !value.is_string() || budget.Search(*matches.pattern, value.string());
}

bool Test(const rule::UniqueItems&, const json::Value& value, Budget& budget) {
  StringSet seen;
  return std::ranges::all_of(value.array(), [&](const json::Value& item) {
    return seen.insert(ComparableText(item, budget)).second && !budget.exhausted();
  });
}

bool Test(const rule::Required& required, const json::Value& value, Budget& budget) {
  const auto has = [&](std::string_view name) { return budget.Search(value.object(), name); };
  if (!value.is_object() || (required.trigger && !has(*required.trigger))) return true;
  return std::ranges::all_of(required.names, has);
}

std::string Demand(const rule::Never&, const json::Value&) { return "is not allowed"; }

std::string Demand(const rule::Type& type, const json::Value& value) {
  return fmt::format("must be of type {}, not {}", Join(type.names, " or "), TypeOf(value));
}

std::string Demand(const rule::Among& among, const json::Value&) {
  return fmt::format("must be {}{} ({})", among.canonical_texts.size() > 1 ? "one of " : "",
                     among.shown, among.keyword);
}

std::string Demand(const rule::Bound& bound, const json::Value&) {
  const char* inclusive = bound.is_upper ? "at most" : "at least";
  const char* exclusive = bound.is_upper ? "less than" : "more than";
  return fmt::format("must be {} {} ({})", bound.is_exclusive ? exclusive : inclusive,
                     json::FormatNumber(bound.limit), bound.keyword);
}

std::string Demand(const rule::MultipleOf& multiple, const json::Value&) {
  return fmt::format("must be a multiple of {} (multipleOf)", json::FormatNumber(multiple.divisor));
}

std::string Demand(const rule::Size& size, const json::Value&) {
  constexpr std::string_view kUnits[] = {"character", "item", "member"};
  return fmt::format("must have at {} {} {}{} ({})", size.is_upper ? "most" : "least", size.limit,
                     kUnits[size.unit], size.limit == 1 ? "" : "s", size.keyword);
}

std::string Demand(const rule::Matches& matches, const json::Value&) {
  return fmt::format("must match the pattern {}", Quote(matches.pattern->source()));
}

std::string Demand(const rule::UniqueItems&, const json::Value&) {
  return "must not have the same item twice (uniqueItems)";
}

std::string Demand(const rule::Required& required, const json::Value& value) {
  const auto missing = std::ranges::find_if(
      required.names, [&](std::string_view name) { return value.Find(name) == nullptr; });
  return fmt::format("lacks the required member {}{}", Quote(*missing),
                     required.trigger ? ", which goes with " + Quote(*required.trigger) : "");
}

}  // namespace

bool Holds(const Assertion& assertion, const json::Value& value, Budget& budget) {
  const auto test = [&](const auto& rule) { return Test(rule, value, budget); };
  return budget.Spend(1) && std::visit(test, assertion);
}

std::string Explain(const Assertion& assertion, const json::Value& value) {
  return std::visit([&](const auto& rule) { return Demand(rule, value); }, assertion);
}

}  // namespace vtr::jsonschema
