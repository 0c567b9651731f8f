#include "tests/monitoring/page.h"

#include <algorithm>
#include <fstream>

#include "tests/harness/program.h"

namespace vtr::test {
namespace {

std::string NameOfSeries(const std::string& series) { return series.substr(0, series.find('{')); }

}  // namespace

MetricsPage::MetricsPage(std::string text) : text_(std::move(text)) {
  for (const std::string_view line : Split(text_, '\n')) {
    if (line.empty() || line.starts_with('#')) continue;
    const size_t space = line.rfind(' ');
    samples_[std::string(line.substr(0, space))] = std::stod(std::string(line.substr(space + 1)));
  }
}

MetricsPage MetricsPage::Of(Api& service) {
  const Reply reply = service.Get("/metrics");
  return MetricsPage(reply.status == 200 ? reply.body.string() : "");
}

std::optional<double> MetricsPage::operator[](const std::string& series) const {
  const auto found = samples_.find(series);
  return found == samples_.end() ? std::nullopt : std::optional(found->second);
}

double MetricsPage::Sum(std::string_view name,
                        std::initializer_list<std::string_view> parts) const {
  double sum = 0;
  for (const auto& [series, value] : samples_) {
    const auto is_in = [&](std::string_view part) { return series.find(part) != series.npos; };
    if (NameOfSeries(series) == name && std::ranges::all_of(parts, is_in)) sum += value;
  }
  return sum;
}

std::set<std::string> MetricsPage::names() const {
  std::set<std::string> names;
  for (const auto& [series, value] : samples_) names.insert(NameOfSeries(series));
  return names;
}

bool PromtoolAccepts(const std::vector<std::string>& arguments, const std::string& input) {
  const Scratch folder;
  std::ofstream(folder.Path("input")) << input;
  std::vector<std::string> argv = {"sh", "-c", R"(promtool "$@" <"$0")", folder.Path("input")};
  argv.insert(argv.end(), arguments.begin(), arguments.end());
  const Transcript output;
  const bool accepted = Program(argv, {}, output).Wait() == 0;
  if (!accepted) std::cout << output.text();
  return accepted;
}

}  // namespace vtr::test
