#include "services/gateway/graphql/api.h"

#include <algorithm>
#include <cstdlib>

#include "lib/base/embedded.h"
#include "lib/base/log.h"
#include "lib/graphql/execute.h"
#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/limits.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {

std::span<const EmbeddedFile> SchemaFiles();

namespace {

// The schema and its resolvers are compiled in, so a fault in them is one of the build.
template <typename T>
T OrAbort(Result<T> result) {
  if (result.ok()) return *std::move(result);
  log::Error("schema.graphql: {}", result.error().message);
  std::abort();
}

const graphql::Schema& TheSchema() {
  static const auto* const schema =
      new graphql::Schema(OrAbort(graphql::Schema::Parse(SchemaFiles()[0].bytes)));
  return *schema;
}

const Resolvers& TheResolvers() {
  static const Resolvers* const all = [] {
    auto* resolvers = new Resolvers();
    for (const auto add : {AddConnections, AddLists, AddTrust, AddExplanations, AddServices,
                           AddEcosystems, AddQuestions, AddProgress, AddFailures}) {
      add(*resolvers);
    }
    OrAbort(resolvers->Check(TheSchema()));
    return resolvers;
  }();
  return *all;
}

bool NeedsSnapshot(const graphql::Operation& operation) {
  return std::ranges::any_of(operation.root_fields(), [](const graphql::RootField& field) {
    return field.name != "status" && !field.name.starts_with("__");
  });
}

// A field that failed for want of the database fails the request, so that the client tries again.
Status CheckAvailable(const json::Value& body) {
  for (const json::Value& error : body["errors"].array()) {
    if (error["extensions"]["code"].string() == kUnavailableCode) {
      return Error{Code::kUnavailable, error["message"].string()};
    }
  }
  return {};
}

Result<Reply> Answer(Core& core, Readers& readers, const graphql::Operation& operation) {
  if (NeedsSnapshot(operation)) RETURN_IF_ERROR(readers.At({}));
  Request request(core, readers);
  json::Value body = graphql::Execute(operation, TheResolvers(), &request);
  RETURN_IF_ERROR(CheckAvailable(body));
  RETURN_IF_ERROR(readers.Finish());
  return Reply{std::move(body), request.height()};
}

}  // namespace

Result<Prepared, json::Value> Prepare(std::string_view query, std::string_view operation_name,
                                      const json::Value& variables) {
  auto operation = graphql::Prepare(TheSchema(), query, operation_name, variables, RequestLimits());
  if (!operation.ok()) return graphql::Refusal(operation.error());
  return Prepared{*std::move(operation)};
}

void Execute(Core& core, const Prepared& prepared, std::optional<ledger::Height> min_height,
             store::Patience patience, std::function<void(Result<Reply>)> done) {
  if (prepared.is_subscription()) {
    return done(Fail(Code::kInvalid, "a subscription needs a WebSocket"));
  }
  for (const graphql::RootField& field : prepared.operation.root_fields()) {
    const std::optional<ledger::Height> asked = field.arguments["minBlockHeight"].integer();
    if (asked >= 0) min_height = std::max(min_height, asked);
  }
  const auto read = [&core, operation = prepared.operation, done](Readers& readers) {
    done(Answer(core, readers, operation));
  };
  core.ReadMany(min_height, read, [done](const Error& error) { done(error); }, std::move(patience));
}

Result<WatchRequest> WatchRequestOf(const Prepared& prepared) {
  const std::vector<graphql::RootField> fields = prepared.operation.root_fields();
  if (!prepared.is_subscription() || fields.size() != 1) {
    return Fail(Code::kInvalid, "a subscription must select verdictChanges");
  }
  const json::Value& arguments = fields[0].arguments;
  WatchRequest request{.after = TextIn(arguments["after"])};
  for (const json::Value& did : arguments["dids"].array()) request.dids.push_back(did.string());
  return request;
}

void ExecuteEvents(Core&, const Prepared& prepared, std::vector<ChangeEvent> events,
                   std::function<void(std::vector<json::Value>)> done) {
  std::vector<json::Value> responses;
  for (ChangeEvent& event : events) {
    responses.push_back(graphql::Execute(prepared.operation, TheResolvers(), /*context=*/{},
                                         ObjectOf(nullptr, std::move(event))));
  }
  done(std::move(responses));
}

json::Value ErrorEntry(const Error& error) {
  const graphql::FieldError shown = FieldErrorOf(error);
  return graphql::ErrorEntry(shown.code, shown.message);
}

}  // namespace vtr::gateway::gql
