#pragma once

#include <functional>
#include <string>

#include "lib/http/server.h"
#include "lib/json/value.h"
#include "services/gateway/core/core.h"

// What the REST routes have in common.
namespace vtr::gateway::rest {

// {"error", "message"}, under the status that the error's code stands for.
http::Response Refusal(const Error& error);
http::Response JsonResponse(const json::Value& body, int status = 200);

// Adds X-Evaluated-At-Block.
http::Response AtBlock(http::Response response, const Snapshot& snapshot);

// From the parameter minBlockHeight, or else the header X-Min-Block-Height. Fails with kInvalid.
Result<std::optional<ledger::Height>> MinHeightOf(const http::Request& request);

struct Answer {
  json::Value body;
  int status = 200;
};

// A verdict has its own time of evaluation. An answer about permissions is worked out from their
// dates when it is asked for, and gets `evaluatedAt` and `evaluatedAtBlock` as it is sent.
enum class Topic { kVerdict, kPermissions };

// Answers a GET from the snapshot that its `at` parameter names. An answer about the present is
// kept, by path and query, until something that it was made from changes; it is then served on the
// calling thread.
void AnswerFromSnapshot(Core& core, const http::Request& request, Topic topic,
                        http::Responder respond, std::function<Result<Answer>(Reader&)> ask);

// The parameter, or "" when it is absent.
std::string Parameter(const http::Request& request, std::string_view name);

json::Array Strings(const std::vector<std::string>& strings);

// These leave the member out when there is no value.
void SetIfAny(json::Object& object, std::string name, const std::string& text);
void SetIfAny(json::Object& object, std::string name, OptionalTime time);

}  // namespace vtr::gateway::rest
