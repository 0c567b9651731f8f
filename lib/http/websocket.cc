#include "lib/http/websocket.h"

#include <algorithm>
#include <boost/asio/connect.hpp>

#include "lib/base/log.h"
#include "lib/http/internal/loop.h"
#include "lib/http/internal/transport.h"
#include "lib/http/internal/tunnel.h"
#include "lib/http/internal/websocket_session.h"
#include "lib/http/proxy.h"
#include "lib/http/url.h"

namespace vtr::http {
namespace {

constexpr absl::Duration kConnectTimeout = absl::Seconds(10);
// A try that lasts this long was a working connection, and the pauses start short again.
constexpr absl::Duration kSettled = absl::Seconds(30);

// Connects, hands the connection to a session, and starts over when that ends.
class Dialer final : public Resident, public std::enable_shared_from_this<Dialer> {
 public:
  Dialer(std::shared_ptr<Loop> loop, Url url, TlsContext tls, std::optional<Proxy> proxy,
         WebSocketClientOptions options, WebSocketHandler handler)
      : loop_(std::move(loop)),
        url_(std::move(url)),
        tls_(std::move(tls)),
        proxy_(std::move(proxy)),
        options_(std::move(options)),
        handler_(std::make_shared<WebSocketHandler>(std::move(handler))),
        pause_(options_.least_pause) {}

  void Start() override {
    next_try_ = Clock::time_point::max();
    settled_at_ = After(kSettled);
    // A name lookup cannot be cancelled, so it gets a thread that nobody waits for.
    std::thread([loop = loop_, weak = weak_from_this(), host = proxy_ ? proxy_->host() : url_.host,
                 port = proxy_ ? proxy_->port() : url_.port] {
      loop->Post([weak, endpoints = LookUp(host, port)] {
        if (const auto self = weak.lock()) self->Connect(endpoints);
      });
    }).detach();
  }

  void Tick(Clock::time_point now) override {
    if (transport_ && now >= give_up_at_) transport_->Close();
    if (now >= next_try_) Start();
  }

  void Drop() override {
    if (transport_) transport_->Close();
    loop_->Release(shared_from_this());
  }

 private:
  void Connect(const std::vector<Tcp::endpoint>& endpoints) {
    give_up_at_ = After(kConnectTimeout);
    transport_ = std::make_unique<Transport>(Socket(loop_->executor()), tls_);
    boost::asio::async_connect(transport_->socket(), endpoints,
                               [self = shared_from_this()](error_code error, const Tcp::endpoint&) {
                                 error ? self->Pause(error.message()) : self->Tunnel();
                               });
  }

  void Tunnel() {
    if (!proxy_) return Secure();
    OpenTunnel(transport_->socket(), *proxy_, url_,
               [self = shared_from_this()](const Status& opened) {
                 opened.ok() ? self->Secure() : self->Pause(opened.error().message);
               });
  }

  void Secure() {
    transport_->ShakeHandsAsClient(url_.host, [self = shared_from_this()](error_code error) {
      error ? self->Pause(error.message()) : self->Open();
    });
  }

  void Open() {
    OpenWebSocketSession(
        *loop_, std::move(transport_), url_, handler_,
        [self = shared_from_this()](error_code reason) { self->Pause(reason.message()); });
  }

  void Pause(std::string_view reason) {
    log::Debug("The WebSocket to {} is down: {}", url_.ToString(), reason);
    transport_.reset();
    if (Clock::now() >= settled_at_) pause_ = options_.least_pause;
    next_try_ = After(pause_);
    pause_ = std::min(pause_ * 2, options_.longest_pause);
  }

  const std::shared_ptr<Loop> loop_;
  const Url url_;
  const TlsContext tls_;
  const std::optional<Proxy> proxy_;
  const WebSocketClientOptions options_;
  const std::shared_ptr<const WebSocketHandler> handler_;

  // Only while connecting.
  std::unique_ptr<Transport> transport_;
  absl::Duration pause_;
  Clock::time_point next_try_;
  Clock::time_point give_up_at_;
  Clock::time_point settled_at_;
};

class ReconnectingClient final : public WebSocketClient {
 public:
  explicit ReconnectingClient(std::shared_ptr<Loop> loop) : loop_(std::move(loop)) {}
  ~ReconnectingClient() override { loop_->Stop(); }

 private:
  const std::shared_ptr<Loop> loop_;
};

}  // namespace

Result<std::unique_ptr<WebSocketClient>> WebSocketClient::Start(WebSocketClientOptions options,
                                                                WebSocketHandler handler) {
  ASSIGN_OR_RETURN(Url url, ParseUrl(options.url));
  TlsContext tls;
  if (url.is_secure()) {
    ASSIGN_OR_RETURN(tls, MakeClientTls(options.extra_ca_file));
  }
  std::optional<Proxy> proxy;
  if (!options.proxy.empty()) {
    ASSIGN_OR_RETURN(proxy, Proxy::Parse(options.proxy, options.no_proxy));
    if (!proxy->Carries(url.host)) proxy.reset();
  }
  options.least_pause = std::max(options.least_pause, absl::Milliseconds(1));
  auto loop = std::make_shared<Loop>(options.least_pause);
  loop->Admit(std::make_shared<Dialer>(loop, std::move(url), std::move(tls), std::move(proxy),
                                       std::move(options), std::move(handler)));
  return std::make_unique<ReconnectingClient>(std::move(loop));
}

}  // namespace vtr::http
