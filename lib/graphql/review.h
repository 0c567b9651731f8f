#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/graphql/error.h"
#include "lib/graphql/request_limits.h"

namespace vtr::graphql {

// What has been found wrong with one request, and how much work it has taken so far.
class Review {
 public:
  explicit Review(const Limits& limits) : limits_(limits) {}

  const Limits& limits() const { return limits_; }
  bool ok() const { return errors_.empty(); }
  const RequestErrors& errors() const { return errors_; }

  void Add(RequestError error);

  // `rule` is a section of the specification.
  template <typename... Args>
  void Violation(std::string_view rule, std::vector<Location> locations,
                 fmt::format_string<Args...> format, Args&&... args) {
    if (closed_) return;
    Add({kValidationFailed, fmt::format(format, std::forward<Args>(args)...), std::move(locations),
         rule});
  }

  // Closes the review with this as its only error. `what` names the limit.
  void Exceed(std::string_view what, uint64_t limit, std::vector<Location> locations = {});

  // These are false once the review is closed, by a limit or by too many errors: stop working.
  bool Step(size_t count = 1);
  bool CountInput(size_t values);

 private:
  const Limits& limits_;
  RequestErrors errors_;
  bool closed_ = false;
  size_t steps_ = 0;
  size_t input_values_ = 0;
};

}  // namespace vtr::graphql
