#pragma once

#include <fmt/core.h>

#include <span>
#include <string>

#include "lib/base/text.h"
#include "lib/json/write.h"
#include "sandbox/indexer_api.h"

// What the routes of the Indexer's two APIs, and of the registry's own queries, are made of.
namespace vtr::sandbox {

inline constexpr int64_t kDefaultPage = 64;
inline constexpr int64_t kLargestPage = 1024;

// A request whose height has been checked.
struct Call {
  const Ledger& ledger;
  const http::Request& request;
  const Distortion& distortion;
  Height tip;
  Height at;
  bool at_height;
  // Whether it is one of the registry's own queries, and not of an Indexer.
  bool is_native;
  // The chain's clock or, for a native call at a height, the time of that block.
  absl::Time now;
  // What follows the route in the path, decoded.
  std::string argument;
};

struct Refusal {
  int status;
  std::string error;
};
using Outcome = Result<std::string, Refusal>;

struct Route {
  // One that ends in a slash takes an argument.
  std::string_view path;
  Outcome (*answer)(const Call&, const char* name);
  const char* name = "";
};

std::span<const Route> V1Routes();
std::span<const Route> V4Routes();
std::span<const Route> VprRoutes();

inline Refusal BadParameter() { return {422, "Parameters validation error!"}; }

inline std::string Wrap(const char* name, json::Value value) {
  json::Value body;
  body.Set(name, std::move(value));
  return json::Write(body);
}

inline const char* KindOf(const ledger::TrustRegistry& /*row*/) { return "tr"; }
inline const char* KindOf(const ledger::CredentialSchema& /*row*/) { return "cs"; }
inline const char* KindOf(const ledger::Permission& /*row*/) { return "perm"; }
inline const char* KindOf(const ledger::Session& /*row*/) { return "session"; }
inline const char* KindOf(const ledger::DirectoryEntry& /*row*/) { return "dd"; }
inline const char* KindOf(const ledger::TrustDeposit& /*row*/) { return "td"; }
inline const char* KindOf(const ledger::Parameter& /*row*/) { return "params"; }
inline const char* KindOf(const ledger::Corporation& /*row*/) { return "corporation"; }
inline const char* KindOf(const Digest& /*row*/) { return "digest"; }

template <typename Row>
bool IsLost(const Call& call, const Row& row) {
  return call.distortion.lost(fmt::format("{}/{}", KindOf(row), KeyOf(row)));
}

template <typename Row>
Result<Version<Row>, Refusal> Lookup(const Call& call) {
  std::optional<Version<Row>> version;
  if constexpr (std::same_as<Key<Row>, int64_t>) {
    const std::optional<int64_t> id = ParseInt(call.argument);
    if (!id && call.is_native) return Refusal{400, "The id must be a number"};
    // The real v1 server hands this one to its database unchecked.
    if (!id && std::same_as<Row, ledger::TrustRegistry>) return Refusal{500, "Invalid id"};
    if (!id) return BadParameter();
    version = call.ledger.VersionAt<Row>(*id, call.at);
  } else {
    version = call.ledger.VersionAt<Row>(call.argument, call.at);
  }
  // Without a height, an Indexer's removed DID still answers.
  if (!version || (version->removed && (call.at_height || call.is_native)) ||
      IsLost(call, version->row)) {
    return Refusal{404, "Not Found"};
  }
  return *std::move(version);
}

// Whether a row passes the filter `name`, if the request has one.
template <typename T>
bool Passes(const http::Request& request, std::string_view name, const T& value) {
  const auto wanted = request.parameter(name);
  return !wanted || *wanted == fmt::format("{}", value);
}

Outcome GetSchemaText(const Call& call, const char* name);
Outcome GetParameters(const Call& call, const char* module);
Outcome GetTip(const Call& call, const char* name);

}  // namespace vtr::sandbox
