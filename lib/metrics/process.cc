#include "lib/metrics/process.h"

#include <absl/time/clock.h>
#include <sys/resource.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <optional>

namespace vtr::metrics {
namespace {

using prometheus::MetricFamily;
using prometheus::MetricType;

const absl::Time kStartTime = absl::Now();

MetricFamily Reading(const char* name, const char* help, double value,
                     MetricType type = MetricType::Gauge) {
  return {name, help, type, {{.counter = {value}, .gauge = {value}}}};
}

double CpuSeconds() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return absl::ToDoubleSeconds(absl::DurationFromTimeval(usage.ru_utime) +
                               absl::DurationFromTimeval(usage.ru_stime));
}

std::optional<double> ResidentBytes() {
  double mapped_pages = 0;
  double resident_pages = 0;
  if (!(std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages)) return std::nullopt;
  return resident_pages * getpagesize();
}

std::optional<double> OpenFiles() {
  std::error_code error;
  double count = 0;
  for (std::filesystem::directory_iterator file("/proc/self/fd", error);
       !error && file != std::filesystem::directory_iterator(); file.increment(error)) {
    ++count;
  }
  return error ? std::nullopt : std::optional(count);
}

}  // namespace

std::vector<MetricFamily> DescribeProcess() {
  std::vector<MetricFamily> families = {
      Reading("vtr_build_info", "Always 1; the label gives the program's version.", 1),
      Reading("process_start_time_seconds", "When the process started, in Unix time.",
              absl::ToDoubleSeconds(kStartTime - absl::UnixEpoch())),
      Reading("process_cpu_seconds_total", "User and system CPU time spent.", CpuSeconds(),
              MetricType::Counter)};
  families[0].metric[0].label = {{"version", VTR_VERSION}};
  if (const auto bytes = ResidentBytes()) {
    families.push_back(Reading("process_resident_memory_bytes", "Resident memory.", *bytes));
  }
  if (const auto count = OpenFiles()) {
    families.push_back(Reading("process_open_fds", "Open files and sockets.", *count));
  }
  if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0) {
    families.push_back(Reading("process_max_fds", "The limit on open files and sockets.",
                               static_cast<double>(limit.rlim_cur)));
  }
  return families;
}

}  // namespace vtr::metrics
