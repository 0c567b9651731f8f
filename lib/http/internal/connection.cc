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

Response Failure() { return Refusal(500, "the server failed to answer this request"); }

class Connection final : public Resident, public std::enable_shared_from_this<Connection> {
 public:
  Connection(std::shared_ptr<Loop> loop, std::unique_ptr<Transport> transport,
             const Handler& handler, const ServerLimits& limits)
      : loop_(std::move(loop)),
        transport_(std::move(transport)),
        handler_(handler),
        limits_(limits),
        reader_(limits) {}

  void Start() override {
    error_code ignored;
    peer_ = transport_->socket().remote_endpoint(ignored).address().to_string();
    Enter(Phase::kIdle, limits_.request_timeout);
    transport_->ShakeHandsAsServer(
        [self = shared_from_this()](error_code error) { error ? self->Drop() : self->Read(); });
  }

  void Tick(Clock::time_point now) override {
    if (phase_ == Phase::kHandling || now < deadline_) return;
    if (phase_ != Phase::kReading) return Drop();
    Refuse(Refusal(408, fmt::format("the request took more than {} to arrive",
                                    absl::FormatDuration(limits_.request_timeout))));
  }

  void Drop() override {
    phase_ = Phase::kClosed;
    if (transport_) transport_->Close();
    loop_->Release(shared_from_this());
  }

  void Respond(const Response& response) {
    if (phase_ != Phase::kHandling) return;
    if (!response.websocket) return Write(response);
    if (!upgrade_) return Write(Refusal(426, "this route takes only WebSocket connections"));
    AcceptWebSocketSession(*loop_, std::move(transport_), *upgrade_, response.websocket);
    Drop();
  }

 private:
  enum class Phase { kIdle, kReading, kHandling, kWriting, kLingering, kClosed };

  void Enter(Phase phase, absl::Duration time_allowed) {
    phase_ = phase;
    deadline_ = After(time_allowed);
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
    reader_.Append(bytes);
    Advance();
  }

  void Advance() {
    const auto progress = reader_.Advance();
    if (!progress.ok()) return Refuse(progress.error());
    if (*progress == RequestReader::Progress::kComplete) return Handle();
    if (phase_ == Phase::kIdle && reader_.has_begun()) {
      Enter(Phase::kReading, limits_.request_timeout);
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
    Write(refusal);
  }

  void Write(const Response& response) {
    Enter(Phase::kWriting, limits_.request_timeout);
    output_ = WriteResponse(response, framing_);
    Send(output_, framing_.keep_alive ? &Connection::AwaitNext : &Connection::Linger);
  }

  void Send(std::string_view bytes, void (Connection::*then)()) {
    transport_->WriteAll(bytes, [self = shared_from_this(), then](error_code error, size_t) {
      std::string().swap(self->output_);
      error || self->phase_ == Phase::kClosed ? self->Drop() : (*self.*then)();
    });
  }

  void AwaitNext() {
    Enter(Phase::kIdle, limits_.idle_timeout);
    Advance();
  }

  void Linger() {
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

  Phase phase_ = Phase::kIdle;
  Clock::time_point deadline_;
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
               const Handler& handler, const ServerLimits& limits) {
  loop->Admit(std::make_shared<Connection>(loop, std::move(transport), handler, limits));
}

}  // namespace vtr::http
