#pragma once

#include <absl/time/time.h>
#include <curl/curl.h>

#include <optional>

namespace vtr::http {

// Drives curl handles through epoll, so that a wake-up costs what is ready and not what is open.
// All but Wake are for one thread.
class CurlMulti {
 public:
  // Past `most_connections` in one pool, those idle for longest are closed.
  explicit CurlMulti(size_t most_connections);
  ~CurlMulti();
  CurlMulti(const CurlMulti&) = delete;
  CurlMulti& operator=(const CurlMulti&) = delete;

  bool ok() const { return epoll_ >= 0 && wake_ >= 0 && multi_ != nullptr; }

  void Add(CURL* handle);
  void Remove(CURL* handle);

  // Waits at most `longest` for something to do, and does it.
  void Poll(absl::Duration longest);
  // Ends the current wait, or else the next.
  void Wake() const;

  struct Finished {
    CURL* handle;
    CURLcode code;
  };
  std::optional<Finished> NextFinished();

 private:
  void Open();
  void Watch(curl_socket_t socket, int interest) const;

  const size_t most_connections_;
  const int epoll_;
  const int wake_;
  CURLM* multi_ = nullptr;
};

}  // namespace vtr::http
