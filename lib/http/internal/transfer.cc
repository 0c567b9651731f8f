#include "lib/http/internal/transfer.h"

#include <netinet/in.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <cstring>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

// Past this much in all, bodies larger than an ordinary one are put off.
constexpr size_t kMostBufferedBytes = 256 << 20;
constexpr size_t kMostAddressesTried = 4;
constexpr size_t kOrdinaryBodyBytes = 1 << 20;

std::optional<Address> AddressOf(const curl_sockaddr& target) {
  Address address;
  if (target.family == AF_INET) {
    address.bytes[10] = address.bytes[11] = 0xff;
    std::memcpy(&address.bytes[12], &reinterpret_cast<const sockaddr_in&>(target.addr).sin_addr, 4);
  } else if (target.family == AF_INET6) {
    // curl declares the short form of the address but allocates the long one.
    const auto* bytes = reinterpret_cast<const char*>(&target) + offsetof(curl_sockaddr, addr);
    std::memcpy(address.bytes.data(), bytes + offsetof(sockaddr_in6, sin6_addr), 16);
  } else {
    return std::nullopt;
  }
  return address;
}

// It is in the same place for both families.
uint16_t PortOf(const curl_sockaddr& target) {
  return ntohs(reinterpret_cast<const sockaddr_in&>(target.addr).sin_port);
}

size_t CountCompressions(const Fields& headers) {
  size_t count = 0;
  for (const std::string_view name : {"Content-Encoding", "Transfer-Encoding"}) {
    count += std::ranges::count_if(HeaderItems(headers, name), [](std::string_view coding) {
      return !EqualsIgnoringCase(coding, "chunked") && !EqualsIgnoringCase(coding, "identity");
    });
  }
  return count;
}

bool IsRedirect(int status) {
  return status == 301 || status == 302 || status == 303 || status == 307 || status == 308;
}

}  // namespace

Transfer::Transfer(std::unique_ptr<Job> job, TransferContext& context, absl::Time now)
    : job_(std::move(job)),
      context_(context),
      started_(now),
      route_(ChooseRoute(*job_, context.options, context.proxy)),
      headers_(nullptr, curl_slist_free_all),
      proxy_headers_(nullptr, curl_slist_free_all),
      connect_to_(nullptr, curl_slist_free_all),
      handle_(curl_easy_init(), curl_easy_cleanup) {
  SetRequest();
  SetConnection();
  SetProxy();
  SetReceivers();
}

Transfer::~Transfer() { context_.buffered_bytes -= body_bytes_; }

void Transfer::SetRequest() {
  const ClientRequest& request = job_->request;
  Set(CURLOPT_URL, job_->url.ToString().c_str());
  Set(CURLOPT_PROTOCOLS_STR, "http,https");
  // One request to a connection, so that the cap on the first is a cap on the second.
  Set(CURLOPT_HTTP_VERSION, long{CURL_HTTP_VERSION_1_1});
  Set(CURLOPT_USERAGENT, "vtr");
  Set(CURLOPT_ACCEPT_ENCODING, "gzip");

  for (const Field& header : request.headers) {
    std::string line;
    AppendHeader(header.name, header.value, line);
    if (!line.empty()) Append(headers_, line.erase(line.size() - 2));
  }
  if (request.body) {
    Append(headers_, "Expect:");
    Set(CURLOPT_POSTFIELDSIZE_LARGE, static_cast<curl_off_t>(request.body->size()));
    Set(CURLOPT_POSTFIELDS, request.body->data());
  }
  Set(CURLOPT_HTTPHEADER, headers_.get());

  // To curl, 0 means no limit.
  const absl::Duration left =
      std::clamp(std::min(request.timeout - job_->spent, request.deadline - started_),
                 absl::Milliseconds(1), absl::Hours(24));
  Set(CURLOPT_TIMEOUT_MS, static_cast<long>(absl::ToInt64Milliseconds(left)));
}

void Transfer::SetConnection() {
  Set(CURLOPT_NOSIGNAL, 1L);
  // Otherwise a time-out during a name lookup blocks every transfer until the lookup ends.
  Set(CURLOPT_QUICK_EXIT, 1L);
  Set(CURLOPT_DNS_CACHE_TIMEOUT, 2L);
  if (route_ == Route::kLookUp) Set(CURLOPT_FRESH_CONNECT, 1L);
  if (!job_->checked.empty()) Append(connect_to_, "::" + job_->checked.front());
  for (const std::string& detour : context_.options.connect_to) Append(connect_to_, detour);
  Set(CURLOPT_CONNECT_TO, connect_to_.get());
  Set(CURLOPT_OPENSOCKETDATA, this);
  Set(
      CURLOPT_OPENSOCKETFUNCTION, +[](void* self, curlsocktype, curl_sockaddr* target) {
        return static_cast<Transfer*>(self)->OpenSocket(*target);
      });

  const std::string& groups = context_.options.tls_groups;
  if (!groups.empty()) Set(CURLOPT_SSL_EC_CURVES, groups.c_str());

  // Left to itself, curl would load the roots for each connection.
  Set(CURLOPT_CAINFO, static_cast<const char*>(nullptr));
  Set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
  Set(CURLOPT_SSL_SESSIONID_CACHE, 0L);
  Set(CURLOPT_SSL_CTX_DATA, context_.roots.get());
  Set(
      CURLOPT_SSL_CTX_FUNCTION, +[](CURL*, void* tls, void* roots) {
        const bool set = SSL_CTX_set1_verify_cert_store(static_cast<SSL_CTX*>(tls), roots) == 1;
        return set ? CURLE_OK : CURLE_SSL_CACERT_BADFILE;
      });
}

