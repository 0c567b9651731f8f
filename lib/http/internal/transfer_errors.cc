// Why a transfer failed, in words.

#include <openssl/x509.h>

#include <system_error>

#include "lib/http/internal/transfer.h"

namespace vtr::http {

Error Transfer::HeadersTooLarge() {
  return Fail(Code::kLimitExceeded, "the reply's headers are larger than the limit of {} bytes",
              kMostHeaderBytes);
}

Error Transfer::TooLarge() const {
  return Fail(Code::kLimitExceeded, "the document is larger than the limit of {} bytes",
              job_->request.max_bytes);
}

// curl's own detailed messages hold timings, so the same failure would never read the same twice.
Error Transfer::Explain(CURLcode code) const {
  if (std::optional<Error> error = ExplainNoTunnel(code)) return *std::move(error);
  const ClientRequest& request = job_->request;
  switch (code) {
    case CURLE_OPERATION_TIMEDOUT:
      if (request.deadline - started_ < request.timeout) {
        return Fail(Code::kUnavailable, "timed out: the deadline passed before the reply ended");
      }
      return Fail(Code::kUnavailable, "timed out after {}", absl::FormatDuration(request.timeout));
    case CURLE_COULDNT_RESOLVE_HOST:
      return Fail(Code::kUnavailable, "cannot find the address of {}{}", job_->url.host,
                  route_ == Route::kLookUp ? " (see OUTBOUND_PROXY_RESOLVES)" : "");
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

// These are served to anyone, so they do not tell where the proxy is. All are passing failures: a
// proxy that is down or set up wrongly says nothing about the host.
std::optional<Error> Transfer::ExplainNoTunnel(CURLcode code) const {
  if (route_ != Route::kTunnel) return std::nullopt;
  const long status = Number(CURLINFO_HTTP_CONNECTCODE);
  if (status == 407) {
    return Fail(Code::kUnavailable, "the login in OUTBOUND_PROXY is missing or wrong (HTTP 407)");
  }
  if (status >= 300) {
    return Fail(Code::kUnavailable, "OUTBOUND_PROXY answered HTTP {} when asked for {}", status,
                job_->url.Authority());
  }
  if (code == CURLE_COULDNT_RESOLVE_PROXY || code == CURLE_COULDNT_CONNECT) {
    return Fail(Code::kUnavailable, "cannot connect to OUTBOUND_PROXY");
  }
  return std::nullopt;
}

Error Transfer::ExplainNoConnection() const {
  // The message is served to anyone, so it does not tell what an inside name resolves to.
  if (address_refused_ && !dialled_) {
    return Fail(Code::kInvalid, "{} is not a public address, and FETCH_ALLOW_CIDRS leaves it out",
                job_->url.host);
  }
  const int cause = static_cast<int>(Number(CURLINFO_OS_ERRNO));
  return Fail(Code::kUnavailable, "cannot connect to {}{}", job_->url.Authority(),
              cause == 0 ? "" : ": " + std::generic_category().message(cause));
}

Error Transfer::ExplainCertificate() const {
  const long cause = Number(CURLINFO_SSL_VERIFYRESULT);
  // curl checks the name itself, before it records OpenSSL's verdict.
  const bool wrong_name = cause == X509_V_OK || cause == X509_V_ERR_UNSPECIFIED;
  return Fail(Code::kInvalid, "the TLS certificate of {} is refused: {}", job_->url.host,
              wrong_name ? "it is for another name" : X509_verify_cert_error_string(cause));
}

}  // namespace vtr::http
