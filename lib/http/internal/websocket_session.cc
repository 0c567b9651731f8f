#include "lib/http/internal/websocket_session.h"

#include <netinet/tcp.h>

#include <boost/beast/core/buffers_range.hpp>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "lib/base/log.h"
#include "lib/http/internal/outbox.h"

namespace vtr::http {
namespace {

namespace websocket = boost::beast::websocket;
using UpgradeRequest = boost::beast::http::request<boost::beast::http::empty_body>;

// What a session allows its peer.
struct Terms {
  // A silent peer is pinged half-way through.
  absl::Duration idle_timeout = absl::Seconds(70);
  // For a message to arrive whole once it has begun.
  absl::Duration message_timeout = absl::InfiniteDuration();
  // Null at a client's end.
  std::unique_ptr<Seat> seat;
};

constexpr auto kHandshakeTimeout = std::chrono::seconds(10);
constexpr absl::Duration kLongestStall = absl::Minutes(1);

// The kernel would take megabytes for a peer that does not read, and a write would then wait long
// even for one that does.
void LimitUnsentBytes(Socket& socket) {
  constexpr int kBytes = 64 << 10;
  setsockopt(socket.native_handle(), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &kBytes, sizeof kBytes);
}

// A Transport in the shape that Beast expects of a stream.
class BeastStream {
 public:
  using executor_type = Loop::Executor;

  explicit BeastStream(std::unique_ptr<Transport> transport) : transport_(std::move(transport)) {
    LimitUnsentBytes(transport_->socket());
  }

  executor_type get_executor() { return transport_->socket().get_executor(); }

  template <typename Buffers, typename Done>
  void async_read_some(const Buffers& buffers, Done done) {
    boost::asio::mutable_buffer room;
    for (const boost::asio::mutable_buffer buffer : boost::beast::buffers_range_ref(buffers)) {
      if (room.size() == 0) room = buffer;
    }
    transport_->ReadSome({static_cast<char*>(room.data()), room.size()}, Copyable(std::move(done)));
  }

  // Beast would write all of `buffers` in the end anyway.
  template <typename Buffers, typename Done>
  void async_write_some(const Buffers& buffers, Done done) {
    writing_ = boost::beast::buffers_to_string(buffers);
    transport_->WriteAll(writing_, Copyable(std::move(done)));
  }

  friend void beast_close_socket(BeastStream& stream) { stream.transport_->Close(); }

  template <typename Done>
  friend void async_teardown(boost::beast::role_type, BeastStream& stream, Done done) {
    stream.transport_->Close();
    boost::asio::post(stream.get_executor(),
                      [done = std::move(done)]() mutable { done(error_code()); });
  }

 private:
  template <typename Done>
  static Transport::Moved Copyable(Done done) {
    return [shared = std::make_shared<Done>(std::move(done))](error_code error, size_t size) {
      (*shared)(error, size);
    };
  }

  std::unique_ptr<Transport> transport_;
  std::string writing_;
};

class Session final : public Resident, public std::enable_shared_from_this<Session> {
 public:
  using Stream = websocket::stream<BeastStream, /*deflateSupported=*/false>;
  using Handshake = std::function<void(Stream&, Transport::Ready)>;

  Session(Loop& loop, std::unique_ptr<Transport> transport, Terms terms,
          std::shared_ptr<const WebSocketHandler> handler, Handshake handshake,
          std::function<void(error_code)> ended)
      : loop_(loop),
        stream_(std::move(transport)),
        terms_(std::move(terms)),
        handler_(std::move(handler)),
        handshake_(std::move(handshake)),
        ended_(std::move(ended)) {}

  void Start() override {
    stream_.set_option(websocket::stream_base::timeout{
        kHandshakeTimeout, absl::ToChronoMilliseconds(terms_.idle_timeout),
        /*keep_alive_pings=*/true});
    stream_.read_message_max(handler_->max_message_bytes);
    stream_.auto_fragment(false);
    if (!handler_->subprotocol.empty()) {
      stream_.set_option(websocket::stream_base::decorator([this](auto& message) {
        message.set(boost::beast::http::field::sec_websocket_protocol, handler_->subprotocol);
      }));
    }
    handshake_(stream_, [self = shared_from_this()](error_code error) {
      error ? self->End(error) : self->Open();
    });
  }

  void Tick(Clock::time_point now) override {
    if (!outbox_) return;
    const auto stalled = outgoing_ ? absl::FromChrono(now - writing_since_) : absl::ZeroDuration();
    if (stalled > kLongestStall || now >= message_deadline_)
      return End(boost::asio::error::timed_out);
    Call(handler_->on_tick, stalled);
  }

  void Drain() override {
    outbox_ ? outbox_->CloseNow(websocket::close_code::going_away, "the server is stopping")
            : Drop();
  }

  void Drop() override { End(boost::asio::error::operation_aborted); }

