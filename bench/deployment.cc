#include "bench/deployment.h"

#include "bench/report.h"
#include "tests/harness/process_tree.h"

namespace vtr::bench {
namespace {

using test::Must;

// With that of the children which it has waited for. Zero for a process that has gone.
absl::Duration ProcessorTimeOf(pid_t id) {
  const Result<std::string> stat = ReadFile(fmt::format("/proc/{}/stat", id));
  if (!stat.ok()) return {};
  const auto fields = Split(std::string_view(*stat).substr(stat->rfind(')')), ' ');
  int64_t ticks = 0;
  for (size_t i = 12; i < 16; ++i) ticks += ParseInt(fields.at(i)).value();
  return absl::Seconds(ticks) / sysconf(_SC_CLK_TCK);
}

}  // namespace

Deployment::Deployment(sandbox::Network& network, const std::string& folder)
    : network_(network),
      postgres_(Must(supervisor::PrivatePostgres::Start(folder))),
      database_(postgres_->url(), "bench", absl::Hours(1)),
      postmaster_(std::stoi(Must(ReadFile(folder + "/postgres/data/postmaster.pid")))) {}

void Deployment::Launch(Service service) {
  const test::Environment settings = {
      {"DATABASE_URL", postgres_->url()},
      {"PORT", port().number()},
      {"GRPC_PORT", grpc_port_.number()},
      {"METRICS_PORT", service == Service::kGateway ? "0" : monitors_[service].port().number()},
      // Nothing falls due until the benchmark winds the clocks.
      {"CACHE_TTL", "1d"},
      {"TRUST_TTL", "1d"},
      {"FETCH_TLS_GROUPS", config::ReadEnvironment()["FETCH_TLS_GROUPS"]}};
  running_.try_emplace(service, std::vector<std::string>{VTR_PROGRAM, test::CommandOf(service)},
                       test::With(network_.Settings(), settings), transcript_);
}

void Deployment::AwaitSync() {
  // Often enough for a hundredth of the wait, and seldom enough to cost little.
  for (const absl::Time start = absl::Now(); !test::HasEveryBlock(*this, network_);) {
    for (auto& [service, program] : running_) program.CheckRunning();
    absl::SleepFor(
        std::clamp((absl::Now() - start) / 100, absl::Milliseconds(1), absl::Seconds(1)));
  }
}

absl::Duration Deployment::TimeBlock() {
  const absl::Time start = absl::Now();
  network_.Commit();
  AwaitSync();
  return absl::Now() - start;
}

json::Value Deployment::Ask(const std::string& query, const json::Object& variables) {
  const test::Reply reply =
      Post("/graphql", json::Object{{"query", query}, {"variables", variables}});
  if (reply.status != 200 || !reply.body["errors"].is_null()) {
    throw std::runtime_error(fmt::format("{} gave {}", query, json::Write(reply.body)));
  }
  return reply.body["data"];
}

double Deployment::Metric(Service service, std::string_view prefix) {
  const test::Reply reply = monitors_.at(service).Get("/metrics");
  std::optional<double> sum;
  for (const std::string_view line : Split(reply.body.string(), '\n')) {
    if (!line.starts_with(prefix)) continue;
    sum = sum.value_or(0) + std::stod(std::string(line.substr(line.rfind(' '))));
  }
  Require(sum.has_value(), fmt::format("there is a metric {}", prefix));
  return *sum;
}

int64_t Deployment::Number(const std::string& sql) {
  return Must(database_.QueryOnce(sql, {}, {})).Get<int64_t>(0, 0);
}

absl::Duration Deployment::ProcessorTime(Service service) const {
  return ProcessorTimeOf(running_.at(service).id());
}

absl::Duration Deployment::DatabaseProcessorTime() const {
  absl::Duration total = ProcessorTimeOf(postmaster_);
  for (const auto& [id, command] : test::DescendantsOf(postmaster_)) total += ProcessorTimeOf(id);
  return total;
}

double Deployment::PeakMegabytes(Service service) const {
  const std::string status =
      Must(ReadFile(fmt::format("/proc/{}/status", running_.at(service).id())));
  constexpr std::string_view kLabel = "VmHWM:";
  return std::stod(status.substr(status.find(kLabel) + kLabel.size())) / 1024;
}

}  // namespace vtr::bench
