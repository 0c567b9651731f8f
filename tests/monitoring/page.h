#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "tests/harness/api.h"

namespace vtr::test {

// What /metrics gave.
class MetricsPage {
 public:
  explicit MetricsPage(std::string text);
  // Empty while nothing answers.
  static MetricsPage Of(Api& service);

  const std::string& text() const { return text_; }

  // A series as it is written, as in `vtr_fetches_total{outcome="ok"}`.
  std::optional<double> operator[](const std::string& series) const;
  // Over the series of one name whose labels hold each of `parts`.
  double Sum(std::string_view name, std::initializer_list<std::string_view> parts = {}) const;

  // With those of a histogram's series, such as NAME_bucket.
  std::set<std::string> names() const;

 private:
  std::string text_;
  std::map<std::string, double> samples_;
};

// Runs promtool, and says whether it succeeded. If not, its output is shown.
bool PromtoolAccepts(const std::vector<std::string>& arguments, const std::string& input = "");

}  // namespace vtr::test
