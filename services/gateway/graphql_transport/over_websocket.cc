#include "services/gateway/graphql_transport/over_websocket.h"

#include <optional>

#include "lib/base/log.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "services/gateway/graphql_transport/operations.h"

namespace vtr::gateway::gql {
namespace {

constexpr absl::Duration kInitTimeout = absl::Seconds(3);
constexpr absl::Duration kLongestSubscriberStall = absl::Seconds(5);
// Every event repeats the id.
constexpr size_t kLongestOperationId = 256;
// Only the results of queries can pile up so far.
constexpr size_t kMostQueuedBytes = size_t{16} << 20;

enum CloseCode : uint16_t {
  // RFC 6455's, after which clients connect again.
  kTryAgainLater = 1013,
  kBadRequest = 4400,
  kUnauthorized = 4401,
  kSubprotocolNotAcceptable = 4406,
  kInitTimedOut = 4408,
  kIdInUse = 4409,
  kTooManyInits = 4429,
};

// The server's side of graphql-transport-ws, on one socket and its thread.
class Conversation {
 public:
  Conversation(Core& core, bool subprotocol_agreed)
      : core_(core), subprotocol_agreed_(subprotocol_agreed) {}

  void Open(const std::shared_ptr<http::WebSocket>& socket) {
    socket_ = socket;
    operations_.emplace(core_, socket);
    init_deadline_ = Now() + kInitTimeout;
    if (!subprotocol_agreed_) {
      Close(kSubprotocolNotAcceptable, fmt::format("the subprotocol must be {}", kSubprotocol));
    }
  }

  void Hear(std::string_view text) {
    if (!operations_) return;
    if (const Status obeyed = Obey(text); !obeyed.ok()) Close(kBadRequest, obeyed.error().message);
  }

  void Drained() {
    if (operations_) operations_->SendEvents();
  }

  void Tick(absl::Duration stalled) {
    if (!operations_) return;
    if (!acknowledged_ && Now() > init_deadline_) {
      return Close(kInitTimedOut, "Connection initialisation timeout");
    }
    if (stalled > kLongestSubscriberStall && operations_->HasSubscription()) {
      log::Info("dropping a GraphQL subscriber that reads too slowly");
      socket_->CloseNow(kTryAgainLater,
                        "the client reads too slowly: subscribe again after its last cursor");
      End();
    }
  }

  void End() { operations_.reset(); }

 private:
  // Fails for a message that is malformed.
  Status Obey(std::string_view text) {
    ASSIGN_OR_RETURN(const json::Value message, json::Parse(text));
    const std::string& type = message["type"].string();
    if (type == "subscribe") return Subscribe(message);
    if (type == "complete") return Complete(message);
    if (type != "connection_init" && type != "ping" && type != "pong") {
      return Fail(Code::kInvalid, "a client cannot send a message of type {}", Quote(type));
    }
    const json::Value& payload = message["payload"];
    if (!payload.is_null() && !payload.is_object()) {
      return Fail(Code::kInvalid, "the payload of {} must be a JSON object", type);
    }
    if (type == "connection_init") Acknowledge();
    if (type == "ping") Pong(payload);
    return {};
  }

  void Acknowledge() {
    if (acknowledged_) return Close(kTooManyInits, "Too many initialisation requests");
    acknowledged_ = true;
    socket_->Send(R"({"type":"connection_ack"})");
  }

  void Pong(const json::Value& payload) {
    json::Object pong = {{"type", "pong"}};
    if (!payload.is_null()) pong.Append("payload", payload);
    socket_->Send(json::Write(std::move(pong)));
  }

  Status Subscribe(const json::Value& message) {
    ASSIGN_OR_RETURN(const std::string id, IdOf(message));
    ASSIGN_OR_RETURN(const Parameters parameters, ReadParameters(message["payload"]));
    if (!acknowledged_) {
      Close(kUnauthorized, "Unauthorized");
    } else if (operations_->Has(id)) {
      Close(kIdInUse, fmt::format("Subscriber for {} already exists", id));
    } else {
      operations_->Start(id, parameters);
    }
    return {};
  }

  Status Complete(const json::Value& message) {
    ASSIGN_OR_RETURN(const std::string id, IdOf(message));
    operations_->Cancel(id);
    return {};
  }

  static Result<std::string> IdOf(const json::Value& message) {
    const std::string& id = message["id"].string();
    if (!id.empty() && id.size() <= kLongestOperationId) return id;
    return Fail(Code::kInvalid, "id must be a string of 1 to {} bytes", kLongestOperationId);
  }

  void Close(CloseCode code, std::string reason) {
    socket_->Close(code, std::move(reason));
    End();
  }

  Core& core_;
  const bool subprotocol_agreed_;
  std::shared_ptr<http::WebSocket> socket_;
  // Nothing once the socket is closing.
  std::optional<Operations> operations_;
  absl::Time init_deadline_;
  bool acknowledged_ = false;
};

}  // namespace

http::Response AcceptWebSocket(Core& core, const http::Request& request) {
  const bool agreed = request.OffersSubprotocol(kSubprotocol);
  const auto conversation = std::make_shared<Conversation>(core, agreed);
  return http::AcceptWebSocket({
      .subprotocol = std::string(agreed ? kSubprotocol : ""),
      .on_open = [conversation](const auto& socket) { conversation->Open(socket); },
      .on_message = [conversation](const auto&, std::string text) { conversation->Hear(text); },
      .on_close = [conversation] { conversation->End(); },
      .on_drain = [conversation] { conversation->Drained(); },
      .on_tick = [conversation](absl::Duration stalled) { conversation->Tick(stalled); },
      .max_queued_bytes = kMostQueuedBytes,
  });
}

}  // namespace vtr::gateway::gql
