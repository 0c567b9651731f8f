#include "sandbox/registry/decimal.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "lib/base/text.h"

namespace vtr::sandbox::vpr {
namespace {

__int128 ScaledUnits(__int128 units, __int128 factor, __int128 divisor) {
  using Wide = boost::multiprecision::int256_t;
  static const Wide most = pow(Wide(10), 38);
  return static_cast<__int128>(std::min<Wide>(Wide(units) * factor / divisor, most));
}

}  // namespace

std::optional<Decimal> Decimal::Parse(std::string_view text, size_t places) {
  const std::vector<std::string_view> parts = Split(text, '.');
  const auto is_digits = [](std::string_view part) {
    return !part.empty() && part.size() <= 18 && std::ranges::all_of(part, IsDigit);
  };
  if (parts.size() > 2 || !std::ranges::all_of(parts, is_digits)) return std::nullopt;
  std::string fraction(parts.size() == 2 ? parts[1] : "");
  if (fraction.size() > places) return std::nullopt;
  fraction.resize(18, '0');
  return FromUnits(*ParseInt(parts[0]) * kOne + *ParseInt(fraction));
}

int64_t Decimal::Floor() const {
  return static_cast<int64_t>(std::min<__int128>(units_ / kOne, int64_t{1} << 62));
}

double Decimal::ToDouble() const { return std::stod(ToString()); }

std::string Decimal::ToString() const {
  std::string text = fmt::format("{}.{:018}", units_ / kOne, units_ % kOne);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

Decimal Decimal::operator*(Decimal other) const {
  return FromUnits(ScaledUnits(units_, other.units_, kOne));
}

Decimal Decimal::operator/(Decimal divisor) const {
  return FromUnits(ScaledUnits(units_, kOne, divisor.units_));
}

}  // namespace vtr::sandbox::vpr
