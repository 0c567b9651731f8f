#pragma once

#include <future>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/http/client.h"
#include "lib/json/value.h"
#include "tests/harness/port.h"

namespace vtr::test {

struct Reply {
  // 0 when no answer came; `body` is then the reason.
  int status = 0;
  http::Fields headers;
  // A string, if it was not JSON.
  json::Value body;

  // Empty when absent.
  std::string_view header(std::string_view name) const;
};

using Query = std::map<std::string, std::string>;

// A client of a gateway's HTTP API, and the port for that gateway.
class Api {
 public:
  Api();

  const ReservedPort& port() const { return port_; }

  Reply Get(std::string_view path, const Query& query = {});
  Reply Post(std::string_view path, const json::Value& body);
  // Returns at once.
  std::future<Reply> StartPost(std::string_view path, const json::Value& body);

  json::Value Health() { return Get("/v1/health").body; }
  bool IsReady() { return Get("/v1/health/ready").status == 200; }

  // `query` holds any parameters besides the DID.
  Reply TryResolve(const std::string& did, Query query = {});
  // The body. Throws unless the status is 200.
  json::Value Resolve(const std::string& did, const Query& query = {});
  // "TRUSTED", "PARTIAL" or "UNTRUSTED", or else the status, as in "404".
  std::string Verdict(const std::string& did, const Query& query = {});

  // Returns once the result is visible, waiting out the rate limit if need be.
  void Refresh(const std::string& did);

 private:
  std::future<Reply> Send(std::string_view target, std::optional<std::string> body);

  ReservedPort port_;
  std::unique_ptr<http::Client> client_;
};

// One string member of each element of an array, such as the `errorCode` of failed credentials.
std::vector<std::string> Pluck(const json::Value& array, std::string_view member);

}  // namespace vtr::test
