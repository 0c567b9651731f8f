#include "lib/http/internal/connection.h"

#include <array>

#include "lib/base/log.h"
#include "lib/http/internal/websocket_session.h"
#include "lib/http/internal/wire.h"

namespace vtr::http {
namespace {

// How long a closing connection goes on reading. Closing with bytes unread resets the connection,
// and the client may then never see the reply.
constexpr absl::Duration kLinger = absl::Seconds(2);
// How long a draining server waits for a request that may already be on its way.
constexpr absl::Duration kLastCall = absl::Milliseconds(100);

Response Failure() { return Refusal(500, "the server failed to answer this request"); }

Response FullHouse(const ServerLimits& limits) {
  return Overloaded(
      fmt::format("the server is at its limit of {} connections", limits.connections));
}

Response TooSlow(std::string_view part, absl::Duration limit) {
  return Refusal(408,
                 fmt::format("{} took more than {} to arrive", part, absl::FormatDuration(limit)));
}

class Connection final : public Resident, public std::enable_shared_from_this<Connection> {
 public:
  Connection(std::shared_ptr<Loop> loop, std::unique_ptr<Transport> transport, const Venue& venue)
      : loop_(std::move(loop)),
        transport_(std::move(transport)),
        handler_(venue.handler),
        limits_(venue.limits),
        reader_(venue.limits) {}

  void TakeSeat(Capacity& capacity) {
    seat_ = capacity.Admit([loop = loop_, weak = weak_from_this()] {
      loop->Post([weak] {
        if (const auto self = weak.lock()) self->Evict();
      });
    });
  }

  void Start() override {
    error_code ignored;
    peer_ = transport_->socket().remote_endpoint(ignored).address().to_string();
    Enter(Phase::kIdle, seat_ ? limits_.header_timeout : kLinger);
    if (seat_) seat_->BeginWait();
    transport_->ShakeHandsAsServer(
        [self = shared_from_this()](error_code error) { error ? self->Drop() : self->Read(); });
  }

  void Tick(Clock::time_point now) override {
    if (phase_ == Phase::kReading && !reader_.has_headers() && now >= header_deadline_) {
      return Refuse(TooSlow("the request's headers", limits_.header_timeout));
    }
    if (phase_ == Phase::kHandling || now < deadline_) return;
    if (phase_ == Phase::kReading) return Refuse(TooSlow("the request", limits_.request_timeout));
    if (phase_ == Phase::kWriting) transport_->Abort();
    Drop();
  }

  void Drain() override {
    is_last_ = true;
    if (phase_ == Phase::kIdle) Enter(Phase::kIdle, kLastCall);
  }

  void Drop() override {
    phase_ = Phase::kClosed;
    seat_.reset();
    if (transport_) transport_->Close();
    loop_->Release(shared_from_this());
  }

  void Respond(const Response& response) {
    if (phase_ != Phase::kHandling) return;
    seat_->request().Release();
    if (response.websocket) return Upgrade(response.websocket);
    if (framing_.head_only || seat_->reply().Hold(response.body.size())) return Write(response);
    Write(Overloaded(fmt::format("more than {} bytes of large replies are waiting to be read",
                                 limits_.buffered_reply_bytes)));
  }

 private:
  enum class Phase { kIdle, kReading, kHandling, kWriting, kLingering, kClosed };

  void Enter(Phase phase, absl::Duration time_allowed) {
    phase_ = phase;
    deadline_ = After(time_allowed);
  }

  // A whole request may have come since it was chosen. That one is still answered.
  void Evict() {
    if (phase_ == Phase::kIdle) return Drop();
    if (phase_ == Phase::kReading) return Refuse(FullHouse(limits_));
    is_last_ = true;
  }

  void Upgrade(const std::shared_ptr<const WebSocketHandler>& handler) {
    if (!upgrade_) return Write(Refusal(426, "this route takes only WebSocket connections"));
    if (!seat_->KeepForWebSocket())
      return Refuse(Overloaded("the server is at its limit of WebSockets"));
    AcceptWebSocketSession(*loop_, std::move(transport_), std::move(seat_), limits_, *upgrade_,
                           handler);
    Drop();
  }

  void Read() {
    if (std::exchange(read_pending_, true)) return;
    transport_->ReadSome(chunk_, [self = shared_from_this()](error_code error, size_t size) {
      self->read_pending_ = false;
      error ? self->Drop() : self->Receive({self->chunk_.data(), size});
    });
  }

  void Receive(std::string_view bytes) {
    if (phase_ == Phase::kLingering) return Read();
    if (phase_ != Phase::kIdle && phase_ != Phase::kReading) return;
    // Not sooner, since clients take a reply that comes before their request for a fault.
    if (!seat_) return Refuse(FullHouse(limits_));
    reader_.Append(bytes);
    Advance();
  }