void Transfer::SetProxy() {
  // Both are always set, or curl would take them from the environment and dial past the guard.
  Set(CURLOPT_PROXY, "");
  Set(CURLOPT_NOPROXY, "");
  if (route_ != Route::kTunnel) return;
  const Proxy& proxy = *context_.proxy;
  Set(CURLOPT_PROXY, ("http://" + HostAndPort(proxy.host(), proxy.port())).c_str());
  Set(CURLOPT_HTTPPROXYTUNNEL, 1L);
  Set(CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  if (proxy.authorization().empty()) return;
  Append(proxy_headers_, "Proxy-Authorization: " + proxy.authorization());
  Set(CURLOPT_PROXYHEADER, proxy_headers_.get());
}

template <Status (Transfer::*kReceive)(std::string_view)>
size_t Transfer::Receive(char* bytes, size_t, size_t size, void* self) {
  auto& transfer = *static_cast<Transfer*>(self);
  const Status status = (transfer.*kReceive)({bytes, size});
  if (status.ok()) return size;
  transfer.refusal_ = status.error();
  return CURL_WRITEFUNC_ERROR;
}

void Transfer::SetReceivers() {
  Set(CURLOPT_MAXFILESIZE_LARGE, static_cast<curl_off_t>(job_->request.max_bytes));
  Set(CURLOPT_HEADERDATA, this);
  Set(CURLOPT_HEADERFUNCTION, &Receive<&Transfer::ReceiveHeader>);
  Set(CURLOPT_WRITEDATA, this);
  Set(CURLOPT_WRITEFUNCTION, &Receive<&Transfer::ReceiveBody>);
}

curl_socket_t Transfer::OpenSocket(const curl_sockaddr& target) {
  const std::optional<Address> address = AddressOf(target);
  // A tunnel's socket leads to the proxy, which the operator chose.
  if (!address || (route_ != Route::kTunnel && !MayDial(*address, context_.options))) {
    address_refused_ = true;
    return CURL_SOCKET_BAD;
  }
  if (route_ == Route::kLookUp) {
    found_.push_back(HostAndPort(address->ToString(), PortOf(target)));
    return CURL_SOCKET_BAD;
  }
  dialled_ = true;
  return socket(target.family, target.socktype | SOCK_CLOEXEC, target.protocol);
}

Status Transfer::ReceiveHeader(std::string_view line) {
  header_bytes_ += line.size();
  if (header_bytes_ > kMostHeaderBytes) return HeadersTooLarge();
  if (line.starts_with("HTTP/")) {
    response_.headers.clear();
  } else if (const size_t colon = line.find(':'); colon != std::string_view::npos) {
    response_.headers.push_back(
        {std::string(line.substr(0, colon)), std::string(Trim(line.substr(colon + 1)))});
  } else if (CountCompressions(response_.headers) > 1) {
    // The inner layers could take any amount of work and yield nothing that counts toward the cap.
    return Fail(Code::kInvalid, "the reply is compressed more than once");
  }
  return {};
}

Status Transfer::ReceiveBody(std::string_view bytes) {
  body_bytes_ += bytes.size();
  context_.buffered_bytes += bytes.size();
  if (body_bytes_ > job_->request.max_bytes) return TooLarge();
  if (body_bytes_ > kOrdinaryBodyBytes && context_.buffered_bytes > kMostBufferedBytes) {
    return Fail(Code::kUnavailable, "more than {} bytes of large replies are arriving at once",
                kMostBufferedBytes);
  }
  response_.body += bytes;
  return {};
}

// Leaves the job with the addresses that the proxy is still to be asked for.
bool Transfer::HasAddressToTry() {
  std::vector<std::string>& checked = job_->checked;
  if (route_ == Route::kLookUp) {
    // IPv4 first: nothing tells whether the proxy has IPv6.
    std::ranges::stable_partition(found_, [](const std::string& at) { return at.front() != '['; });
    found_.resize(std::min(found_.size(), kMostAddressesTried));
    checked = std::move(found_);
  } else if (!checked.empty() && Number(CURLINFO_HTTP_CONNECTCODE) >= 500) {
    checked.erase(checked.begin());
  } else {
    checked.clear();
  }
  return !checked.empty();
}

Transfer::Outcome Transfer::Finish(CURLcode code, absl::Time now) {
  job_->spent += now - started_;
  if (HasAddressToTry()) {
    return {.job = std::move(job_), .response = ClientResponse(), .continues = true};
  }
  if (code != CURLE_OK || refusal_) {
    Error error = refusal_ ? *refusal_ : Explain(code);
    return {std::move(job_), std::move(error)};
  }
  response_.status = static_cast<int>(Number(CURLINFO_RESPONSE_CODE));
  const char* location = nullptr;
  if (IsRedirect(response_.status)) curl_easy_getinfo(handle(), CURLINFO_REDIRECT_URL, &location);
  Outcome outcome{std::move(job_), std::move(response_)};
  if (location != nullptr) outcome.location = location;
  return outcome;
}

}  // namespace vtr::http
