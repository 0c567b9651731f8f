#include "lib/http/internal/transfer.h"

#include <netinet/in.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <cstring>
#include <system_error>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

constexpr size_t kMostHeaderBytes = 64 << 10;
// Past this much in all, bodies larger than an ordinary one are put off.
constexpr size_t kMostBufferedBytes = 512 << 20;
constexpr size_t kOrdinaryBodyBytes = 2 << 20;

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

bool MayDial(const Address& address, const ClientOptions& options) {
  return !options.guard_addresses || IsPublic(address) ||
         std::ranges::any_of(options.allow_cidrs,
                             [&](const Cidr& range) { return range.Contains(address); });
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

long NumberFrom(CURL* handle, CURLINFO info) {
  long number = 0;
  curl_easy_getinfo(handle, info, &number);
  return number;
}

Error HeadersTooLarge() {
  return Fail(Code::kLimitExceeded, "the reply's headers are larger than the limit of {} bytes",
              kMostHeaderBytes);
}

}  // namespace

Transfer::Transfer(std::unique_ptr<Job> job, TransferContext& context, absl::Time now)
    : job_(std::move(job)),
      context_(context),
      started_(now),
      headers_(nullptr, curl_slist_free_all),
      connect_to_(nullptr, curl_slist_free_all),
      handle_(curl_easy_init(), curl_easy_cleanup) {
  SetRequest();
  SetConnection();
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
  // A proxy from the environment would dial past the guard.
  Set(CURLOPT_PROXY, "");
  Set(CURLOPT_NOSIGNAL, 1L);
  // Otherwise a time-out during a name lookup blocks every transfer until the lookup ends.
  Set(CURLOPT_QUICK_EXIT, 1L);
  // curl walks its whole name cache after each transfer.
  Set(CURLOPT_DNS_CACHE_TIMEOUT, 2L);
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
  if (!address || !MayDial(*address, context_.options)) {
    address_refused_ = true;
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

Transfer::Outcome Transfer::Finish(CURLcode code, absl::Time now) {
  job_->spent += now - started_;
  if (code != CURLE_OK || refusal_) {
    Error error = refusal_ ? *refusal_ : Explain(code);
    return {std::move(job_), std::move(error)};
  }
  response_.status = static_cast<int>(NumberFrom(handle(), CURLINFO_RESPONSE_CODE));
  const char* location = nullptr;
  if (IsRedirect(response_.status)) curl_easy_getinfo(handle(), CURLINFO_REDIRECT_URL, &location);
  Outcome outcome{std::move(job_), std::move(response_)};
  if (location != nullptr) outcome.location = location;
  return outcome;
}

Error Transfer::TooLarge() const {
  return Fail(Code::kLimitExceeded, "the document is larger than the limit of {} bytes",
              job_->request.max_bytes);
}

// curl's own detailed messages hold timings, so the same failure would never read the same twice.
Error Transfer::Explain(CURLcode code) const {
  const ClientRequest& request = job_->request;
  switch (code) {
    case CURLE_OPERATION_TIMEDOUT:
      if (request.deadline - started_ < request.timeout) {
        return Fail(Code::kUnavailable, "timed out: the deadline passed before the reply ended");
      }
      return Fail(Code::kUnavailable, "timed out after {}", absl::FormatDuration(request.timeout));
    case CURLE_COULDNT_RESOLVE_HOST:
      return Fail(Code::kUnavailable, "cannot find the address of {}", job_->url.host);
    case CURLE_COULDNT_CONNECT:
      return ExplainNoConnection();
    case CURLE_PEER_FAILED_VERIFICATION:
      return ExplainCertificate();
    case CURLE_FILESIZE_EXCEEDED:
      return TooLarge();
    case CURLE_OUT_OF_MEMORY:  // How curl reports one endless header line.
      return HeadersTooLarge();
    case CURLE_URL_MALFORMAT:
      return Fail(Code::kInvalid, "the URL is malformed");
    case CURLE_BAD_CONTENT_ENCODING:
      return Fail(Code::kInvalid, "the reply cannot be decompressed");
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_WEIRD_SERVER_REPLY:
      return Fail(Code::kInvalid, "the reply is not valid HTTP");
    default:
      return Fail(Code::kUnavailable, "the connection to {} failed: {}", job_->url.Authority(),
                  curl_easy_strerror(code));
  }
}

Error Transfer::ExplainNoConnection() const {
  // The message is served to anyone, so it does not tell what an inside name resolves to.
  if (address_refused_ && !dialled_) {
    return Fail(Code::kInvalid, "{} is not a public address, and FETCH_ALLOW_CIDRS leaves it out",
                job_->url.host);
  }
  const int cause = static_cast<int>(NumberFrom(handle(), CURLINFO_OS_ERRNO));
  return Fail(Code::kUnavailable, "cannot connect to {}{}", job_->url.Authority(),
              cause == 0 ? "" : ": " + std::generic_category().message(cause));
}

Error Transfer::ExplainCertificate() const {
  const long cause = NumberFrom(handle(), CURLINFO_SSL_VERIFYRESULT);
  // curl checks the name itself, before it records OpenSSL's verdict.
  const bool wrong_name = cause == X509_V_OK || cause == X509_V_ERR_UNSPECIFIED;
  return Fail(Code::kInvalid, "the TLS certificate of {} is refused: {}", job_->url.host,
              wrong_name ? "it is for another name" : X509_verify_cert_error_string(cause));
}

}  // namespace vtr::http
