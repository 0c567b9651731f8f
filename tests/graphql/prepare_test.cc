#include <gmock/gmock.h>

#include <limits>

#include "lib/graphql/operation.h"
#include "tests/graphql/zoo.h"

namespace vtr::graphql {
namespace {

using test::Fails;
using test::Json;
using testing::HasSubstr;

// "ok", or the rule or else the code of each error.
std::string Outcome(std::string_view query, std::string_view variables = "null") {
  const auto operation = Prepare(Zoo(), query, "", Json(variables));
  if (operation.ok()) return "ok";
  std::string faults;
  for (const RequestError& error : operation.error()) {
    faults.append(faults.empty() ? "" : " ").append(error.rule.empty() ? error.code : error.rule);
  }
  return faults;
}

std::string Complaint(std::string_view query, const json::Value& variables = {},
                      const Limits& limits = {}) {
  const auto operation = Prepare(Zoo(), query, "", variables, limits);
  return operation.ok() ? "ok" : operation.error().front().message;
}

json::Value ArgumentsOf(std::string_view query, std::string_view variables = "null") {
  const auto operation = Prepare(Zoo(), query, "", Json(variables));
  return operation.ok() ? operation->root_fields().front().arguments : Refusal(operation.error());
}

// `pattern` once for each number, with {0} as the number and {1} as the next.
std::string Repeat(int count, std::string_view pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

TEST(SyntaxTest, DecodesStrings) {
  const auto text = [](std::string_view literal) {
    return ArgumentsOf(fmt::format("{{ echo(text: {}) }}", literal))["text"];
  };
  EXPECT_EQ(text(R"("a\"\\\/\b\f\n\r\t")"), json::Value("a\"\\/\b\f\n\r\t"));
  EXPECT_EQ(text(R"("\u00e9\uD83D\uDE00\u{1F600}")"), json::Value("é😀😀"));
  EXPECT_EQ(text("\"\"\"\n\n    a\r\n\r      b\\n\\\"\"\"\n  \n\"\"\""),
            json::Value("a\n\n  b\\n\"\"\""));
  EXPECT_EQ(text("\"\"\"  a\n   b\"\"\""), json::Value("  a\nb"));
}

TEST(SyntaxTest, RefusesMalformedValues) {
  for (const std::string_view value : {"01",
                                       "1.",
                                       ".5",
                                       "1e",
                                       "1x",
                                       "1.2.3",
                                       "-",
                                       "'a'",
                                       R"("\x")",
                                       R"("\u12")",
                                       R"("\uD800")",
                                       R"("\uDC00\uD800")",
                                       R"("\u{110000}")",
                                       R"("\u{}")",
                                       R"("\u{41")",
                                       "\"a\nb\"",
                                       R"("""a)",
                                       "\"\xFF\"",
                                       "[1",
                                       "{a 1}",
                                       "$",
                                       ""}) {
    EXPECT_EQ(Outcome(fmt::format("{{ echoMore(json: {}) }}", value)), kParseFailed) << value;
  }
}

TEST(SyntaxTest, RefusesMalformedDocuments) {
  for (const std::string_view query :
       {"", "# nothing", "{}", "{ echo", "{ echo() }", "{ echo } }", "{ ..echo }", "query Q",
        "query($a: Int = $b) { echo }", "fragment on on Root { echo }", "{ ... on { echo } }"}) {
    EXPECT_EQ(Outcome(query), kParseFailed) << query;
  }
}

TEST(SyntaxTest, IgnoresMarksCommentsAndCommas) {
  EXPECT_EQ(Outcome("\xEF\xBB\xBF# one\r{ ,query: echo,, # two }\n}"), "ok");
}

TEST(SyntaxTest, LocatesErrorsByLineAndCharacter) {
  const auto operation = Prepare(Zoo(), "{\r\n\r echo(text: \"é\") nope }", "", {});
  EXPECT_EQ(Refusal(operation.error()), Json(R"({"errors": [{
      "message": "Type \"Root\" has no field \"nope\".", "locations": [{"line": 3, "column": 18}],
      "extensions": {"code": "GRAPHQL_VALIDATION_FAILED"}}]})"));
}

