#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <vector>

#include "tests/harness/api.h"
#include "tests/support/results.h"

namespace vtr::test {

inline Reply PostQuery(Api& api, std::string_view query, json::Object variables = {}) {
  return api.Post("/graphql", json::Object{{"query", query}, {"variables", std::move(variables)}});
}

// The data of a query that must have no errors.
inline json::Value DataOf(Api& api, std::string_view query, json::Object variables = {}) {
  const json::Value body = PostQuery(api, query, std::move(variables)).body;
  EXPECT_EQ(body["errors"], json::Value()) << query;
  EXPECT_TRUE(body["data"].is_object()) << json::Write(body);
  return body["data"];
}

// That of the first error; empty if there is none.
inline std::string ErrorCodeIn(const json::Value& body) {
  const json::Array& errors = body["errors"].array();
  return errors.empty() ? "" : errors[0]["extensions"]["code"].string();
}

inline json::Array NodesOf(const json::Value& connection) {
  json::Array nodes;
  for (const json::Value& edge : connection["edges"].array()) nodes.push_back(edge["node"]);
  return nodes;
}

inline std::vector<std::string> PluckNodes(const json::Value& connection, std::string_view field) {
  return Pluck(NodesOf(connection), field);
}

}  // namespace vtr::test
