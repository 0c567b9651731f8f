#include "lib/indexer/endpoint.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/http/url.h"
#include "lib/indexer/batch.h"
#include "lib/indexer/progress.h"
#include "lib/indexer/reply.h"

namespace vtr::indexer {
namespace {

// The Indexer caps neither a block's items nor a row's lists, so this is far past a document's.
constexpr size_t kLargestReply = size_t{256} << 20;
// Replies held in memory at once.
constexpr size_t kBatchSize = 1024;

// Nothing when the Indexer itself says that the entity does not exist.
Result<std::optional<json::Value>> Interpret(const http::ClientResponse& reply,
                                             std::optional<At> at) {
  const std::optional<std::string_view> reached = reply.header("X-Height");
  if (at && reached && ParseInt(*reached).value_or(-1) < at->tip) {
    return Fail(Code::kUnavailable, "the Indexer is at height {}, behind {}", Quote(*reached),
                at->tip);
  }
  Result<json::Value> body = ParseReply(reply.body);
  if (reply.status == 200) {
    RETURN_IF_ERROR(body);
    return std::optional(*std::move(body));
  }
  // An unknown route is "Not found", a missing DID "Not Found", and a proxy's 404 neither.
  const bool is_missing_entity = body.ok() && (*body)["code"].integer() == 404 &&
                                 (*body)["error"].is_string() &&
                                 (*body)["error"].string() != "Not found";
  if (!is_missing_entity) return Fail(Code::kUnavailable, "HTTP 404: there is no such route");
  return std::nullopt;
}

}  // namespace

Result<Endpoint> Endpoint::Create(std::string_view base_url, http::Client& client,
                                  absl::Duration timeout, std::stop_token stop) {
  const Result<http::Url> url = http::ParseUrl(base_url);
  if (!url.ok()) {
    return Fail(Code::kInvalid, "an Indexer's base URL is refused: {}", url.error().message);
  }
  if (!url->scheme.starts_with("http") || !url->query.empty()) {
    return Fail(Code::kInvalid, "the Indexer's base URL {} must be http or https, with no query",
                Quote(base_url));
  }
  std::string_view path = url->path;
  while (path.ends_with('/')) path.remove_suffix(1);
  constexpr std::string_view kPrefix = "/verana";
  if (path.ends_with(kPrefix)) path.remove_suffix(kPrefix.size());
  return Endpoint(fmt::format("{}://{}{}", url->scheme, url->Authority(), path), client, timeout,
                  std::move(stop));
}

// "http" becomes "ws", and "https" "wss".
std::string Endpoint::SocketUrl(std::string_view path) const {
  return fmt::format("ws{}{}", root_.substr(4), path);
}

Error Endpoint::Failure(std::string_view path, std::string_view cause) const {
  return Fail(Code::kUnavailable, "{}{}: {}", root_, path, cause);
}

http::ClientRequest Endpoint::RequestFor(std::string_view path, std::optional<At> at) const {
  http::ClientRequest request{
      .url = root_ + std::string(path), .timeout = timeout_, .max_bytes = kLargestReply};
  if (at) request.headers.push_back({"At-Block-Height", std::to_string(at->height)});
  return request;
}

Result<json::Value> Endpoint::Get(std::string_view path, std::optional<At> at,
                                  absl::Duration timeout) const {
  http::ClientRequest request = RequestFor(path, at);
  request.timeout = timeout;
  ASSIGN_OR_RETURN(const auto replies, FetchBatch(*client_, {std::move(request)}, stop_));
  Result<std::optional<json::Value>> body = Interpret(replies.front(), at);
  if (!body.ok()) return Failure(path, body.error().message);
  if (!*body) return Failure(path, "HTTP 404");
  return **std::move(body);
}

Status Endpoint::GetEach(const std::vector<Query>& queries, const Receiver& receive) const {
  Progress progress(root_);
  for (size_t first = 0; first < queries.size(); first += kBatchSize) {
    std::vector<http::ClientRequest> requests;
    for (size_t i = first; i < std::min(first + kBatchSize, queries.size()); ++i) {
      requests.push_back(RequestFor(queries[i].path, queries[i].at));
    }
    ASSIGN_OR_RETURN(const auto replies, FetchBatch(*client_, std::move(requests), stop_));
    for (size_t i = first; const http::ClientResponse& reply : replies) {
      const Result<std::optional<json::Value>> body = Interpret(reply, queries[i].at);
      const Status status = body.ok() ? receive(i, *body ? &**body : nullptr) : body.error();
      if (!status.ok()) return Failure(queries[i].path, status.error().message);
      ++i;
    }
    const std::string_view path = queries[first].path;
    progress.Report("{} of {} from {}", first + replies.size(), queries.size(),
                    path.substr(0, path.rfind('/')));
  }
  return {};
}

Status Endpoint::GetEach(const std::vector<std::string>& paths, At at,
                         const Receiver& receive) const {
  std::vector<Query> queries;
  for (const std::string& path : paths) queries.push_back({path, at});
  return GetEach(queries, receive);
}

}  // namespace vtr::indexer