TEST(ValidationTest, EachRuleRefusesItsOwnFault) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"5.1.1", "{ echo } extend type Dog { age: Int }"},
      {"5.2.1.1", "query A { echo } mutation A { count }"},
      {"5.2.2.1", "{ echo } query A { echo }"},
      {"5.2.3.1", "subscription { ticked ...F } fragment F on Events { again: ticked }"},
      {"5.2.3.1", "subscription { __typename }"},
      {"5.2.3.1", "subscription { ticked @skip(if: true) }"},
      {"5.2.3.1", "subscription($v: Boolean = false) { ticked @skip(if: $v) }"},
      {"5.3.1", "{ things { name } }"},
      {"5.3.1", "{ dog { __schema { description } } }"},
      {"5.3.2", "{ dog { name: nickname name } }"},
      {"5.3.2", "{ dog { name } dog { name(upper: true) } }"},
      {"5.3.2", "{ named { ... on Dog { volume } ... on Cat { volume } } }"},
      {"5.3.2", "{ named { x: name ... on Dog { x: nickname } } }"},
      {"5.3.2", "{ named { ... on Dog { x: __typename } ... on Cat { x: lives } } }"},
      {"5.3.3", "{ dog }"},
      {"5.3.3", "{ echo { length } }"},
      {"5.4.1", "{ echo(nope: 1) }"},
      {"5.4.2", "{ echo(int: 1, int: 1) }"},
      {"5.4.2.1", "{ pet { name } }"},
      {"5.4.2.1", "{ echo @skip }"},
      {"5.5.1.1", "{ ...F } fragment F on Root { echo } fragment F on Root { echo }"},
      {"5.5.1.2", "{ ... on __Meta { echo } }"},
      {"5.5.1.3", "{ ... on Size { echo } }"},
      {"5.5.1.4", "{ echo } fragment F on Root { echo }"},
      {"5.5.2.1", "{ ...F }"},
      {"5.5.2.2", "{ dog { ...A } } fragment A on Pet { friends { ...A } }"},
      {"5.5.2.3", "{ dog { ... on Cat { lives } } }"},
      {"5.6.1", "{ echo(int: 2147483648) }"},
      {"5.6.1", "{ echo(float: 1e999) }"},
      {"5.6.1", "{ echo(size: \"SMALL\") }"},
      {"5.6.1", "query($v: Int! = null) { echo(int: $v) }"},
      {"5.6.2", "{ echoMore(filter: {nope: 1}) }"},
      {"5.6.3", "{ echoMore(json: [{a: 1, a: 1}]) }"},
      {"5.6.4", "{ echoMore(filter: {age: {to: 1}}) }"},
      {"5.7.1", "{ echo @nope }"},
      {"5.7.2", "query @skip(if: true) { echo }"},
      {"5.7.3", "{ echo @once @once }"},
      {"5.8.1", "query($v: Int, $v: Int) { echo(int: $v) }"},
      {"5.8.2", "query($v: Dog) { echoMore(json: {a: $v}) }"},
      {"5.8.3", "{ ...F } fragment F on Root { echoMore(json: [$v]) }"},
      {"5.8.4", "query($v: Int) { echo }"},
      {"5.8.5", "query($v: ID) { pet(id: $v) { name } }"},
      {"5.8.5", "query($v: [[Int]]) { echoMore(grid: $v) }"},
  };
  for (const auto& [rule, query] : cases) EXPECT_EQ(Outcome(query), rule) << query;
}

