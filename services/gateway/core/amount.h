#pragma once

#include <cstdint>
#include <string>

namespace vtr::gateway {

// An exact amount, in millionths. It holds any sum of ledger amounts, and saturates if a product
// does not fit.
class Amount {
 public:
  Amount() = default;
  // `whole` units, less a discount from 0 to 1.
  explicit Amount(int64_t whole, double discount = 0);

  bool is_zero() const { return millionths_ == 0; }
  Amount& operator+=(Amount other);
  // At `price` each, rounded down to whole units as the chain does.
  Amount Times(double price) const;
  // The same at a price of rate / 10^scale, where `rate` is decimal digits.
  Amount Times(std::string_view rate, int64_t scale) const;

  // As in "7.5tu".
  std::string Format(std::string_view unit) const;

  auto operator<=>(const Amount&) const = default;

 private:
  unsigned __int128 millionths_ = 0;
};

}  // namespace vtr::gateway
