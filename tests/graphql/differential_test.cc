#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <fstream>
#include <map>
#include <set>

#include "lib/base/text.h"
#include "lib/graphql/execute.h"
#include "lib/graphql/type_system.h"
#include "tests/graphql/zoo.h"

namespace vtr::graphql {
namespace {

constexpr std::string_view kGatewayFile = VTR_SOURCE_DIR "/services/gateway/graphql/schema.graphql";

// Each fault as we name it, and as graphql-js may.
const std::multimap<std::string_view, std::string_view> kFaultNames = {
    {kParseFailed, "Syntax"},
    {kBadUserInput, "Input"},
    {"5.1.1", "ExecutableDefinitions"},
    {"5.2.1.1", "UniqueOperationNames"},
    {"5.2.2.1", "LoneAnonymousOperation"},
    {"5.2.3.1", "SingleFieldSubscriptions"},
    {"5.3.1", "FieldsOnCorrectType"},
    {"5.3.2", "OverlappingFieldsCanBeMerged"},
    {"5.3.3", "ScalarLeafs"},
    {"5.4.1", "KnownArgumentNames"},
    {"5.4.2", "UniqueArgumentNames"},
    {"5.4.2.1", "ProvidedRequiredArguments"},
    {"5.5.1.1", "UniqueFragmentNames"},
    {"5.5.1.2", "KnownTypeNames"},
    {"5.5.1.3", "FragmentsOnCompositeTypes"},
    {"5.5.1.4", "NoUnusedFragments"},
    {"5.5.2.1", "KnownFragmentNames"},
    {"5.5.2.2", "NoFragmentCycles"},
    {"5.5.2.3", "PossibleFragmentSpreads"},
    {"5.6.1", "ValuesOfCorrectType"},
    {"5.6.2", "ValuesOfCorrectType"},
    {"5.6.3", "UniqueInputFieldNames"},
    {"5.6.4", "ValuesOfCorrectType"},
    {"5.7.1", "KnownDirectives"},
    {"5.7.2", "KnownDirectives"},
    {"5.7.3", "UniqueDirectivesPerLocation"},
    {"5.8.1", "UniqueVariableNames"},
    {"5.8.2", "VariablesAreInputTypes"},
    {"5.8.2", "KnownTypeNames"},
    {"5.8.3", "NoUndefinedVariables"},
    {"5.8.4", "NoUnusedVariables"},
    {"5.8.5", "VariablesInAllowedPosition"},
};

std::vector<json::Value> AskOracle(std::string_view command, std::string_view schema_file,
                                   std::string_view arguments = "") {
  const std::string line =
      fmt::format("NODE_ENV=production node '{}/tests/graphql/oracle.mjs' {} '{}' {}",
                  VTR_SOURCE_DIR, command, schema_file, arguments);
  FILE* pipe = popen(line.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot run " + line);
  std::string text;
  char buffer[4096];
  while (const size_t count = fread(buffer, 1, sizeof buffer, pipe)) text.append(buffer, count);
  if (pclose(pipe) != 0) throw std::runtime_error(line + " failed; has `npm ci` been run?");
  std::vector<json::Value> answers;
  for (const std::string_view answer : Split(Trim(text), '\n')) {
    answers.push_back(test::Must(json::Parse(answer)));
  }
  return answers;
}

// The same made-up world as `invent` in oracle.mjs.
Output Invent(const TypeRef& type, size_t seed, const json::Value& arguments) {
  if (seed % 23 == 0) return {};
  if (seed % 29 == 0) return FieldError{"UNLUCKY", "unlucky"};
  if (type.is_list()) {
    Output::List list;
    for (size_t i = 1; i <= seed % 3; ++i) list.push_back(Invent(type.item(), seed + i, arguments));
    return list;
  }
  if (type.named->kind == Type::Kind::kEnum) return type.named->values.front().name;
  if (type.name == "Boolean") return seed % 2 == 0;
  if (type.name == "String") return json::Canonicalize(arguments);
  if (type.named->is_leaf()) return seed;
  std::vector<const Type*> types = type.named->possible_types;
  std::ranges::sort(types, {}, &Type::name);
  return Object{types[seed % types.size()]->name, std::make_shared<size_t>(seed)};
}

Resolvers InventedWorld(const Schema& schema) {
  Resolvers resolvers;
  for (const Type& type : schema.types().types) {
    for (const FieldDefinition& field : type.fields) {
      resolvers.Add(type.name, field.name, [&field](const Call& call) -> Outputs {
        std::vector<Output> outputs;
        for (const Object& parent : call.parents) {
          const size_t seed = (parent.as<size_t>() * 31 + field.name.size()) % 1009;
          outputs.push_back(Invent(field.type, seed, call.arguments));
        }
        return outputs;
      });
    }
  }
  return resolvers;
}

std::string_view FaultOf(const RequestError& error) {
  return error.rule.empty() ? error.code : error.rule;
}

bool IsAmong(const RequestError& error, const json::Array& faults) {
  const auto [first, last] = kFaultNames.equal_range(FaultOf(error));
  return std::any_of(first, last, [&](const auto& names) {
    return std::ranges::count(faults, names.second, &json::Value::string) > 0;
  });
}

struct Tally {
  int accepted = 0;
  int refused = 0;
  std::set<std::string_view> sole_faults;  // Those that alone decided some request.
};

void Compare(const Schema& schema, const Resolvers& resolvers, const json::Value& sample,
             Tally& tally) {
  const auto operation = Prepare(schema, sample["query"].string(), sample["operationName"].string(),
                                 sample["variables"]);
  const json::Array& faults = sample["faults"].array();
  if (operation.ok()) {
    ++tally.accepted;
    ASSERT_TRUE(faults.empty()) << json::Write(sample);
    const json::Value response =
        Execute(*operation, resolvers, {}, {.value = std::make_shared<size_t>(1)});
    // As text, since the order of the fields matters.
    EXPECT_EQ(json::Write(response["data"]), json::Write(sample["data"])) << json::Write(sample);
    EXPECT_EQ(response["errors"].is_array(), sample["failed"].is_true()) << json::Write(sample);
    return;
  }
  ++tally.refused;
  const RequestErrors& errors = operation.error();
  EXPECT_TRUE(std::ranges::any_of(errors, [&](const auto& it) { return IsAmong(it, faults); }))
      << json::Write(Refusal(errors)) << "\n"
      << json::Write(sample);
  if (errors.size() == 1) tally.sole_faults.insert(FaultOf(errors.front()));
}

Tally CompareRandomRequests(std::string_view schema_file, int seed, int count) {
  const Schema schema = LoadSchema(schema_file);
  const Resolvers resolvers = InventedWorld(schema);
  Tally tally;
  for (const auto& sample : AskOracle("requests", schema_file, fmt::format("{} {}", seed, count))) {
    Compare(schema, resolvers, sample, tally);
  }
  EXPECT_EQ(tally.accepted + tally.refused, count);
  EXPECT_GT(tally.accepted, count / 4);
  EXPECT_GT(tally.refused, count / 4);
  return tally;
}

TEST(DifferentialTest, AgreesWithGraphqlJsOnEveryRule) {
  const Tally tally = CompareRandomRequests(kZooFile, 2021, 4000);
  for (const auto& [fault, name] : kFaultNames) {
    EXPECT_TRUE(tally.sole_faults.contains(fault)) << fault << " (" << name << ") never decided";
  }
}

TEST(DifferentialTest, AgreesWithGraphqlJsOnTheGatewaySchema) {
  CompareRandomRequests(kGatewayFile, 3, 1500);
}

TEST(DifferentialTest, ClientsRebuildTheSchemaFromIntrospection) {
  const std::string file = fmt::format("{}introspection-{}.json", testing::TempDir(), getpid());
  for (const std::string_view schema_file : {kZooFile, kGatewayFile}) {
    const json::Value query = AskOracle("introspection", schema_file).front();
    const auto operation = Prepare(LoadSchema(schema_file), query.string(), "", {});
    ASSERT_TRUE(operation.ok()) << operation.error().front().message;
    const json::Value response = Execute(*operation, {});
    EXPECT_EQ(response["errors"], json::Value());

    std::ofstream(file) << json::Write(response);
    const auto printed = AskOracle("rebuild", schema_file, fmt::format("'{}'", file));
    std::remove(file.c_str());
    EXPECT_EQ(printed.at(0).string(), printed.at(1).string());
  }
}

}  // namespace
}  // namespace vtr::graphql
