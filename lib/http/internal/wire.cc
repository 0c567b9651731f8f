#include "lib/http/internal/wire.h"

#include <boost/beast/http/basic_parser.hpp>
#include <ctime>

#include "lib/http/url.h"

namespace vtr::http {

namespace beast = boost::beast;

class RequestReader::Parser final : public beast::http::basic_parser<true> {
 public:
  explicit Parser(const ServerLimits& limits) {
    header_limit(static_cast<uint32_t>(limits.header_bytes));
    body_limit(limits.body_bytes);
    eager(true);
    request.headers.reserve(8);
  }

  // Short fields take many times their length.
  size_t held_bytes() const {
    return head_bytes_ + request.body.capacity() +
           (request.headers.capacity() + request.query.capacity()) * sizeof(Field);
  }

  Request request;
  bool awaits_consent = false;

 private:
  using Text = beast::string_view;

  void on_request_impl(beast::http::verb, Text method, Text target, int,
                       beast::error_code& error) override {
    request.method = method;
    head_bytes_ += method.size() + target.size();
    if (target.starts_with('/')) {
      const size_t mark = target.find('?');
      request.path = target.substr(0, mark);
      if (mark != Text::npos) request.query = ParseQuery(target.substr(mark + 1));
    } else if (Result<Url> url = ParseUrl(target); url.ok()) {
      request.path = std::move(url->path);
      request.query = ParseQuery(url->query);
    } else {
      error = beast::http::error::bad_target;
    }
  }

  void on_field_impl(beast::http::field, Text name, Text value, beast::error_code&) override {
    // Trailers are left out: a proxy in front may not have checked them.
    if (past_headers_) return;
    request.headers.push_back({std::string(name), std::string(value)});
    head_bytes_ += name.size() + value.size();
  }

  void on_header_impl(beast::error_code& error) override {
    past_headers_ = true;
    awaits_consent = EqualsIgnoringCase(request.header("Expect").value_or(""), "100-continue");
    // Beast would read the body of any other coding as the next request.
    if (HeaderItems(request.headers, "Transfer-Encoding").size() != (chunked() ? 1 : 0)) {
      error = beast::http::error::bad_transfer_encoding;
    }
  }

  size_t on_body_impl(Text bytes, beast::error_code&) override {
    request.body.append(bytes.data(), bytes.size());
    return bytes.size();
  }

  size_t on_chunk_body_impl(uint64_t, Text bytes, beast::error_code& error) override {
    return on_body_impl(bytes, error);
  }

  void on_response_impl(int, Text, int, beast::error_code&) override {}
  void on_body_init_impl(const boost::optional<uint64_t>&, beast::error_code&) override {}
  void on_chunk_header_impl(uint64_t, Text, beast::error_code&) override {}
  void on_finish_impl(beast::error_code&) override {}

  bool past_headers_ = false;
  size_t head_bytes_ = 0;
};

namespace {

// The buffer that a connection may keep between requests.
constexpr size_t kKeptInputBytes = 8192;

Response RefusalFor(const beast::error_code& error, const ServerLimits& limits) {
  if (error == beast::http::error::body_limit) {
    return Refusal(413, fmt::format("the request's body is larger than the limit of {} bytes",
                                    limits.body_bytes));
  }
  if (error == beast::http::error::header_limit) {
    return Refusal(
        431, fmt::format("the request's URL and headers are larger than the limit of {} bytes",
                         limits.header_bytes));
  }
  return Refusal(400, "the request is not valid HTTP/1.1: " + error.message());
}

const std::string& DateLine() {
  thread_local std::time_t written_at = 0;
  thread_local std::string line;
  if (const std::time_t now = std::time(nullptr); now != written_at) {
    written_at = now;
    line = absl::FormatTime("Date: %a, %d %b %Y %H:%M:%S GMT\r\n", absl::FromTimeT(now),
                            absl::UTCTimeZone());
  }
  return line;
}

}  // namespace

RequestReader::RequestReader(const ServerLimits& limits) : limits_(limits) {}

RequestReader::~RequestReader() = default;

Result<RequestReader::Progress, Response> RequestReader::Advance() {
  if (!parser_) {
    // Some clients end a body with a spare line break.
    input_.erase(0, input_.find_first_not_of("\r\n"));
    if (input_.empty()) return Progress::kNeedsMore;
    parser_ = std::make_unique<Parser>(limits_);
  }
  beast::error_code error;
  while (!error && !input_.empty() && !parser_->is_done()) {
    input_.erase(0, parser_->put(boost::asio::buffer(input_), error));
  }
  if (error && error != beast::http::error::need_more) return RefusalFor(error, limits_);
  if (parser_->is_done()) return Progress::kComplete;
  // Beast puts no limit on a chunk's extensions or on trailers.
  if (input_.size() > limits_.header_bytes) {
    return RefusalFor(beast::http::error::header_limit, limits_);
  }
  return std::exchange(parser_->awaits_consent, false) ? Progress::kNeedsConsent
                                                       : Progress::kNeedsMore;
}

bool RequestReader::has_begun() const { return parser_ != nullptr; }

bool RequestReader::has_headers() const { return parser_ && parser_->is_header_done(); }

size_t RequestReader::held_bytes() const {
  return input_.size() + (parser_ ? parser_->held_bytes() : 0);
}

void RequestReader::Abandon() {
  parser_.reset();
  std::string().swap(input_);
}

std::pair<Request, Framing> RequestReader::Take() {
  if (input_.capacity() > kKeptInputBytes) input_.shrink_to_fit();
  const std::unique_ptr<Parser> parser = std::move(parser_);
  const Framing framing{parser->keep_alive(), parser->request.method == "HEAD"};
  if (framing.head_only) parser->request.method = "GET";
  return {std::move(parser->request), framing};
}

Response Refusal(int status, std::string_view message) {
  return ErrorResponse(status, ReasonPhrase(status), message);
}

Response Overloaded(std::string_view message) {
  Response response = Refusal(503, message);
  response.headers.push_back({"Retry-After", "1"});
  return response;
}

std::string WriteResponse(const Response& response, Framing framing) {
  const bool has_body = response.status != 204 && response.status != 304;
  std::string out;
  out.reserve(response.body.size() + 320);
  out.append("HTTP/1.1 ").append(std::to_string(response.status)).append(" ");
  out.append(ReasonPhrase(response.status)).append("\r\n").append(DateLine());
  out += framing.keep_alive ? "Connection: keep-alive\r\n" : "Connection: close\r\n";
  if (has_body) {
    if (!response.content_type.empty()) AppendHeader("Content-Type", response.content_type, out);
    out.append("Content-Length: ").append(std::to_string(response.body.size())).append("\r\n");
  }
  for (const Field& header : response.headers) AppendHeader(header.name, header.value, out);
  out += "\r\n";
  if (has_body && !framing.head_only) out += response.body;
  return out;
}

}  // namespace vtr::http
