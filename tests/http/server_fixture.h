#pragma once

#include <gmock/gmock.h>

#include "lib/http/server.h"
#include "tests/http/loopback.h"
#include "tests/http/raw_client.h"

namespace vtr::http {

class ServerTest : public testing::Test {
 protected:
  void Restart(ServerOptions options) {
    server_.reset();
    server_ =
        test::Must(Server::Start(std::move(options), [this](Request request, Responder respond) {
          if (request.path == "/throw") throw std::runtime_error("as asked");
          if (request.path == "/forget") return;
          if (request.path == "/hold") return held_.Put(std::move(respond));
          if (request.path == "/large") return respond({.body = std::string(32 << 20, 'x')});
          if (request.path == "/socket") return respond(AcceptWebSocket(Echo(request)));
          if (request.path == "/paced") return respond(AcceptWebSocket(Paced()));
          respond({.headers = request.query,
                   .body = fmt::format("<{} {} {} {}>", request.peer, request.method, request.path,
                                       request.body)});
        }));
  }

  WebSocketHandler Echo(const Request& request) {
    return {.subprotocol = request.OffersSubprotocol("echo") ? "echo" : "",
            .on_open = [this](const auto& socket) { sockets_.Put(socket); },
            .on_message = [](const auto& socket, std::string text) { socket->Send(text + "!"); },
            .on_close = [this] { closes_.Put(true); },
            .max_message_bytes = 100'000};
  }

  WebSocketHandler Paced() {
    return {.on_open = [this](const auto& socket) { sockets_.Put(socket); },
            .on_close = [this] { closes_.Put(true); },
            .on_drain = [this] { heard_.Put("drained"); },
            .on_tick =
                [this](absl::Duration stalled) {
                  if (stalled > absl::Milliseconds(100)) stalls_.Put(stalled);
                },
            .max_queued_bytes = size_t{1} << 30};
  }

  std::shared_ptr<WebSocket> OpenPaced(RawClient& client) {
    client.Send("GET /paced").Send(kUpgrade.substr(kUpgrade.find(" HTTP"))).Receive("\r\n\r\n");
    return sockets_.Take();
  }

  void SetUp() override { Restart({.threads = 2}); }

  std::string Exchange(std::string_view bytes) const {
    return RawClient(server_->port()).Send(bytes).Receive();
  }

  std::unique_ptr<WebSocketClient> Connect(std::string_view origin, std::string ca_file = "") {
    return test::Must(WebSocketClient::Start(
        {.url = fmt::format("{}:{}/socket", origin, server_->port()),
         .extra_ca_file = std::move(ca_file),
         .least_pause = absl::Milliseconds(5)},
        {.on_open = [](const auto& socket) { socket->Send("hello"); },
         .on_message = [this](const auto&, std::string text) { heard_.Put(std::move(text)); }}));
  }

  static constexpr std::string_view kUpgrade =
      "GET /socket HTTP/1.1\r\nHost: a\r\nConnection: keep-alive, Upgrade\r\nUpgrade: websocket\r\n"
      "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
      "Sec-WebSocket-Protocol: other, echo\r\n\r\n";

  Mailbox<Responder> held_;
  Mailbox<std::shared_ptr<WebSocket>> sockets_;
  Mailbox<bool> closes_;
  Mailbox<std::string> heard_;
  Mailbox<absl::Duration> stalls_;
  std::unique_ptr<Server> server_;
};

inline auto IsRefusal(int status, std::string_view words = "") {
  using testing::HasSubstr;
  return testing::AllOf(testing::StartsWith(fmt::format("HTTP/1.1 {} ", status)),
                        HasSubstr("\r\n\r\n{\"error\":\""), HasSubstr("\",\"message\":\""),
                        HasSubstr(std::string(words)));
}

}  // namespace vtr::http
