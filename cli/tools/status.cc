// `vtr status`, and the bar of the first sync.
#include <unistd.h>

#include <algorithm>

#include "cli/tools/server.h"
#include "cli/tools/tools.h"
#include "lib/base/stop.h"

namespace vtr::tools {
namespace {

constexpr std::string_view kProgressQuery = "{ status { ready progress { stage done total } } }";

std::string ProgressText(const json::Value& progress) {
  return fmt::format("{} of {} {}", Show(progress["done"]), Show(progress["total"]),
                     progress["stage"].string());
}

// One line of a terminal's standard error. It leaves the cursor at its start, so that a line of the
// log takes its place.
class Bar {
 public:
  ~Bar() {
    if (drawn_) fmt::print(stderr, "\x1b[K");
  }

  void Draw(const json::Value& progress) {
    constexpr int kWidth = 20;
    if (isatty(STDERR_FILENO) != 1) return;
    const double share = progress["done"].number() / std::max(1.0, progress["total"].number());
    const int filled = static_cast<int>(std::clamp(share, 0.0, 1.0) * kWidth);
    fmt::print(stderr, "\x1b[K[{}{}] {}\r", std::string(filled, '#'),
               std::string(kWidth - filled, '.'),
               progress.is_null() ? "waiting for the first sync" : Inert(ProgressText(progress)));
    drawn_ = true;
  }

 private:
  bool drawn_ = false;
};

// A gateway that does not answer yet is waited for too.
bool AwaitReady(const Server& server, bool draws_at_once, const std::stop_token& stop) {
  Bar bar;
  do {
    const json::Value status = [&] {
      const auto data = server.Query(kProgressQuery);
      return data.ok() ? (*data)["status"] : json::Value();
    }();
    if (status["ready"].is_true()) return true;
    draws_at_once |= !status["progress"].is_null();
    if (draws_at_once) bar.Draw(status["progress"]);
  } while (Sleep(absl::Milliseconds(250), stop));
  return false;
}

void ShowHealth(const Console& console, const Server& server, const json::Value& health) {
  console.Line(console.PaintStatus(health["status"].string()) + "  " + Inert(server.url()));
  console.Field("database", health["postgresConnected"].is_true() ? "connected" : "not connected");
  for (const json::Value& registry : health["registries"].array()) {
    const json::Value& height = registry["lastProcessedBlock"];
    const json::Value& tip = registry["indexerBlockHeight"];
    std::string state = height.is_null() ? "in its first sync" : "at block " + Show(height);
    if (!height.is_null() && tip.number() > height.number()) {
      state += fmt::format(", {} behind", tip.number() - height.number());
    }
    if (!registry["reachable"].is_true()) state += "; its Indexer does not answer";
    console.Field("registry", registry["id"].string() + " " + state);
  }
  if (!health["progress"].is_null()) console.Field("progress", ProgressText(health["progress"]));
  if (health["failingResources"].number() > 0) {
    console.Field("failing", Show(health["failingResources"]) + " URLs");
  }
}

}  // namespace

Result<Answer> ShowStatus(const Call& call) {
  ASSIGN_OR_RETURN(const Server server, Server::At(call.options.server, call.settings, call.stop));
  if (call.options.wait && !AwaitReady(server, /*draws_at_once=*/true, call.stop)) {
    return Fail(Code::kUnavailable, "stopped before {} was ready", server.url());
  }
  ASSIGN_OR_RETURN(json::Value health, server.Get("/v1/health"));
  // The health is worth showing even when these cannot be had.
  if (const auto data = server.Query(kProgressQuery); data.ok()) {
    health.Set("progress", (*data)["status"]["progress"]);
  }
  if (const auto failing = server.Get("/v1/trust/reattemptable-resources", {{"first", "1"}});
      failing.ok()) {
    health.Set("failingResources", (*failing)["totalCount"]);
  }
  if (call.console.wants_json()) {
    call.console.Json(health);
  } else {
    ShowHealth(call.console, server, health);
  }
  return health["status"].string() == "ok" ? Answer::kYes : Answer::kNo;
}

void DrawFirstSync(const config::Settings& settings, const std::stop_token& stop) {
  if (isatty(STDERR_FILENO) != 1 || settings.port == 0) return;
  if (const auto server = Server::At("", settings, stop); server.ok()) {
    AwaitReady(*server, /*draws_at_once=*/false, stop);
  }
}

}  // namespace vtr::tools
