#pragma once

#include <algorithm>
#include <cstddef>

namespace vtr {

// Libraries bound the work of each call, but a stranger can ask for thousands of calls that each
// stay just within the bound. So they also note unusual work here, for a caller to bound the sum.
//
// The unit is one call that reaches its limit. It counts steps, not time, so the same input always
// gives the same reading. A meter sees its own thread only.
class EffortMeter {
 public:
  // A call took `spent` steps of at most `limit`. Ordinary input takes less than `usual`.
  static void Note(size_t spent, size_t usual, size_t limit) {
    if (spent > usual) total_ += (std::min(spent, limit) - usual) * kUnit / (limit - usual);
  }
  // Counts work again that a cache has spared.
  static void Repeat(size_t reading) { total_ += reading; }

  static constexpr size_t kUnit = size_t{1} << 16;

  // Since this meter was made, in parts of kUnit.
  size_t reading() const { return total_ - start_; }

 private:
  static inline thread_local size_t total_ = 0;
  size_t start_ = total_;
};

}  // namespace vtr
