// GraphQL. The input is a schema, or a request to the tests' zoo schema: a query, its variables and
// the operation's name, with a line of "--" between them.

#include "fuzz/targets/target.h"
#include "lib/base/embedded.h"
#include "lib/graphql/execute.h"
#include "lib/graphql/type_system.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {

std::span<const EmbeddedFile> ZooFiles();

namespace {

constexpr std::string_view kIntrospection = R"({ __schema {
  description queryType { name } directives { name locations args { name defaultValue } }
  types { kind name description specifiedByURL interfaces { name } possibleTypes { name }
    enumValues(includeDeprecated: true) { name deprecationReason }
    inputFields(includeDeprecated: true) { name defaultValue }
    fields(includeDeprecated: true) { name type { ofType { name } } args { defaultValue } } } } })";

// A value of the type, or now and then a null, an error or a value of another type.
graphql::Output Invent(const graphql::TypeRef& type, const graphql::Call& call, size_t& turn) {
  switch (++turn % 16) {
    case 5:
      return {};
    case 10:
      return graphql::FieldError{"FAILED", "as planned"};
    case 15:
      return call.arguments;
    default:
      break;
  }
  const graphql::Type& named = *type.named;
  if (named.is_composite()) {
    return graphql::Object{named.possible_types[turn % named.possible_types.size()]->name};
  }
  if (!named.values.empty()) return named.values.front().name;
  if (named.name == "Boolean") return true;
  return named.name == "String" ? json::Value(json::Write(call.arguments)) : json::Value(turn);
}

graphql::Resolvers InventingResolvers(const graphql::Schema& schema) {
  graphql::Resolvers resolvers;
  for (const graphql::Type& type : schema.types().types) {
    if (type.built_in || type.kind != graphql::Type::Kind::kObject) continue;
    for (const graphql::FieldDefinition& field : type.fields) {
      resolvers.Add(type.name, field.name, [&field](const graphql::Call& call) {
        size_t& turn = *std::any_cast<size_t*>(call.context);
        std::vector<graphql::Output> outputs(call.parents.size());
        for (graphql::Output& output : outputs) {
          output = Invent(field.type, call, turn);
          if (field.type.is_list()) output = graphql::Output::List{output, output};
        }
        return outputs;
      });
    }
  }
  return resolvers;
}

void CheckResponse(const json::Value& response) {
  const Result<json::Value> read = json::Parse(json::Write(response), {.depth = 512});
  Ensure(read.ok() ? *read == response : read.error().code == Code::kLimitExceeded,
         "a response is JSON with no key twice");
  Ensure(response["data"].is_object() || !response["errors"].array().empty(),
         "a response has data or says why not");
}

void CheckGraphqlRequest(std::string_view input) {
  static const graphql::Schema kZoo = *graphql::Schema::Parse(ZooFiles()[0].bytes);
  static const graphql::Resolvers kResolvers = InventingResolvers(kZoo);

  const std::string_view query = TakeUntil("\n--\n", input);
  const Result<json::Value> variables = json::Parse(TakeUntil("\n--\n", input));
  const auto operation = graphql::Prepare(kZoo, query, input, variables.ok() ? *variables : nullptr,
                                          {.cost = 2000, .response_bytes = 1 << 18});
  if (!operation.ok()) return CheckResponse(graphql::Refusal(operation.error()));
  size_t turn = query.size();
  CheckResponse(graphql::Execute(*operation, kResolvers, &turn));
}

void CheckSdl(std::string_view input) {
  // Each parse reads the built-in types again, and no schema is without a root type.
  if (input.find("type ") == std::string_view::npos) return;
  const Result<graphql::Schema> schema = graphql::Schema::Parse(input);
  if (!schema.ok()) return;
  const auto operation = graphql::Prepare(*schema, kIntrospection, "", nullptr);
  Ensure(operation.ok(), "any schema can be introspected");
  const json::Value response = graphql::Execute(*operation, {});
  Ensure(response["errors"].is_null(), "introspection gives no error");
}

}  // namespace

void FuzzGraphql(std::string_view input) {
  CheckGraphqlRequest(input);
  CheckSdl(input);
}

std::vector<std::string> GraphqlSeeds() {
  return {std::string(ZooFiles()[0].bytes), std::string(kIntrospection)};
}

}  // namespace vtr::fuzz
