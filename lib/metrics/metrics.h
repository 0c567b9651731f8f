#pragma once

#include <absl/time/time.h>

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace prometheus {
class Counter;
class Histogram;
}  // namespace prometheus

// The process's Prometheus metrics. Safe from any thread.
//
//   const metrics::Counter kFetches("vtr_fetches_total", "Finished fetches.", {"outcome"});
//   kFetches.With({"ok"}).Add();
//
// Declaring a metric shows nothing, so one program can hold those of every service. A series
// appears when it is first used. Start each series of a counter with Add(0): Prometheus sees no
// rise in one that is born at 1.
namespace vtr::metrics {

// One for each label name, in the same order. Series are kept for good, so the values must come
// from a small set and never from a stranger.
using LabelValues = std::initializer_list<std::string_view>;

// Only goes up. Its name ends in "_total".
class Counter {
 public:
  // Valid for as long as the process runs. A hot path can keep it and save the look-up.
  class Series {
   public:
    void Add(double amount = 1) const;

   private:
    friend Counter;
    explicit Series(prometheus::Counter& counter) : counter_(&counter) {}
    prometheus::Counter* counter_;
  };

  Counter(const std::string& name, const std::string& help, std::vector<std::string> labels = {});

  Series With(LabelValues values) const;
  void Add(double amount = 1) const { With({}).Add(amount); }

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

// Says how things stand now.
class Gauge {
  struct State;

 public:
  // Stays valid after Clear, and setting it shows it again.
  class Series {
   public:
    void Set(double value) const;
    void Add(double amount) const;

   private:
    friend Gauge;
    Series(std::shared_ptr<const State> state, LabelValues values)
        : state_(std::move(state)), values_(values.begin(), values.end()) {}
    std::shared_ptr<const State> state_;
    std::vector<std::string> values_;
  };

  Gauge(const std::string& name, const std::string& help, std::vector<std::string> labels = {});

  Series With(LabelValues values) const { return {state_, values}; }
  void Set(double value) const { With({}).Set(value); }
  void Add(double amount) const { With({}).Add(amount); }

  // Drops every series, for when this process no longer knows.
  void Clear() const;

 private:
  std::shared_ptr<const State> state_;
};

// Counts durations, in buckets from 1 ms to 5 minutes. Its name ends in "_seconds".
class Histogram {
 public:
  // Valid for as long as the process runs. A hot path can keep it and save the look-up.
  class Series {
   public:
    void Observe(absl::Duration elapsed) const;

   private:
    friend Histogram;
    explicit Series(prometheus::Histogram& histogram) : histogram_(&histogram) {}
    prometheus::Histogram* histogram_;
  };

  Histogram(const std::string& name, const std::string& help, std::vector<std::string> labels = {});

  Series With(LabelValues values) const;
  void Observe(absl::Duration elapsed) const { With({}).Observe(elapsed); }

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

inline constexpr char kContentType[] = "text/plain; version=0.0.4; charset=utf-8";

// Every series in Prometheus's text format, with vtr_build_info and the usual process_* metrics.
std::string Render();

}  // namespace vtr::metrics
