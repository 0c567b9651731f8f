#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "lib/http/client.h"
#include "lib/indexer/dialect.h"
#include "lib/json/value.h"

namespace vtr::indexer {

// Reads JSON from one Indexer, and refuses the replies that cannot be relied on. Every failure
// to read is kUnavailable.
class Endpoint {
 public:
  // `base_url` may end in "/verana". The client must outlive the endpoint.
  static Result<Endpoint> Create(std::string_view base_url, http::Client& client,
                                 absl::Duration timeout, std::stop_token stop);

  // Without "/verana" or a final slash. Paths are appended to it.
  const std::string& root() const { return root_; }
  std::string SocketUrl(std::string_view path) const;
  absl::Duration timeout() const { return timeout_; }
  // A page of a list is far more work for the Indexer than one row.
  absl::Duration page_timeout() const { return 3 * timeout_; }

  // Here a 404 is an error. Without `at`, the Indexer's newest state is read.
  Result<json::Value> Get(std::string_view path, std::optional<At> at,
                          absl::Duration timeout) const;

  // `body` is null when the Indexer says that the entity does not exist.
  using Receiver = std::function<Status(size_t index, const json::Value* body)>;

  struct Query {
    std::string path;
    At at;
  };

  // Gets several paths at once. The receiver runs on this thread, in the order of the paths.
  Status GetEach(const std::vector<Query>& queries, const Receiver& receive) const;
  Status GetEach(const std::vector<std::string>& paths, At at, const Receiver& receive) const;

  // An error that names the URL.
  Error Failure(std::string_view path, std::string_view cause) const;

 private:
  Endpoint(std::string root, http::Client& client, absl::Duration timeout, std::stop_token stop)
      : root_(std::move(root)), client_(&client), timeout_(timeout), stop_(std::move(stop)) {}

  http::ClientRequest RequestFor(std::string_view path, std::optional<At> at) const;

  std::string root_;
  http::Client* client_;
  absl::Duration timeout_;
  std::stop_token stop_;
};

}  // namespace vtr::indexer
