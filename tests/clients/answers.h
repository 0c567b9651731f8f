#pragma once

#include <map>
#include <optional>
#include <string>

#include "lib/json/value.h"
#include "tests/harness/grpc_client.h"
#include "tests/harness/resolver.h"

// Asks one question of each API, and brings the answers into one shape.
namespace vtr::test {

// Values by name, where those of a list are joined with "|". A refusal is {"refused": KIND}, with
// the kind as in "not found".
using Answer = std::map<std::string, std::string>;

// From an HTTP status, a GraphQL error's code or a gRPC status.
inline Answer Refused(const std::string& code) {
  if (code == "400" || code == "BAD_USER_INPUT" || code == "INVALID_ARGUMENT") {
    return {{"refused", "invalid"}};
  }
  if (code == "404" || code == "NOT_FOUND") return {{"refused", "not found"}};
  if (code == "409" || code == "AHEAD" || code == "OUT_OF_RANGE") {
    return {{"refused", "ahead"}};
  }
  return {{"refused", code}};
}

enum class Topic { kTrust, kIssuer, kVerifier, kParticipation };

struct Question {
  Topic topic;
  // In the words of REST and GraphQL, without `at`.
  Query arguments;
  std::optional<ledger::Height> at;
};

enum class Listing { kServices, kEcosystems, kCredentials, kParticipants, kSearch };

// The same request, as each API spells it.
struct ListQuestion {
  Listing listing;
  std::string graphql_arguments;
  json::Object grpc_request;
  std::optional<ledger::Height> at;
};

class Apis {
 public:
  explicit Apis(Resolver& resolver) : http_(resolver), grpc_(resolver.grpc_port()) {}

  Answer AskRest(const Question& question);
  Answer AskGraphql(const Question& question);
  Answer AskGrpc(const Question& question);

  // These read all the pages.
  Answer AskGraphql(const ListQuestion& question);
  Answer AskGrpc(const ListQuestion& question);

 private:
  Api& http_;
  GrpcClient grpc_;
};

}  // namespace vtr::test
