#include "lib/graphql/execute.h"

#include <gmock/gmock.h>

#include "tests/graphql/zoo.h"

namespace vtr::graphql {
namespace {

using test::Json;
using testing::ElementsAre;
using testing::HasSubstr;

Object Numbered(std::string_view type, int number) { return {type, std::make_shared<int>(number)}; }

class ExecuteTest : public testing::Test {
 protected:
  // Notes each call, and gives each parent what `read` makes of its number.
  void On(const std::string& type, const std::string& field, std::function<Output(int)> read) {
    resolvers_.Add(type, field, [=, this](const Call& call) -> Outputs {
      calls_.push_back(fmt::format("{}.{} x{}", type, field, call.parents.size()));
      std::vector<Output> outputs;
      for (const Object& parent : call.parents) outputs.push_back(read(parent.as<int>()));
      return outputs;
    });
  }

  void Give(const std::string& type, const std::string& field, const Output& output) {
    On(type, field, [=](int) { return output; });
  }

  json::Value Run(std::string_view query, std::string_view variables = "null",
                  const Limits& limits = {}) {
    const auto operation = Prepare(Zoo(), query, "", Json(variables), limits);
    if (!operation.ok()) return Refusal(operation.error());
    return Execute(*operation, resolvers_, std::string("context"), Numbered("", 7));
  }

  Resolvers resolvers_;
  std::vector<std::string> calls_;
};

TEST_F(ExecuteTest, CallsEachResolverOnceForAllParentsOfAType) {
  Give("Root", "keepers", Output::List{Numbered("", 1), Numbered("", 2)});
  On("Keeper", "pets", [](int n) {
    return Output::List{Numbered("Dog", n), Numbered("Cat", n), Numbered("Dog", 10 * n)};
  });
  On("Dog", "volume", [](int n) { return n; });
  On("Cat", "lives", [](int n) { return -n; });

  EXPECT_EQ(Run("{ keepers { pets { ... on Dog { n: volume } ... on Cat { n: lives } } } }"),
            Json(R"({"data": {"keepers": [{"pets": [{"n": 1}, {"n": -1}, {"n": 10}]},
                                          {"pets": [{"n": 2}, {"n": -2}, {"n": 20}]}]}})"));
  EXPECT_THAT(calls_,
              ElementsAre("Root.keepers x1", "Keeper.pets x2", "Dog.volume x4", "Cat.lives x2"));
}

TEST_F(ExecuteTest, MergesFieldsInOrderAndHonoursSkipAndInclude) {
  Give("Root", "dog", Numbered("", 1));
  Give("Dog", "name", "Rex");
  EXPECT_EQ(json::Write(Run(R"(query($no: Boolean = false) {
                dog { z: name a: name @include(if: $no) } __typename
                ... @skip(if: $no) { dog { b: name c: name @skip(if: true) @include(if: true) } } })")),
            R"({"data":{"dog":{"z":"Rex","b":"Rex"},"__typename":"Root"}})");
}

TEST_F(ExecuteTest, NullRisesToTheNearestNullablePlaceAndSparesSiblings) {
  Give("Root", "things", Output::List{Numbered("Dog", 1), Numbered("Dog", 2)});
  On("Dog", "size", [](int n) { return n == 1 ? Output(FieldError{"SHY", "hid"}) : "SMALL"; });
  On("Dog", "owner", [](int n) { return Numbered("", n); });
  On("Keeper", "id", [](int n) { return n; });

  EXPECT_EQ(Run("{ things { ... on Dog { big: size owner { id } } } }"), Json(R"({
      "errors": [{"message": "hid", "locations": [{"line": 1, "column": 25}],
                  "path": ["things", 0, "big"], "extensions": {"code": "SHY"}}],
      "data": {"things": [null, {"big": "SMALL", "owner": {"id": "2"}}]}})"));
}

TEST_F(ExecuteTest, NullCanRiseToTheRoot) {
  Give("Root", "rock", Numbered("", 1));
  Give("Rock", "weight", nullptr);
  const json::Value response = Run("{ __typename rock { weight } }");
  EXPECT_EQ(*response.Find("data"), json::Value());
  EXPECT_EQ(response["errors"].array().at(0)["path"], Json(R"(["rock", "weight"])"));
}

TEST_F(ExecuteTest, CoercesEachItemOfAList) {
  Give("Root", "rock", Numbered("", 1));
  Give("Rock", "layers", Json(R"([[2147483647], [2147483648], [1.5], ["1"], [null], 1, []])"));
  const json::Value response = Run("{ rock { layers } }");
  EXPECT_EQ(response["data"]["rock"]["layers"],
            Json("[[2147483647], null, null, null, null, null, []]"));
  EXPECT_EQ(response["errors"].array().size(), 5);
}

