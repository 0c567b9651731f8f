#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace vtr::sandbox::vpr {

// A number with 18 decimals, as the chain's rates and shares are. Products and quotients are
// rounded down, and stop at 10^20 in place of overflowing.
class Decimal {
 public:
  Decimal() = default;
  explicit Decimal(int64_t whole) : units_(whole * kOne) {}

  // Digits, with at most `places` of them after a point.
  static std::optional<Decimal> Parse(std::string_view text, size_t places = 18);

  // At most 2^62, which nobody can pay.
  int64_t Floor() const;
  double ToDouble() const;
  std::string ToString() const;

  Decimal operator+(Decimal other) const { return FromUnits(units_ + other.units_); }
  Decimal operator-(Decimal other) const { return FromUnits(units_ - other.units_); }
  Decimal operator*(Decimal other) const;
  Decimal operator/(Decimal divisor) const;
  auto operator<=>(const Decimal&) const = default;

 private:
  static constexpr __int128 kOne = 1'000'000'000'000'000'000;

  static Decimal FromUnits(__int128 units) {
    Decimal decimal;
    decimal.units_ = units;
    return decimal;
  }

  __int128 units_ = 0;
};

// That share of an amount, rounded down.
inline int64_t PartOf(int64_t amount, Decimal rate) { return (Decimal(amount) * rate).Floor(); }

}  // namespace vtr::sandbox::vpr
