#include "sandbox/indexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>
#include <vector>

#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "sandbox/indexer_api.h"

namespace vtr::sandbox {
namespace {

json::Object V4Frame(std::string_view type, Height height) {
  json::Object frame = {{"type", type}, {"block", height}, {"blockTime", FormatSeconds(Now())}};
  if (type == "block") frame.Append("events", json::Array{});
  return frame;
}

}  // namespace

struct Indexer::State {
  Height Tip() const { return std::min(ledger.height(), limit.load()); }
  Distortion CurrentDistortion();
  void Handle(const http::Request& request, http::Responder respond);
  http::WebSocketHandler SocketHandler();
  void Subscribe(const std::shared_ptr<http::WebSocket>& socket, const json::Object& greeting);
  void Announce(Height height);

  Ledger& ledger;
  std::atomic<Height> limit = INT64_MAX;
  std::atomic<int64_t> requests = 0;
  std::atomic<int64_t> unpinned_requests = 0;
  std::mutex mutex;
  std::vector<std::shared_ptr<http::WebSocket>> subscribers;
  Distortion distortion;
  std::mutex control_mutex;
  std::function<http::Response(const http::Request&)> control;
  Faults faults;
  Outbox outbox;
  // Last, so that its handlers end before anything that they use.
  std::unique_ptr<http::Server> server;
};

Distortion Indexer::State::CurrentDistortion() {
  const std::lock_guard lock(mutex);
  return distortion;
}

void Indexer::State::Handle(const http::Request& request, http::Responder respond) {
  if (request.path.starts_with("/sandbox/")) {
    const std::lock_guard lock(control_mutex);
    if (control) return respond(control(request));
  }
  ++requests;
  const std::string_view own_routes = ledger.is_v4() ? "/v4/indexer/" : "/verana/indexer/";
  const bool is_probe = request.path.starts_with(ledger.is_v4() ? "/verana/" : "/v4/");
  if (!request.path.starts_with(own_routes) && !is_probe && !request.header("At-Block-Height")) {
    ++unpinned_requests;
  }
  http::Response response =
      request.path == (ledger.is_v4() ? "/v4/indexer/subscribe" : "/verana/indexer/v1/events")
          ? http::AcceptWebSocket(SocketHandler())
          : AnswerAsIndexer(ledger, Tip(), request, CurrentDistortion());
  outbox.Send(faults.Take(request.path), std::move(response), std::move(respond));
}

http::WebSocketHandler Indexer::State::SocketHandler() {
  http::WebSocketHandler handler{.max_message_bytes = 1024};
  if (!ledger.is_v4()) {
    handler.on_open = [this](const auto& socket) {
      Subscribe(socket, {{"type", "connected"},
                         {"message", "Hello from the sandbox"},
                         {"indexerStatus", "running"},
                         {"crawlingStatus", "active"},
                         {"block_height", Tip()},
                         {"timestamp", FormatSeconds(Now())}});
    };
    return handler;
  }
  handler.on_open = [this](const auto& socket) {
    socket->Send(json::Write(V4Frame("ready", Tip())));
  };
  handler.on_message = [this](const auto& socket, const std::string& text) {
    const Result<json::Value> message = json::Parse(text);
    if (!message.ok() || (*message)["action"] != "subscribe")
      return socket->Close(1008, "unknown action");
    Subscribe(socket, V4Frame("subscribed", Tip()));
  };
  return handler;
}

void Indexer::State::Subscribe(const std::shared_ptr<http::WebSocket>& socket,
                               const json::Object& greeting) {
  const std::lock_guard lock(mutex);
  socket->Send(json::Write(greeting));
  subscribers.push_back(socket);
}

void Indexer::State::Announce(Height height) {
  const Height tip = std::min(height, limit.load());
  const std::string frame = ledger.is_v4() ? json::Write(V4Frame("block", tip)) : BlockIndexed(tip);
  const std::lock_guard lock(mutex);
  std::erase_if(subscribers, [&](const auto& socket) {
    // The real v1 server says everything twice.
    if (!ledger.is_v4()) socket->Send(frame);
    return !socket->Send(frame);
  });
}

Result<std::unique_ptr<Indexer>> Indexer::Start(Ledger& ledger, uint16_t port, std::string host) {
  std::unique_ptr<State> owned(new State{.ledger = ledger});
  State* state = owned.get();
  ASSIGN_OR_RETURN(state->server, http::Server::Start({.host = std::move(host), .port = port},
                                                      [state](const http::Request& request,
                                                              http::Responder respond) {
                                                        state->Handle(request, std::move(respond));
                                                      }));
  ledger.OnCommit(state, [state](Height height) { state->Announce(height); });
  return std::unique_ptr<Indexer>(new Indexer(std::move(owned)));
}

Indexer::Indexer(std::unique_ptr<State> state) : state_(std::move(state)) {}
Indexer::~Indexer() { state_->ledger.OnCommit(state_.get(), nullptr); }

std::string Indexer::url() const {
  return fmt::format("http://127.0.0.1:{}", state_->server->port());
}

void Indexer::Mount(std::function<http::Response(const http::Request&)> control) {
  const std::lock_guard lock(state_->control_mutex);
  state_->control = std::move(control);
}

Faults& Indexer::faults() { return state_->faults; }

void Indexer::LimitHeight(std::optional<Height> height) {
  state_->limit = height.value_or(INT64_MAX);
  state_->Announce(state_->Tip());
}

void Indexer::Distort(Distortion distortion) {
  const std::lock_guard lock(state_->mutex);
  state_->distortion = std::move(distortion);
}

int64_t Indexer::requests() const { return state_->requests; }
int64_t Indexer::unpinned_requests() const { return state_->unpinned_requests; }

}  // namespace vtr::sandbox
