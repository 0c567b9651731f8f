#pragma once

#include <prometheus/metric_family.h>

#include <vector>

namespace vtr::metrics {

// vtr_build_info, and this process's use of the machine under the names that every Prometheus
// client gives it. What /proc does not tell is left out. Private to this folder.
std::vector<prometheus::MetricFamily> DescribeProcess();

}  // namespace vtr::metrics
