#include "lib/http/internal/tunnel.h"

#include <boost/asio/read_until.hpp>
#include <boost/asio/write.hpp>

#include "lib/base/text.h"
#include "lib/http/fields.h"

namespace vtr::http {
namespace {

constexpr size_t kLongestProxyReply = 16 << 10;

Status CheckProxyReply(error_code error, std::string_view reply) {
  if (error) return Fail(Code::kUnavailable, "the proxy did not answer: {}", error.message());
  if (reply.starts_with("HTTP/1.0 2") || reply.starts_with("HTTP/1.1 2")) return {};
  return Fail(Code::kUnavailable, "the proxy answered {}", Quote(Split(reply, '\r').front()));
}

}  // namespace

void OpenTunnel(Socket& socket, const Proxy& proxy, const Url& url,
                std::function<void(Status)> done) {
  // First the request, and then the reply.
  const auto text = std::make_shared<std::string>(
      fmt::format("CONNECT {0} HTTP/1.1\r\nHost: {0}\r\n", HostAndPort(url.host, url.port)));
  if (!proxy.authorization().empty()) {
    AppendHeader("Proxy-Authorization", proxy.authorization(), *text);
  }
  *text += "\r\n";
  const auto finish = [text, done = std::move(done)](error_code error, size_t) {
    done(CheckProxyReply(error, *text));
  };
  const auto read_reply = [&socket, text, finish](error_code error, size_t) {
    text->clear();
    if (error) return finish(error, 0);
    // It cannot read too far: the host says nothing until it is spoken to.
    boost::asio::async_read_until(socket, boost::asio::dynamic_buffer(*text, kLongestProxyReply),
                                  "\r\n\r\n", finish);
  };
  boost::asio::async_write(socket, boost::asio::buffer(*text), read_reply);
}

}  // namespace vtr::http
