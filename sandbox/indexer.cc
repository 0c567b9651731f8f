#include "sandbox/indexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>
#include <vector>

#include "lib/json/write.h"
#include "sandbox/indexer_api.h"

namespace vtr::sandbox {

struct Indexer::State {
  Height Tip() const { return std::min(ledger.height(), limit.load()); }
  Distortion CurrentDistortion();
  void Handle(const http::Request& request, http::Responder respond);
  void Subscribe(const std::shared_ptr<http::WebSocket>& socket);
  void Announce(Height height);

  Ledger& ledger;
  std::atomic<Height> limit = INT64_MAX;
  std::atomic<int64_t> requests = 0;
  std::atomic<int64_t> unpinned_requests = 0;
  std::mutex mutex;
  std::vector<std::shared_ptr<http::WebSocket>> subscribers;
  Distortion distortion;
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
  ++requests;
  if (!request.path.starts_with("/verana/indexer/") && !request.header("At-Block-Height")) {
    ++unpinned_requests;
  }
  http::Response response =
      request.path == "/verana/indexer/v1/events"
          ? http::AcceptWebSocket({.on_open = [this](const auto& socket) { Subscribe(socket); },
                                   .max_message_bytes = 1024})
          : AnswerAsIndexer(ledger, Tip(), request, CurrentDistortion());
  outbox.Send(faults.Take(request.path), std::move(response), std::move(respond));
}

void Indexer::State::Subscribe(const std::shared_ptr<http::WebSocket>& socket) {
  const json::Object greeting = {
      {"type", "connected"},        {"message", "Hello from the sandbox"},
      {"indexerStatus", "running"}, {"crawlingStatus", "active"},
      {"block_height", Tip()},      {"timestamp", FormatSeconds(Now())}};
  const std::lock_guard lock(mutex);
  socket->Send(json::Write(greeting));
  subscribers.push_back(socket);
}

void Indexer::State::Announce(Height height) {
  const std::string frame = BlockIndexed(std::min(height, limit.load()));
  const std::lock_guard lock(mutex);
  std::erase_if(subscribers, [&](const auto& socket) {
    // The real server says everything twice.
    socket->Send(frame);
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
