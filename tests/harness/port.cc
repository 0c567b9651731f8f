#include "tests/harness/port.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include <cerrno>
#include <system_error>

namespace vtr::test {
namespace {

void CheckCall(int result, const char* call) {
  if (result != 0) throw std::system_error(errno, std::generic_category(), call);
}

}  // namespace

// Sockets that set SO_REUSEADDR may share a port while at most one listens, yet a request for any
// free port passes over it.
ReservedPort::ReservedPort()
    : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  const int on = 1;
  CheckCall(setsockopt(socket_.number(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on), "setsockopt");
  sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  CheckCall(bind(socket_.number(), reinterpret_cast<sockaddr*>(&address), size), "bind");
  CheckCall(getsockname(socket_.number(), reinterpret_cast<sockaddr*>(&address), &size),
            "getsockname");
  number_ = ntohs(address.sin_port);
}

void ReservedPort::Occupy() { CheckCall(listen(socket_.number(), SOMAXCONN), "listen"); }

}  // namespace vtr::test
