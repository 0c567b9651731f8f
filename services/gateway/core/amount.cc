#include "services/gateway/core/amount.h"

#include <fmt/format.h>

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <cmath>

namespace vtr::gateway {
namespace {

using Wide = unsigned __int128;

constexpr Wide kMillion = 1'000'000;
constexpr Wide kMostMillionths = ~Wide{0};

}  // namespace

Amount::Amount(int64_t whole, double discount)
    : millionths_(static_cast<Wide>(std::max<int64_t>(whole, 0)) *
                  static_cast<Wide>(std::llround((1 - std::clamp(discount, 0.0, 1.0)) * 1e6))) {}

Amount& Amount::operator+=(Amount other) {
  if (__builtin_add_overflow(millionths_, other.millionths_, &millionths_)) {
    millionths_ = kMostMillionths;
  }
  return *this;
}

Amount Amount::Times(double price) const {
  return Times(std::to_string(static_cast<uint64_t>(std::clamp(price, 0.0, 0x1p63))), 0);
}

Amount Amount::Times(std::string_view rate, int64_t scale) const {
  using Exact = boost::multiprecision::uint512_t;
  Exact exact = 0;
  for (const char digit : rate) exact = 10 * exact + (digit - '0');
  exact *= millionths_;
  for (int64_t i = 0; i < scale; ++i) exact /= 10;
  Amount product;
  product.millionths_ = static_cast<Wide>(std::min<Exact>(exact, kMostMillionths));
  product.millionths_ -= product.millionths_ % kMillion;
  return product;
}

std::string Amount::Format(std::string_view unit) const {
  std::string text = fmt::format("{}.{:06}", millionths_ / kMillion, millionths_ % kMillion);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text.append(unit);
}

}  // namespace vtr::gateway