 private:
  void Open() {
    if (over_) return;
    const auto wake = [this, weak = weak_from_this()](Outbox::Task task) {
      loop_.Post([weak, task = std::move(task)] {
        if (const auto self = weak.lock(); self && !self->over_) {
          task ? self->Call(task) : self->Flush();
        }
      });
    };
    outbox_ = std::make_shared<Outbox>(handler_->max_queued_bytes, wake);
    Call(handler_->on_open, outbox_);
    Read();
  }

  void Read() {
    if (over_) return;
    stream_.async_read_some(incoming_, Allowance::kFreeBytes,
                            [self = shared_from_this()](error_code error, size_t) {
                              if (error || self->over_) return self->End(error);
                              self->stream_.is_message_done() ? self->Deliver() : self->AwaitRest();
                            });
  }

  void AwaitRest() {
    if (terms_.seat && !terms_.seat->request().Hold(incoming_.capacity())) {
      return End(boost::asio::error::no_buffer_space);
    }
    message_deadline_ = std::min(message_deadline_, After(terms_.message_timeout));
    Read();
  }

  void Deliver() {
    std::string message = boost::beast::buffers_to_string(incoming_.data());
    incoming_.clear();
    incoming_.shrink_to_fit();
    message_deadline_ = Clock::time_point::max();
    if (terms_.seat) terms_.seat->request().Release();
    Call(handler_->on_message, outbox_, std::move(message));
    Read();
  }

  void Flush() {
    if (outbox_->overflowed()) return End(boost::asio::error::no_buffer_space);
    if (over_ || outgoing_) return;
    outgoing_ = outbox_->Take();
    if (!outgoing_) return;
    writing_since_ = Clock::now();
    if (const auto code = outgoing_->close_code) {
      return stream_.async_close(
          websocket::close_reason(websocket::close_code{*code}, outgoing_->text),
          [self = shared_from_this()](error_code error) { self->End(error); });
    }
    stream_.async_write(boost::asio::buffer(outgoing_->text),
                        [self = shared_from_this()](error_code error, size_t) {
                          error ? self->End(error) : self->Written();
                        });
  }

  void Written() {
    outgoing_.reset();
    Flush();
    if (!over_ && !outgoing_) Call(handler_->on_drain);
  }

  void End(error_code reason) {
    if (std::exchange(over_, true)) return;
    // Beast's timer would otherwise keep the loop running.
    stream_.set_option(websocket::stream_base::timeout{websocket::stream_base::none(),
                                                       websocket::stream_base::none(), false});
    beast_close_socket(stream_.next_layer());
    terms_.seat.reset();
    if (outbox_) {
      outbox_->Seal();
      Call(handler_->on_close);
    }
    if (ended_) ended_(reason);
    loop_.Release(shared_from_this());
  }

  template <typename Callback, typename... Args>
  void Call(const Callback& callback, Args&&... args) {
    try {
      if (callback) callback(std::forward<Args>(args)...);
    } catch (const std::exception& exception) {
      log::Error("A WebSocket's handler failed: {}", exception.what());
      outbox_->Close(websocket::close_code::internal_error, "internal error");
    }
  }

  Loop& loop_;
  Stream stream_;
  Terms terms_;
  const std::shared_ptr<const WebSocketHandler> handler_;
  const Handshake handshake_;
  const std::function<void(error_code)> ended_;

  // Null until the handshake is done.
  std::shared_ptr<Outbox> outbox_;
  std::optional<Outbox::Item> outgoing_;
  Clock::time_point writing_since_;
  boost::beast::flat_buffer incoming_;
  Clock::time_point message_deadline_ = Clock::time_point::max();
  bool over_ = false;
};

}  // namespace

void AcceptWebSocketSession(Loop& loop, std::unique_ptr<Transport> transport,
                            std::unique_ptr<Seat> seat, const ServerLimits& limits,
                            const Fields& headers,
                            std::shared_ptr<const WebSocketHandler> handler) {
  UpgradeRequest request(boost::beast::http::verb::get, "/", 11);
  for (const char* name :
       {"Host", "Connection", "Upgrade", "Sec-WebSocket-Key", "Sec-WebSocket-Version"}) {
    // Beast throws for a value near 64 KiB.
    if (const auto value = FindHeader(headers, name)) request.set(name, value->substr(0, 1024));
  }
  auto handshake = [request = std::move(request)](Session::Stream& stream, Transport::Ready ready) {
    stream.async_accept(request, std::move(ready));
  };
  Terms terms{limits.idle_timeout, limits.request_timeout, std::move(seat)};
  loop.Admit(std::make_shared<Session>(loop, std::move(transport), std::move(terms),
                                       std::move(handler), std::move(handshake), nullptr));
}

void OpenWebSocketSession(Loop& loop, std::unique_ptr<Transport> transport, const Url& url,
                          std::shared_ptr<const WebSocketHandler> handler,
                          std::function<void(error_code)> ended) {
  auto handshake = [url](Session::Stream& stream, Transport::Ready ready) {
    stream.async_handshake(url.Authority(), url.Target(), std::move(ready));
  };
  loop.Admit(std::make_shared<Session>(loop, std::move(transport), Terms(), std::move(handler),
                                       std::move(handshake), std::move(ended)));
}

}  // namespace vtr::http
