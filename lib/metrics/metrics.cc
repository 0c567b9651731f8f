#include "lib/metrics/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <algorithm>
#include <mutex>

#include "lib/base/text.h"
#include "lib/metrics/process.h"

namespace vtr::metrics {
namespace {

// Never destroyed, since other threads may count while the process exits.
prometheus::Registry& ProcessRegistry() {
  static auto* registry = new prometheus::Registry;
  return *registry;
}

// Keeps Gauge::Clear from deleting a series that another thread is setting.
std::mutex gauge_mutex;

template <typename Metric>
struct LabelledFamily {
  LabelledFamily(prometheus::detail::Builder<Metric> builder, const std::string& name,
                 const std::string& help, std::vector<std::string> labels)
      : family(builder.Name(name).Help(help).Register(ProcessRegistry())),
        names(std::move(labels)) {}

  // Makes the series if it is new. A value that is missing is empty.
  template <typename Values, typename... Options>
  Metric& Find(const Values& values, const Options&... options) const {
    prometheus::Labels labels;
    auto value = values.begin();
    for (const std::string& name : names) {
      // One byte that is not UTF-8 would make Prometheus refuse the whole page.
      labels[name] = value == values.end() ? "" : CleanUtf8(*value++);
    }
    return family.Add(labels, options...);
  }

  prometheus::Family<Metric>& family;
  const std::vector<std::string> names;
};

}  // namespace

struct Counter::State : LabelledFamily<prometheus::Counter> {
  using LabelledFamily::LabelledFamily;
};

Counter::Counter(const std::string& name, const std::string& help, std::vector<std::string> labels)
    : state_(std::make_shared<State>(prometheus::BuildCounter(), name, help, std::move(labels))) {}

Counter::Series Counter::With(LabelValues values) const { return Series(state_->Find(values)); }

void Counter::Series::Add(double amount) const { counter_->Increment(amount); }

struct Gauge::State : LabelledFamily<prometheus::Gauge> {
  using LabelledFamily::LabelledFamily;
};

Gauge::Gauge(const std::string& name, const std::string& help, std::vector<std::string> labels)
    : state_(std::make_shared<State>(prometheus::BuildGauge(), name, help, std::move(labels))) {}

void Gauge::Series::Set(double value) const {
  const std::lock_guard lock(gauge_mutex);
  state_->Find(values_).Set(value);
}

void Gauge::Series::Add(double amount) const {
  const std::lock_guard lock(gauge_mutex);
  prometheus::Gauge& gauge = state_->Find(values_);
  gauge.Set(gauge.Value() + amount);
}

void Gauge::Clear() const {
  const std::lock_guard lock(gauge_mutex);
  for (const prometheus::MetricFamily& collected : state_->family.Collect()) {
    for (const prometheus::ClientMetric& series : collected.metric) {
      prometheus::Labels labels;
      for (const auto& [name, value] : series.label) labels[name] = value;
      state_->family.Remove(&state_->family.Add(labels));
    }
  }
}

struct Histogram::State : LabelledFamily<prometheus::Histogram> {
  using LabelledFamily::LabelledFamily;
  const std::vector<double> bounds = {0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25,
                                      0.5,   1,      2.5,   5,    10,    30,   60,  300};
};

Histogram::Histogram(const std::string& name, const std::string& help,
                     std::vector<std::string> labels)
    : state_(std::make_shared<State>(prometheus::BuildHistogram(), name, help, std::move(labels))) {
}

Histogram::Series Histogram::With(LabelValues values) const {
  return Series(state_->Find(values, state_->bounds));
}

void Histogram::Series::Observe(absl::Duration elapsed) const {
  // A clock that was set back must not make the sum fall, which would read as a restart.
  histogram_->Observe(std::max(0.0, absl::ToDoubleSeconds(elapsed)));
}

std::string Render() {
  std::vector<prometheus::MetricFamily> families = DescribeProcess();
  {
    // A new gauge is not to be seen at 0 before it is set.
    const std::lock_guard lock(gauge_mutex);
    std::ranges::move(ProcessRegistry().Collect(), std::back_inserter(families));
  }
  std::erase_if(families, [](const auto& family) { return family.metric.empty(); });
  std::ranges::sort(families, {}, &prometheus::MetricFamily::name);
  for (prometheus::MetricFamily& family : families) {
    std::ranges::sort(family.metric,
                      [](const auto& a, const auto& b) { return a.label < b.label; });
  }
  return prometheus::TextSerializer().Serialize(families);
}

}  // namespace vtr::metrics
