#pragma once

#include <curl/curl.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/http/client.h"
#include "lib/http/internal/fetch_queue.h"
#include "lib/http/internal/route.h"
#include "lib/http/internal/trust_roots.h"

namespace vtr::http {

inline constexpr size_t kMostHeaderBytes = 64 << 10;

// What all the transfers of one client share.
struct TransferContext {
  ClientOptions options;
  TrustRoots roots;
  std::optional<Proxy> proxy;
  // Of the bodies still arriving.
  size_t buffered_bytes = 0;
};

// One request and its reply, as a curl handle. It follows no redirect.
class Transfer {
 public:
  Transfer(std::unique_ptr<Job> job, TransferContext& context, absl::Time now);
  ~Transfer();
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;

  CURL* handle() const { return handle_.get(); }

  struct Outcome {
    std::unique_ptr<Job> job;
    Result<ClientResponse> response;
    // The absolute URL that the reply redirects to, if it does.
    std::optional<std::string> location;
    // The job is to go on at once, through the proxy, to the first of its checked addresses.
    bool continues = false;
  };

  // Call once, when curl has finished with the handle.
  Outcome Finish(CURLcode code, absl::Time now);

 private:
  using Lines = std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)>;

  long Number(CURLINFO info) const {
    long number = 0;
    curl_easy_getinfo(handle(), info, &number);
    return number;
  }
  static void Append(Lines& lines, const std::string& line) {
    lines.reset(curl_slist_append(lines.release(), line.c_str()));
  }
  template <typename T>
  void Set(CURLoption option, T value) {
    curl_easy_setopt(handle(), option, value);
  }
  void SetRequest();
  void SetConnection();
  void SetProxy();
  void SetReceivers();

  curl_socket_t OpenSocket(const curl_sockaddr& target);
  Status ReceiveHeader(std::string_view line);
  Status ReceiveBody(std::string_view bytes);
  template <Status (Transfer::*kReceive)(std::string_view)>
  static size_t Receive(char* bytes, size_t, size_t size, void* self);

  bool HasAddressToTry();

  // These are in transfer_errors.cc.
  static Error HeadersTooLarge();
  Error TooLarge() const;
  Error Explain(CURLcode code) const;
  std::optional<Error> ExplainNoTunnel(CURLcode code) const;
  Error ExplainNoConnection() const;
  Error ExplainCertificate() const;

  std::unique_ptr<Job> job_;
  TransferContext& context_;
  const absl::Time started_;
  const Route route_;
  Lines headers_;
  Lines proxy_headers_;
  Lines connect_to_;
  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> handle_;

  // Those that a look-up found and the guard allows.
  std::vector<std::string> found_;
  ClientResponse response_;
  size_t header_bytes_ = 0;
  size_t body_bytes_ = 0;
  // Why one of our callbacks ended the transfer.
  std::optional<Error> refusal_;
  bool address_refused_ = false;
  bool dialled_ = false;
};

}  // namespace vtr::http
