#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "lib/config/settings.h"
#include "lib/http/client.h"
#include "lib/json/value.h"

namespace vtr::tools {

// The URL under which this machine reaches a listener that binds `host`.
std::string LocalUrl(const std::string& host, uint16_t port);
std::string LocalAddress(const std::string& host);

// A gateway, as its clients see it. A refusal becomes the error that its status stands for.
class Server {
 public:
  // An empty `address` means the gateway that `settings` describe. It may lack "http://".
  static Result<Server> At(std::string address, const config::Settings& settings,
                           std::stop_token stop);

  // Without a final slash.
  const std::string& url() const { return url_; }

  // Whether the address lacked its scheme.
  bool is_guessed() const { return is_guessed_; }

  // Parameters that are empty are left out.
  Result<json::Value> Get(std::string_view path, const http::Fields& parameters = {}) const;
  Result<json::Value> Post(std::string_view path, const json::Value& body,
                           http::Fields headers = {}) const;
  // Its `data`.
  Result<json::Value> Query(std::string_view query, json::Object variables = {}) const;

 private:
  Server() = default;
  Result<json::Value> Send(http::ClientRequest request) const;

  std::string url_;
  bool is_guessed_ = false;
  std::shared_ptr<http::Client> client_;
  std::stop_token stop_;
};

// For one of GraphQL's `errors`.
Error GraphqlError(const json::Value& error);

}  // namespace vtr::tools
