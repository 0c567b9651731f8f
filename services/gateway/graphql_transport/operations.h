#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>

#include "lib/http/websocket.h"
#include "services/gateway/graphql/api.h"
#include "services/gateway/graphql_transport/parameters.h"

namespace vtr::gateway::gql {

// The queries and subscriptions that are running on one WebSocket, by the client's ids. It sends
// their `next`, `error` and `complete` messages. For the socket's thread only; destroying it
// cancels them all.
class Operations {
 public:
  Operations(Core& core, std::shared_ptr<http::WebSocket> socket)
      : core_(core), socket_(std::move(socket)) {}

  bool Has(const std::string& id) const { return running_.contains(id); }
  bool HasSubscription() const;

  void Start(const std::string& id, const Parameters& parameters);
  // Nothing more is sent for the id, which is free again. It need not be running.
  void Cancel(const std::string& id) { running_.erase(id); }

  // Sends waiting events for as long as the socket has room. Call it when the socket has drained.
  void SendEvents();

 private:
  struct Running;

  Status StartWatch(const std::shared_ptr<Running>& subscription);
  void AskForEvents(const std::shared_ptr<Running>& subscription);
  void TakeEvents(const std::shared_ptr<Running>& subscription,
                  Result<std::vector<ChangeEvent>> events);
  void TakeReply(const std::shared_ptr<Running>& query, Result<Reply> reply);

  // A callback for any thread, which passes its result to `take` on the socket's, unless the
  // operation has ended by then.
  template <typename T>
  std::function<void(T)> CallbackTo(void (Operations::*take)(const std::shared_ptr<Running>&, T),
                                    const std::shared_ptr<Running>& operation);

  void Send(std::string_view type, const std::string& id, json::Value payload = {});
  void EndWithError(const std::string& id, const Error& error);

  Core& core_;
  const std::shared_ptr<http::WebSocket> socket_;
  std::map<std::string, std::shared_ptr<Running>> running_;
  // The subscriptions that hold events. They take turns, so one's backlog does not delay the rest.
  std::deque<std::weak_ptr<Running>> turns_;
};

}  // namespace vtr::gateway::gql
