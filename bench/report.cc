#include "bench/report.h"

#include <absl/time/clock.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace vtr::bench {
namespace {

std::string Rounded(double value) {
  return value >= 100 || value == std::floor(value) ? fmt::format("{:.0f}", value)
                                                    : fmt::format("{:.3g}", value);
}

}  // namespace

void Report::Add(const std::string& figure, double value) {
  auto row = std::ranges::find(rows_, figure, &Row::figure);
  if (row == rows_.end()) row = rows_.insert(row, {figure});
  row->by_column[headings_.size() - 1] = value;
  fmt::print(stderr, "{}: {}: {}\n", headings_.back(), figure, Rounded(value));
}

void Report::Add(const std::string& figure, absl::Duration time) {
  Add(figure + ", ms", absl::ToDoubleMilliseconds(time));
}

std::string Report::Table() const {
  const bool compares = headings_.size() > 1;
  std::string table = "| Figure |";
  for (const std::string& heading : headings_) table += fmt::format(" {} |", heading);
  table += compares ? " Growth |\n|---|---:|" : "\n|---|";
  for (size_t i = 0; i < headings_.size(); ++i) table += "---:|";
  for (const auto& [figure, values] : rows_) {
    table += fmt::format("\n| {} |", figure);
    for (size_t i = 0; i < headings_.size(); ++i) {
      table += values.contains(i) ? fmt::format(" {} |", Rounded(values.at(i))) : " |";
    }
    if (!compares) continue;
    const bool has_ratio = values.contains(0) && values.contains(1) && values.at(0) > 0;
    table += has_ratio ? fmt::format(" {:.2f}× |", values.at(1) / values.at(0)) : " |";
  }
  return table + "\n";
}

void Timings::Time(const std::function<void()>& action) {
  const absl::Time start = absl::Now();
  action();
  Add(absl::Now() - start);
}

absl::Duration Timings::Percentile(size_t percent) const {
  std::vector<absl::Duration> sorted = times_;
  std::ranges::sort(sorted);
  return sorted.at((sorted.size() * percent + 99) / 100 - 1);
}

void Require(bool holds, std::string_view what) {
  if (!holds) throw std::runtime_error(fmt::format("it is not so that {}", what));
}

}  // namespace vtr::bench
