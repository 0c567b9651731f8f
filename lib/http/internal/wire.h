#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/http/server.h"

// HTTP/1.1 messages as bytes, with no I/O.
namespace vtr::http {

// What a request asks of the form of its reply.
struct Framing {
  bool keep_alive = false;
  bool head_only = false;
};

// Reads the requests of one connection, in turn.
class RequestReader {
 public:
  enum class Progress {
    kNeedsMore,
    // The same, but the client waits for "100 Continue" first. Reported once for a request.
    kNeedsConsent,
    kComplete,
  };

  explicit RequestReader(const ServerLimits& limits);
  ~RequestReader();

  void Append(std::string_view bytes) { input_ += bytes; }

  // Reads what was appended. The error is the reply to send before closing the connection.
  Result<Progress, Response> Advance();

  // Whether a part of a request has come.
  bool has_begun() const;
  bool has_headers() const;
  // About how much memory that part takes.
  size_t held_bytes() const;
  // Frees it. No further request can be read.
  void Abandon();

  // After kComplete. Any bytes past the request's end are kept for the next.
  std::pair<Request, Framing> Take();

 private:
  class Parser;

  const ServerLimits& limits_;
  std::string input_;
  std::unique_ptr<Parser> parser_;
};

// An error whose name is the status's own.
Response Refusal(int status, std::string_view message);

// A 503 that says when to try again.
Response Overloaded(std::string_view message);

std::string WriteResponse(const Response& response, Framing framing);

}  // namespace vtr::http
