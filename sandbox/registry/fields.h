#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/json/value.h"
#include "sandbox/registry/decimal.h"

namespace vtr::sandbox::vpr {

struct Refusal {
  // The specification's requirement, as in "MOD-TR-MSG-1-2-1". Empty when none is at stake.
  std::string rule;
  std::string message;
  // The field that is at fault, if one is.
  std::string field;
};

template <typename T>
using Ruling = Result<T, Refusal>;
using Check = Ruling<std::monostate>;

// Of a fee in trust units, and of a parameter.
inline constexpr int64_t kLargestPrice = 1'000'000'000'000;

// As in "90s", "15m", "2h", "30d" or "1y". A year is 365 days here, and a hundred are the most.
std::optional<absl::Duration> ParseSpan(std::string_view text);

// Reads the fields of a message. A name that ends in "?" is optional, and reads as empty, zero or
// nothing when it is absent. The first fault is kept for Finish, so that reading needs no checks.
// Numbers and flags may be given as text.
class Fields {
 public:
  // Times such as "+30d" are counted from `now`.
  Fields(const json::Object& values, absl::Time now) : values_(values), now_(now) {}

  bool Has(std::string_view name) { return Find(fmt::format("{}?", name)) != nullptr; }

  // Null when absent.
  const json::Value& Any(std::string_view name);
  const json::Object& Object(std::string_view name);
  std::string Text(std::string_view name);
  std::string Did(std::string_view name);
  std::string Account(std::string_view name);
  std::string Uri(std::string_view name);
  std::string Language(std::string_view name);
  std::string Country(std::string_view name);
  std::string Sri(std::string_view name);
  std::string Uuid(std::string_view name);
  // One of `choices` as that spells it, whatever the letter case.
  std::string Choice(std::string_view name, const std::vector<std::string>& choices);
  bool Flag(std::string_view name, bool otherwise = false);
  int64_t Number(std::string_view name, int64_t least, int64_t most, int64_t otherwise = 0);
  int64_t Id(std::string_view name) { return Number(name, 1, INT64_MAX); }
  // With at most six decimals.
  Decimal Fraction(std::string_view name, Decimal least = {}, Decimal most = Decimal(1));
  OptionalTime Time(std::string_view name);

  // `expected` completes "NAME must be".
  void Complain(std::string_view name, std::string_view expected);
  // A field that nobody asked for, or else the first fault.
  Check Finish() const;

 private:
  const json::Value* Find(std::string_view name);
  std::string Spelling(std::string_view name);
  std::string TextThat(std::string_view name, bool (*fits)(std::string_view),
                       std::string_view expected);

  const json::Object& values_;
  const absl::Time now_;
  std::vector<std::string> known_;
  Check first_fault_;
};

// Whether two names of a message or a step are the same, letter case and dashes aside.
bool IsSameName(std::string_view one, std::string_view other);

bool IsAddress(std::string_view text);

}  // namespace vtr::sandbox::vpr
