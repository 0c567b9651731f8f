#pragma once

#include <cstddef>

#include "lib/base/effort.h"
#include "lib/base/result.h"

namespace vtr::jsonld {

// What one document may cost, in bytes allocated or scanned. Nothing is ever paid back, so this
// bounds time as well as memory. A short document can cost a lot: each use of a long @vocab makes a
// long IRI, and each combination of scoped contexts makes a new table of terms.
class Budget {
 public:
  Budget() = default;
  Budget(const Budget&) = delete;
  ~Budget() { EffortMeter::Note(spent_, size_t{1} << 20, kMebibytes << 20); }

  Status Spend(size_t bytes) {
    spent_ += bytes;
    if (spent_ <= kMebibytes << 20) return {};
    return Fail(Code::kLimitExceeded, "the JSON-LD document takes more than {} MiB to process",
                kMebibytes);
  }

  size_t spent() const { return spent_; }

 private:
  static constexpr size_t kMebibytes = 64;

  size_t spent_ = 0;
};

}  // namespace vtr::jsonld