TEST(ValidationTest, AcceptsNearMisses) {
  for (const std::string_view query : {
           "{ named { ... on Dog { x: volume } ... on Cat { x: lives } } }",
           R"({ things { ... on Dog { x: owner { y: name } }
                         ... on Keeper { x: favourite { ... on Dog { y: nickname } } } } })",
           "{ echoMore(json: {a: 1, b: 2}, ids: 1) echoMore(ids: 1, json: {b: 2, a: 1}) }",
           "subscription { ticked ticked ... { ticked } }",
           "{ echo @tag(name: \"a\") @tag(name: \"b\") }",
           "query($v: ID = 1) { pet(id: $v) { name } }",
           "query($v: Int) { dog { knows(trick: \"sit\", times: $v) } }",
           "{ things { ... on Pet { name } } }",
       }) {
    EXPECT_EQ(Outcome(query), "ok") << query;
  }
}

TEST(CoercionTest, PicksTheNamedOperation) {
  constexpr std::string_view kTwo = "query A { echo } mutation B { count }";
  EXPECT_EQ(Prepare(Zoo(), kTwo, "B", {})->kind(), OperationKind::kMutation);
  EXPECT_FALSE(Prepare(Zoo(), kTwo, "C", {}).ok());
  EXPECT_EQ(Outcome(kTwo), kBadUserInput);
}

TEST(CoercionTest, AppliesDefaultsAndWrapsLists) {
  const json::Value expected = Json(R"({"grid": [[3]], "ids": ["7"],
      "filter": {"sizes": ["SMALL"], "age": {"from": 1, "to": 10}, "name": null}})");
  EXPECT_EQ(ArgumentsOf("{ echoMore(grid: 3, ids: 7, filter: {age: {from: 1}, name: null}) }"),
            expected);
  EXPECT_EQ(ArgumentsOf("query($g: [[Int!]], $i: [ID], $f: Filter, $j: JSON) {"
                        "  echoMore(grid: $g, ids: $i, filter: $f, json: $j) }",
                        R"({"g": 3, "i": 7, "f": {"age": {"from": 1}, "name": null}})"),
            expected);
}

TEST(CoercionTest, FillsVariablesInsideCustomScalars) {
  EXPECT_EQ(ArgumentsOf("query($a: Int, $b: Int) { echoMore(json: {x: [$a, $b, UP], y: $b}) }",
                        R"({"a": 1})")["json"],
            Json(R"({"x": [1, null, "UP"]})"));
}

TEST(CoercionTest, SaysWhereAVariableIsWrong) {
  constexpr std::string_view kQuery = "query($f: Filter!) { echoMore(filter: $f) }";
  EXPECT_THAT(Complaint(kQuery, Json(R"({"f": {"any": [{}, {"age": {"from": 1.5}}]}})")),
              HasSubstr("\"$f\": any: item 1: age: from: expected Int"));
  EXPECT_THAT(Complaint(kQuery), HasSubstr("expected Filter!, found nothing"));
  EXPECT_THAT(Complaint(kQuery, Json("[]")), HasSubstr("must be a JSON object"));
}

TEST(CoercionTest, AsksTheCallerAboutCustomScalars) {
  const ScalarParser halve = [](const json::Value& value) -> Result<json::Value> {
    if (value.integer().value_or(1) % 2 != 0) return Fail(Code::kInvalid, "not even");
    return value.number() / 2;
  };
  const Schema schema =
      test::Must(Schema::Parse("scalar Even type Query { f(n: Even): Int }", {{{"Even", halve}}}));
  constexpr std::string_view kQuery = "query($n: Even) { f(n: $n) }";
  EXPECT_EQ(Prepare(schema, "{ f(n: 8) }", "", {})->root_fields()[0].arguments["n"].number(), 4);
  EXPECT_EQ(Prepare(schema, kQuery, "", Json(R"({"n": 8})"))->root_fields()[0].arguments["n"],
            json::Value(4));
  EXPECT_THAT(Prepare(schema, "{ f(n: 7) }", "", {}).error()[0].message, HasSubstr("not even"));
  EXPECT_FALSE(Prepare(schema, kQuery, "", Json(R"({"n": 7})")).ok());
}