  void Advance() {
    const auto progress = reader_.Advance();
    if (!progress.ok()) return Refuse(progress.error());
    if (!seat_->request().Hold(reader_.held_bytes())) {
      return Refuse(Overloaded(fmt::format("more than {} bytes of large requests are under way",
                                           limits_.buffered_request_bytes)));
    }
    if (*progress == RequestReader::Progress::kComplete) return Handle();
    if (phase_ == Phase::kIdle && reader_.has_begun()) {
      Enter(Phase::kReading, limits_.request_timeout);
      header_deadline_ = After(limits_.header_timeout);
    }
    *progress == RequestReader::Progress::kNeedsConsent ? Consent() : Read();
  }

  void Consent() {
    phase_ = Phase::kWriting;
    Send("HTTP/1.1 100 Continue\r\n\r\n", &Connection::ReadBody);
  }

  void ReadBody() {
    phase_ = Phase::kReading;
    Read();
  }

  void Handle();

  void Refuse(const Response& refusal) {
    framing_ = {.keep_alive = false};
    reader_.Abandon();
    seat_.reset();
    Write(refusal);
  }

  void Write(const Response& response) {
    upgrade_.reset();
    if (is_last_) framing_.keep_alive = false;
    Enter(Phase::kWriting, seat_ ? limits_.request_timeout : kLinger);
    output_ = WriteResponse(response, framing_);
    Send(output_, &Connection::Replied);
  }

  void Send(std::string_view bytes, void (Connection::*then)()) {
    transport_->WriteAll(bytes, [self = shared_from_this(), then](error_code error, size_t) {
      std::string().swap(self->output_);
      error || self->phase_ == Phase::kClosed ? self->Drop() : (*self.*then)();
    });
  }

  void Replied() {
    if (!framing_.keep_alive || is_last_) return Linger();
    seat_->reply().Release();
    seat_->BeginWait();
    Enter(Phase::kIdle, limits_.idle_timeout);
    Advance();
  }

  void Linger() {
    seat_.reset();
    Enter(Phase::kLingering, kLinger);
    error_code ignored;
    ignored = transport_->socket().shutdown(Socket::shutdown_send, ignored);
    Read();
  }

  const std::shared_ptr<Loop> loop_;
  std::unique_ptr<Transport> transport_;
  const Handler& handler_;
  const ServerLimits& limits_;
  std::string peer_;
  // Null for a client that is turned away, and once the last reply is decided.
  std::unique_ptr<Seat> seat_;

  Phase phase_ = Phase::kIdle;
  Clock::time_point deadline_;
  Clock::time_point header_deadline_;
  // No request is taken after the one in hand.
  bool is_last_ = false;
  bool read_pending_ = false;
  std::array<char, 8192> chunk_;
  RequestReader reader_;
  Framing framing_;
  // The headers of the request in hand, if it wants a WebSocket.
  std::optional<Fields> upgrade_;
  std::string output_;
};

// Takes one response from any thread to its connection.
class PendingReply {
 public:
  PendingReply(std::shared_ptr<Loop> loop, std::weak_ptr<Connection> connection)
      : loop_(std::move(loop)), connection_(std::move(connection)) {}

  ~PendingReply() {
    if (!sent_) Send(Failure());
  }

  void Send(Response response) {
    if (sent_.exchange(true)) return;
    auto deliver = [weak = connection_, response = std::move(response)] {
      if (const auto connection = weak.lock()) connection->Respond(response);
    };
    loop_->IsCurrent() ? deliver() : loop_->Post(std::move(deliver));
  }

 private:
  const std::shared_ptr<Loop> loop_;
  const std::weak_ptr<Connection> connection_;
  std::atomic<bool> sent_ = false;
};

void Connection::Handle() {
  phase_ = Phase::kHandling;
  seat_->EndWait();
  Request request;
  std::tie(request, framing_) = reader_.Take();
  request.peer = peer_;
  upgrade_ = request.WantsWebSocket() ? std::optional(request.headers) : std::nullopt;

  const auto reply = std::make_shared<PendingReply>(loop_, weak_from_this());
  try {
    handler_(std::move(request), [reply](Response response) { reply->Send(std::move(response)); });
  } catch (const std::exception& exception) {
    log::Error("A request from {} failed: {}", peer_, exception.what());
    reply->Send(Failure());
  }
}

}  // namespace

void ServeHttp(const std::shared_ptr<Loop>& loop, std::unique_ptr<Transport> transport,
               const Venue& venue) {
  auto connection = std::make_shared<Connection>(loop, std::move(transport), venue);
  connection->TakeSeat(*venue.capacity);
  loop->Admit(std::move(connection));
}

}  // namespace vtr::http
