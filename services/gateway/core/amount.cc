#include "services/gateway/core/amount.h"

#include <fmt/format.h>

#include <algorithm>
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
  Amount product;
  const auto whole_price = static_cast<Wide>(std::clamp(price, 0.0, 0x1p63));
  if (__builtin_mul_overflow(millionths_, whole_price, &product.millionths_)) {
    product.millionths_ = kMostMillionths;
  }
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
