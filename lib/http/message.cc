#include "lib/http/message.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::http {

std::optional<std::string_view> Request::parameter(std::string_view name) const {
  const auto found = std::ranges::find(query, name, &Field::name);
  if (found == query.end()) return std::nullopt;
  return found->value;
}

std::optional<std::string_view> Request::header(std::string_view name) const {
  return FindHeader(headers, name);
}

bool Request::WantsWebSocket() const {
  return method == "GET" && EqualsIgnoringCase(header("Upgrade").value_or(""), "websocket");
}

bool Request::OffersSubprotocol(std::string_view name) const {
  return std::ranges::count(HeaderItems(headers, "Sec-WebSocket-Protocol"), name) > 0;
}

Response ErrorResponse(int status, std::string_view error, std::string_view message) {
  const json::Object body{{"error", error}, {"message", CleanUtf8(message)}};
  return {.status = status, .body = json::Write(body)};
}

Response AcceptWebSocket(WebSocketHandler handler) {
  return {.status = 101, .websocket = std::make_shared<WebSocketHandler>(std::move(handler))};
}

std::string_view ReasonPhrase(int status) {
  static constexpr std::pair<int, std::string_view> kPhrases[] = {
      {200, "OK"},
      {201, "Created"},
      {202, "Accepted"},
      {204, "No Content"},
      {301, "Moved Permanently"},
      {302, "Found"},
      {303, "See Other"},
      {304, "Not Modified"},
      {307, "Temporary Redirect"},
      {308, "Permanent Redirect"},
      {400, "Bad Request"},
      {401, "Unauthorized"},
      {402, "Payment Required"},
      {403, "Forbidden"},
      {404, "Not Found"},
      {405, "Method Not Allowed"},
      {406, "Not Acceptable"},
      {408, "Request Timeout"},
      {409, "Conflict"},
      {410, "Gone"},
      {413, "Content Too Large"},
      {415, "Unsupported Media Type"},
      {422, "Unprocessable Content"},
      {426, "Upgrade Required"},
      {429, "Too Many Requests"},
      {431, "Request Header Fields Too Large"},
      {500, "Internal Server Error"},
      {501, "Not Implemented"},
      {502, "Bad Gateway"},
      {503, "Service Unavailable"},
      {504, "Gateway Timeout"},
  };
  for (const auto& [known, phrase] : kPhrases) {
    if (known == status) return phrase;
  }
  return "";
}

}  // namespace vtr::http