TEST(LimitsTest, RefusesFloodsOfText) {
  EXPECT_EQ(Outcome(std::string(1 << 20, '{')), kParseFailed);
  EXPECT_THAT(Complaint(Repeat(1000, "{{ dog ")), HasSubstr("nesting limit of 128"));
  EXPECT_THAT(Complaint("{ echoMore(json: " + std::string(1 << 20, '[')), HasSubstr("nesting"));
  EXPECT_THAT(Complaint("{" + Repeat(50'000, "a{0}: echo ") + "}"), HasSubstr("token limit"));
  EXPECT_THAT(Complaint("{" + std::string(1 << 20, 'a') + ": echo }"), HasSubstr("length limit"));
  EXPECT_THAT(Complaint("query($v: " + std::string(40, '[') + "Int" + std::string(40, ']')),
              HasSubstr("list nesting limit"));
}

TEST(LimitsTest, KeepsOnlyTheFirstErrors) {
  EXPECT_EQ(Prepare(Zoo(), "{" + Repeat(5000, "nope ") + "}", "", {}).error().size(), 20);
}

TEST(LimitsTest, DefusesFragmentBombs) {
  const auto chain = [](int count, std::string_view body) {
    return "{ dog { ...F0 } }" + Repeat(count, fmt::format("fragment F{{0}} on Pet {}", body)) +
           fmt::format("fragment F{} on Pet {{ name }}", count);
  };
  EXPECT_EQ(Complaint(chain(100, "{{ ...F{1} ...F{1} }}")), "ok");
  EXPECT_THAT(Complaint(chain(1500, "{{ ...F{1} }}")), HasSubstr("nesting limit"));
  EXPECT_THAT(Complaint(chain(17, "{{ a: friends {{ ...F{1} }} b: friends {{ ...F{1} }} }}")),
              HasSubstr("field limit of 10000"));
}

TEST(LimitsTest, BoundsTheWorkOfMerging) {
  EXPECT_EQ(Complaint("{" + Repeat(3000, "dog {{ name }} ") + "}"), "ok");
  EXPECT_THAT(Complaint("{" + Repeat(1000, "a{0}: dog {{ ...F }} ") + "} fragment F on Dog {" +
                        Repeat(5000, "name ") + "}"),
              HasSubstr("step limit"));
}

TEST(LimitsTest, CountsInputsAtEachUse) {
  EXPECT_THAT(Complaint("query($v: [ID]) { echoMore(ids: $v) }",
                        json::Object{{"v", json::Array(100'000, 1)}}),
              HasSubstr("input value limit"));
  const json::Value long_text = json::Object{{"v", std::string(500'000, 'x')}};
  const auto uses = [](int count) {
    return "query($v: String) {" + Repeat(count, "a{0}: echo(text: $v) ") + "}";
  };
  EXPECT_EQ(Complaint(uses(1), long_text), "ok");
  EXPECT_THAT(Complaint(uses(1000), long_text), HasSubstr("input value limit"));
}

TEST(LimitsTest, CountsDepthThroughFragments) {
  const auto nested = [](int depth) {
    return "{ dog { ...F0 } }" +
           Repeat(depth - 2, "fragment F{0} on Dog {{ friends {{ ...F{1} }} }}") +
           fmt::format("fragment F{} on Dog {{ name }}", depth - 2);
  };
  EXPECT_EQ(Complaint(nested(20)), "ok");
  EXPECT_THAT(Complaint(nested(21)), HasSubstr("depth limit of 20"));
}

TEST(LimitsTest, StopsIntrospectionFromGoingRoundInCircles) {
  const auto rounds = [](int count) {
    return "{ __schema { types {" + Repeat(count, "fields {{ type {{ ofType {{") + "name" +
           std::string(3 * count + 3, '}');
  };
  EXPECT_EQ(Complaint(rounds(2)), "ok");
  EXPECT_THAT(Complaint(rounds(3)), HasSubstr("introspection depth limit"));
}

Weight WeighPages(const WeighedField& weighed) {
  if (weighed.field != "friends") return {};
  return {.per_call = 100,
          .multiplier = static_cast<uint64_t>(weighed.arguments["first"].number())};
}

TEST(LimitsTest, MultipliesCostByPageSizes) {
  constexpr std::string_view kQuery =
      "{ dog { friends(first: 10) { name ... on Dog { size friends { name } } } } }";
  // The dog, its list, the dearer kind of friend ten times, and one call for all of their lists.
  constexpr uint64_t kCost = 1 + 101 + 10 * (3 + 2) + 100;
  EXPECT_EQ(Prepare(Zoo(), kQuery, "", {}, {.cost = kCost, .weigh = WeighPages})->cost(), kCost);
  EXPECT_THAT(Complaint(kQuery, {}, {.cost = kCost - 1, .weigh = WeighPages}),
              HasSubstr("cost limit of 251: it may cost 252"));
}

TEST(LimitsTest, CostSaturates) {
  const std::string query =
      "{ dog {" + Repeat(4, "friends(first: 65536) {{") + "name" + std::string(6, '}');
  EXPECT_THAT(Complaint(query, {}, {.weigh = WeighPages}),
              HasSubstr(std::to_string(std::numeric_limits<uint64_t>::max())));
}

TEST(SchemaTest, RefusesWhatSectionThreeForbids) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"type A {", "line 2: Syntax error"},
      {"type A { b: B }", "Unknown type \"B\""},
      {"type Query { b: Int }", "\"Query\" is repeated"},
      {"extend type Query { a: Int }", "\"a\" is repeated"},
      {"extend enum Query { A }", "no ENUM \"Query\" to extend"},
      {"type __A { a: Int }", "reserved"},
      {"type A", "is empty"},
      {"enum E { true }", "an enum value"},
      {"input I @oneOf { a: Int }", "@oneOf, which is unsupported"},
      {"union U = Int", "not an object type"},
      {"input I { q: Query }", "needs an input type"},
      {"input I { a: Int } type A { i: I }", "needs an output type"},
      {"input I { j: J! } input J { i: I! }", "holds itself"},
      {"input I { i: I = {} }", "cannot be completed"},
      {"type A { a(n: Int = \"1\"): Int }", "expected Int"},
      {"type A { a(n: Int! @deprecated): Int }", "cannot be deprecated"},
      {"type A @deprecated { a: Int }", "cannot be used on OBJECT"},
      {"type A implements Query { a: Int }", "cannot implement"},
      {"interface I { a: Int! } type A implements I { a: Int }", "does not implement \"I.a\""},
      {"interface I { a: Int } type A implements I { a(n: Int!): Int }", "does not implement"},
      {"interface I { a: Int } interface J implements I { a: Int } type A implements J { a: Int }",
       "must also implement"},
      {"directive @d on NOWHERE", "unknown location"},
      {"schema { mutation: Query }", "no query type"},
      {"schema { query: Int }", "not an object type"},
  };
  for (const auto& [sdl, words] : cases) {
    EXPECT_TRUE(Fails(Schema::Parse(fmt::format("type Query {{ a: Int }}\n{}", sdl)),
                      Code::kInvalid, words))
        << sdl;
  }
}

TEST(SchemaTest, RefusesOperationsThatItHasNoRootFor) {
  const Schema schema = test::Must(Schema::Parse("type Query { a: Int }"));
  EXPECT_THAT(Prepare(schema, "mutation { a }", "", {}).error()[0].message,
              HasSubstr("no mutation type"));
}

}  // namespace
}  // namespace vtr::graphql
