#pragma once

#include <absl/time/time.h>

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace vtr::bench {

// A table of figures, with a column for each size of network.
class Report {
 public:
  void StartColumn(std::string heading) { headings_.push_back(std::move(heading)); }
  // Also shows it on standard error, since a run is long.
  void Add(const std::string& figure, double value);
  void Add(const std::string& figure, absl::Duration time);

  // Markdown. With several columns, a last one holds the second as a multiple of the first.
  std::string Table() const;

 private:
  struct Row {
    std::string figure;
    std::map<size_t, double> by_column;
  };

  std::vector<std::string> headings_;
  std::vector<Row> rows_;
};

class Timings {
 public:
  void Add(absl::Duration time) { times_.push_back(time); }
  void Time(const std::function<void()>& action);
  // The least time that `percent` of them keep within.
  absl::Duration Percentile(size_t percent) const;

 private:
  std::vector<absl::Duration> times_;
};

// A figure is worth nothing if the work behind it went wrong, so this throws.
void Require(bool holds, std::string_view what);

}  // namespace vtr::bench
