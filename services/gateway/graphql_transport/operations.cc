#include "services/gateway/graphql_transport/operations.h"

#include <algorithm>
#include <stop_token>

#include "lib/json/write.h"

namespace vtr::gateway::gql {
namespace {

constexpr size_t kMostOperations = 100;
// Events wait unwritten while this much is queued on the socket.
constexpr size_t kEnoughQueuedBytes = size_t{32} << 10;

}  // namespace

struct Operations::Running {
  Running(std::string id, Prepared prepared) : id(std::move(id)), prepared(std::move(prepared)) {}
  ~Running() { ended.request_stop(); }

  const std::string id;
  const Prepared prepared;
  std::stop_source ended;
  // Of a subscription: its place in the stream, and what is left of the batch in hand.
  std::unique_ptr<Watch> watch;
  std::deque<ChangeEvent> unsent;
};

template <typename T>
std::function<void(T)> Operations::CallbackTo(
    void (Operations::*take)(const std::shared_ptr<Running>&, T),
    const std::shared_ptr<Running>& operation) {
  return [this, take, socket = socket_, weak = std::weak_ptr(operation)](T result) {
    socket->Post([this, take, weak, result = std::move(result)]() mutable {
      // Only this object owns its operations, so while one lives it does too.
      if (const auto alive = weak.lock()) (this->*take)(alive, std::move(result));
    });
  };
}

bool Operations::HasSubscription() const {
  return std::ranges::any_of(running_,
                             [](const auto& entry) { return entry.second->watch != nullptr; });
}

void Operations::Start(const std::string& id, const Parameters& parameters) {
  if (running_.size() >= kMostOperations) {
    return EndWithError(id,
                        Fail(Code::kLimitExceeded, "a socket may run at most {} operations at once",
                             kMostOperations));
  }
  auto prepared = Prepare(parameters.query, parameters.operation_name, parameters.variables);
  if (!prepared.ok()) return Send("error", id, prepared.error()["errors"]);

  const auto operation = running_[id] = std::make_shared<Running>(id, *std::move(prepared));
  if (!operation->prepared.is_subscription()) {
    return Execute(core_, operation->prepared, parameters.min_height,
                   {.stop = operation->ended.get_token()},
                   CallbackTo(&Operations::TakeReply, operation));
  }
  if (const Status started = StartWatch(operation); !started.ok())
    EndWithError(id, started.error());
}

void Operations::TakeReply(const std::shared_ptr<Running>& query, Result<Reply> reply) {
  if (!reply.ok()) return EndWithError(query->id, reply.error());
  Send("next", query->id, std::move(reply->body));
  Send("complete", query->id);
  Cancel(query->id);
}

Status Operations::StartWatch(const std::shared_ptr<Running>& subscription) {
  ASSIGN_OR_RETURN(WatchRequest request, WatchRequestOf(subscription->prepared));
  ASSIGN_OR_RETURN(subscription->watch, Watch::Start(core_, std::move(request)));
  AskForEvents(subscription);
  return {};
}

void Operations::AskForEvents(const std::shared_ptr<Running>& subscription) {
  subscription->watch->Next(CallbackTo(&Operations::TakeEvents, subscription));
}

void Operations::TakeEvents(const std::shared_ptr<Running>& subscription,
                            Result<std::vector<ChangeEvent>> events) {
  if (!events.ok()) return EndWithError(subscription->id, events.error());
  std::ranges::move(*events, std::back_inserter(subscription->unsent));
  turns_.push_back(subscription);
  SendEvents();
}

void Operations::SendEvents() {
  while (!turns_.empty() && socket_->queued_bytes() < kEnoughQueuedBytes) {
    const std::shared_ptr<Running> subscription = turns_.front().lock();
    turns_.pop_front();
    if (!subscription) continue;
    ExecuteEvents(core_, subscription->prepared, {std::move(subscription->unsent.front())},
                  [&](std::vector<json::Value> responses) {
                    Send("next", subscription->id, std::move(responses.front()));
                  });
    subscription->unsent.pop_front();
    subscription->unsent.empty() ? AskForEvents(subscription) : turns_.push_back(subscription);
  }
}

void Operations::Send(std::string_view type, const std::string& id, json::Value payload) {
  json::Object message = {{"id", id}, {"type", type}};
  if (!payload.is_null()) message.Append("payload", std::move(payload));
  socket_->Send(json::Write(std::move(message)));
}

void Operations::EndWithError(const std::string& id, const Error& error) {
  Send("error", id, json::Array{ErrorEntry(error)});
  Cancel(id);
}

}  // namespace vtr::gateway::gql
