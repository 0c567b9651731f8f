#include "lib/http/internal/curl_multi.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <algorithm>
#include <array>

namespace vtr::http {

CurlMulti::CurlMulti(size_t most_connections)
    : most_connections_(most_connections),
      epoll_(epoll_create1(EPOLL_CLOEXEC)),
      wake_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  static const bool kCurlStarted = curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK;
  if (kCurlStarted) Open();
  Watch(wake_, CURL_POLL_IN);
}

CurlMulti::~CurlMulti() {
  curl_multi_cleanup(multi_);
  close(wake_);
  close(epoll_);
}

void CurlMulti::Open() {
  const curl_socket_callback watch = [](CURL*, curl_socket_t socket, int what, void* self, void*) {
    static_cast<const CurlMulti*>(self)->Watch(socket, what);
    return 0;
  };
  multi_ = curl_multi_init();
  curl_multi_setopt(multi_, CURLMOPT_MAXCONNECTS, static_cast<long>(most_connections_));
  curl_multi_setopt(multi_, CURLMOPT_SOCKETFUNCTION, watch);
  curl_multi_setopt(multi_, CURLMOPT_SOCKETDATA, this);
}

void CurlMulti::Add(CURL* handle) { curl_multi_add_handle(multi_, handle); }

void CurlMulti::Remove(CURL* handle) { curl_multi_remove_handle(multi_, handle); }

void CurlMulti::Watch(curl_socket_t socket, int interest) const {
  epoll_event event{.data = {.fd = socket}};
  if (interest & CURL_POLL_IN) event.events |= EPOLLIN;
  if (interest & CURL_POLL_OUT) event.events |= EPOLLOUT;
  if (interest == CURL_POLL_REMOVE) {
    epoll_ctl(epoll_, EPOLL_CTL_DEL, socket, nullptr);
  } else if (epoll_ctl(epoll_, EPOLL_CTL_ADD, socket, &event) != 0) {
    epoll_ctl(epoll_, EPOLL_CTL_MOD, socket, &event);
  }
}

void CurlMulti::Poll(absl::Duration longest) {
  long wait_ms = absl::ToInt64Milliseconds(longest);
  long timer_ms = -1;
  curl_multi_timeout(multi_, &timer_ms);
  if (timer_ms >= 0) wait_ms = std::min(wait_ms, timer_ms);

  std::array<epoll_event, 256> events;
  const int ready = epoll_wait(epoll_, events.data(), events.size(), static_cast<int>(wait_ms));
  int running = 0;
  for (int i = 0; i < ready; ++i) {
    const epoll_event& event = events[i];
    if (event.data.fd == wake_) {
      eventfd_t count = 0;
      eventfd_read(wake_, &count);
      continue;
    }
    // An error counts as both, so that curl's next read or write meets it and names it.
    const bool failed = event.events & (EPOLLERR | EPOLLHUP);
    const int action = (failed || event.events & EPOLLIN ? CURL_CSELECT_IN : 0) |
                       (failed || event.events & EPOLLOUT ? CURL_CSELECT_OUT : 0);
    curl_multi_socket_action(multi_, event.data.fd, action, &running);
  }
  curl_multi_socket_action(multi_, CURL_SOCKET_TIMEOUT, 0, &running);
}

void CurlMulti::Wake() const { eventfd_write(wake_, 1); }

std::optional<CurlMulti::Finished> CurlMulti::NextFinished() {
  int left = 0;
  const CURLMsg* message = curl_multi_info_read(multi_, &left);
  if (message == nullptr) return std::nullopt;
  return Finished{message->easy_handle, message->data.result};
}

}  // namespace vtr::http