TEST_F(ExecuteTest, AResolversMistakesAreFieldErrors) {
  Give("Root", "named", Numbered("Rock", 1));
  Give("Root", "dog", Numbered("", 1));
  Give("Dog", "size", "TINY");
  Give("Root", "keepers", Output::List{"not an object"});
  resolvers_.Add("Root", "echo", [](const Call&) { return std::vector<Output>(2); });
  for (const std::string_view query : {"{ x: named { name } }", "{ x: dog { size } }",
                                       "{ x: keepers { id } }", "{ x: echo }", "{ x: echoMore }"}) {
    const json::Value response = Run(query);
    EXPECT_EQ(response["data"], Json(R"({"x": null})")) << query;
    EXPECT_EQ(response["errors"].array().at(0)["extensions"]["code"].string(), kInternalError);
  }
}

TEST_F(ExecuteTest, ANullVariableInANonNullArgumentFailsOnlyItsField) {
  Give("Root", "echo", "fine");
  const json::Value response = Run("query($v: [ID]) { echo echoMore(ids: $v) }", R"({"v": null})");
  EXPECT_EQ(response["data"], Json(R"({"echo": "fine", "echoMore": null})"));
  EXPECT_THAT(response["errors"].array().at(0)["message"].string(), HasSubstr("ids: expected"));
}

TEST_F(ExecuteTest, OneErrorForAllParentsIsReportedOnlySoOften) {
  Give("Root", "keepers", Output::List(100, Numbered("", 1)));
  resolvers_.Add("Keeper", "name", [](const Call&) { return FieldError{"DOWN", "down"}; });
  const json::Value response = Run("{ keepers { name } }");
  EXPECT_EQ(response["data"]["keepers"], json::Value(json::Array(100, Json(R"({"name": null})"))));
  EXPECT_EQ(response["errors"].array().size(), 20);
}

TEST_F(ExecuteTest, StopsOnceTheResponseIsTooLarge) {
  Give("Root", "echo", std::string(600, 'x'));
  const json::Value response = Run("{ a: echo b: echo c: echo }", "{}", {.response_bytes = 1000});
  EXPECT_EQ(response["data"], json::Value());
  EXPECT_THAT(response["errors"].array().at(0)["message"].string(), HasSubstr("limit of 1000"));
  EXPECT_EQ(calls_.size(), 2);
}

TEST_F(ExecuteTest, FinishesOneMutationBeforeTheNext) {
  Give("Changes", "rename", Numbered("Dog", 1));
  Give("Dog", "name", "Rex");
  Give("Changes", "count", 1);
  Run(R"(mutation { rename(id: 1, name: "Rex") { name } count })");
  EXPECT_THAT(calls_, ElementsAre("Changes.rename x1", "Dog.name x1", "Changes.count x1"));
}

TEST_F(ExecuteTest, ResolversSeeTheContextAndTheRoot) {
  resolvers_.Add("Root", "echo", [](const Call& call) {
    return std::vector<Output>{std::any_cast<std::string>(call.context)};
  });
  On("Events", "ticked", [](int n) { return n; });
  EXPECT_EQ(Run("{ echo }")["data"]["echo"].string(), "context");
  EXPECT_EQ(Run("subscription { ticked }")["data"]["ticked"].number(), 7);
}

TEST_F(ExecuteTest, IntrospectionHidesWhatIsDeprecatedUnlessAsked) {
  EXPECT_EQ(Run(R"({ absent: __type(name: "__Meta") { name }
                     __type(name: "Size") { kind fields { name } enumValues { name }
                       all: enumValues(includeDeprecated: true) { why: deprecationReason } } })"),
            Json(R"({"data": {"absent": null, "__type": {"kind": "ENUM", "fields": null,
                "enumValues": [{"name": "SMALL"}, {"name": "LARGE"}],
                "all": [{"why": null}, {"why": null}, {"why": "No longer supported"}]}}})"));
}

TEST(ResolversTest, CheckNamesWhatIsMissingAndWhatIsSpare) {
  const Schema schema = test::Must(Schema::Parse("type Query { a: Int }"));
  Resolvers resolvers;
  EXPECT_TRUE(test::Fails(resolvers.Check(schema), Code::kInvalid, "Query.a has no resolver"));
  resolvers.Add("Query", "a", {});
  EXPECT_TRUE(test::IsOk(resolvers.Check(schema)));
  resolvers.Add("Query", "b", {});
  EXPECT_TRUE(test::Fails(resolvers.Check(schema), Code::kInvalid, "Query.b is not a field"));
}

}  // namespace
}  // namespace vtr::graphql
