#pragma once

#include <gmock/gmock.h>

#include <atomic>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "lib/base/text.h"
#include "lib/http/server.h"
#include "lib/indexer/endpoint.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::indexer {

// Serves a real Indexer's recorded replies on loopback, each with its status and its height.
class Recording {
 public:
  // `version` is "v1" or "v4".
  explicit Recording(std::string_view version)
      : folder_(fmt::format("indexer/recorded-{}/", version)) {}

  std::string Text(const std::string& name) const {
    return test::SharedText(folder_ + name + ".json");
  }
  json::Value Json(const std::string& name) const { return test::Json(Text(name)); }

  // Answers the path under which the reply was recorded, whatever the query.
  void Play(const std::string& name) {
    const json::Value entry = EntryOf(name);
    Play(name, std::string(Split(entry["path"].string(), '?')[0]));
  }
  void Play(const std::string& name, const std::string& path) {
    const json::Value entry = EntryOf(name);
    Put(path, {.status = static_cast<int>(entry["status"].integer().value()),
               .headers = {{"X-Height", entry["response_headers"]["x-height"].string()}},
               .body = Text(name)});
  }
  // For what was not recorded.
  void Put(const std::string& path, http::Response reply) {
    const std::lock_guard lock(mutex_);
    replies_[path] = std::move(reply);
  }

  std::string url() const { return fmt::format("http://127.0.0.1:{}", server_->port()); }
  Endpoint endpoint() {
    return test::Must(Endpoint::Create(url(), *client_, absl::Seconds(10), {}));
  }

  // Gives the recorded frames to a subscription.
  struct Hearing final : http::WebSocket {
    bool Send(std::string text) override {
      sent.push_back(std::move(text));
      return true;
    }
    void Close(uint16_t /*code*/, std::string /*reason*/) override {}
    void CloseNow(uint16_t /*code*/, std::string /*reason*/) override {}
    size_t queued_bytes() override { return 0; }
    void Post(std::function<void()> task) override { task(); }

    std::vector<std::string> sent;
    // How many wake-ups there had been after each frame.
    std::vector<int> wakes;
  };
  std::shared_ptr<Hearing> Broadcast(const Dialect& dialect) const {
    auto hearing = std::make_shared<Hearing>();
    int wakes = 0;
    const Subscription subscription = dialect.Subscribe([&] { ++wakes; });
    const std::string frames = test::SharedText(folder_ + "websocket.jsonl");
    for (const std::string_view frame : Split(frames, '\n')) {
      if (frame.empty()) continue;
      subscription.handler.on_message(hearing, std::string(frame));
      hearing->wakes.push_back(wakes);
    }
    return hearing;
  }

 private:
  json::Value EntryOf(const std::string& name) const {
    const json::Value index = Json("index");
    for (const json::Value& entry : index.array()) {
      if (entry["body_file"].string() == name + ".json") return entry;
    }
    throw std::invalid_argument(name + " was not recorded");
  }

  http::Response Answer(const http::Request& request) {
    const std::lock_guard lock(mutex_);
    const auto reply = replies_.find(request.path);
    if (reply != replies_.end()) return reply->second;
    return {.status = 404, .body = R"({"error": "Not found", "code": 404})"};
  }

  const std::string folder_;
  std::mutex mutex_;
  std::map<std::string, http::Response> replies_;
  const std::unique_ptr<http::Client> client_ =
      test::Must(http::Client::Create({.https_only = false, .guard_addresses = false}));
  const std::unique_ptr<http::Server> server_ = test::Must(http::Server::Start(
      {}, [this](const http::Request& request, const auto& respond) { respond(Answer(request)); }));
};

inline auto Names(Kind kind, const std::string& key, bool statistics_only = false) {
  return testing::FieldsAre(kind, key, statistics_only, testing::_);
}

}  // namespace vtr::indexer
