#include "lib/jsonschema/schema.h"

#include <gtest/gtest.h>

#include <random>

#include "lib/jsonschema/uri.h"
#include "tests/support/results.h"

namespace vtr::jsonschema {
namespace {

using test::Fails;
using test::IsOk;
using test::Json;

Status Validate(const json::Value& schema, const json::Value& instance,
                const Options& options = {}) {
  ASSIGN_OR_RETURN(const Schema compiled, Schema::Compile(schema, options));
  return compiled.Validate(instance);
}

Status Check(std::string_view schema, std::string_view instance) {
  return Validate(Json(schema), Json(instance));
}

Status Match(std::string_view pattern, std::string_view text) {
  return Validate(json::Object{{"pattern", pattern}}, text);
}

TEST(SchemaTest, NamesThePlaceAndTheRuleOfAMismatch) {
  const std::string_view schema = R"({
    "required": ["a/b"], "additionalProperties": false,
    "properties": {"a/b": {"items": {"type": "string", "maxLength": 2, "enum": ["x", "éé"]}}}})";
  const std::pair<std::string_view, std::string_view> cases[] = {
      {R"({})", R"(the document lacks the required member "a/b")"},
      {R"({"a/b": ["x", 1]})", R"("/a~1b/1" must be of type string, not integer)"},
      {R"({"a/b": ["xyz"]})", R"("/a~1b/0" must have at most 2 characters (maxLength))"},
      {R"({"a/b": ["y"]})", R"("/a~1b/0" must be one of "x", "éé" (enum))"},
      {R"({"a/b": [], "c": 1})", R"("/c" is not allowed)"}};
  EXPECT_TRUE(IsOk(Check(schema, R"({"a/b": ["x", "éé"]})")));
  for (const auto& [instance, message] : cases) {
    EXPECT_TRUE(Fails(Check(schema, instance), Code::kInvalid, message));
  }
}

TEST(SchemaTest, AFailedAlternativeLeavesNoTraceInTheMessage) {
  const Status status =
      Check(R"({"anyOf": [{"properties": {"a": false}}, true], "not": {}})", R"({"a": 1})");
  EXPECT_EQ(status.error().message, "the document matches a forbidden schema (not)");
}

TEST(SchemaTest, FormatOnlyAnnotates) {
  EXPECT_TRUE(IsOk(Check(R"({"format": "uri"})", R"("not a URI")")));
}

TEST(SchemaTest, ReadsAOneOfMediaTypesAsAnyOfOnRequest) {
  const json::Value media =
      Json(R"({"oneOf": [{"contentMediaType": "image/png"}, {"contentMediaType": "image/jpeg"}]})");
  const json::Value mixed = Json(
      R"({"oneOf": [{"contentMediaType": "a/b"}, {"contentMediaType": "c/d", "minLength": 1}]})");
  const Options relaxed{.media_type_one_of_is_any_of = true};
  EXPECT_TRUE(Fails(Validate(media, "x"), Code::kInvalid, "more than one"));
  EXPECT_TRUE(IsOk(Validate(media, "x", relaxed)));
  EXPECT_TRUE(Fails(Validate(mixed, "x", relaxed), Code::kInvalid, "more than one"));
}

TEST(SchemaTest, TakesItsDraftFromTheSchema) {
  const std::string body =
      R"("$ref": "#/definitions/any", "definitions": {"any": {}}, "maximum": 0})";
  EXPECT_TRUE(IsOk(Check(R"({"$schema": "http://json-schema.org/draft-07/schema#",)" + body, "1")));
  EXPECT_TRUE(Fails(Check("{" + body, "1"), Code::kInvalid, "maximum"));
  EXPECT_TRUE(Fails(Check(R"({"$schema": "http://json-schema.org/draft-04/schema#"})", "1"),
                    Code::kUnsupported, "draft-04"));
}

TEST(SchemaTest, SeesThroughReferencesWhatWasEvaluated) {
  const std::string_view schema = R"({
    "$id": "vpr:verana:net/cs/v1/js/7", "$ref": "#/$defs/named", "unevaluatedProperties": false,
    "$defs": {"named": {"properties": {"name": true}}}})";
  EXPECT_TRUE(IsOk(Check(schema, R"({"name": 1})")));
  EXPECT_TRUE(Fails(Check(schema, R"({"name": 1, "age": 2})"), Code::kInvalid, "/age"));
}

TEST(SchemaTest, RefusesAReferenceToAnotherDocument) {
  EXPECT_TRUE(Fails(Check(R"({"$ref": "https://example.com/other"})", "1"), Code::kUnsupported,
                    "example.com/other"));
}

TEST(SchemaTest, RefusesMalformedSchemas) {
  for (const char* schema :
       {"1", "null", R"({"type": "text"})", R"({"type": []})", R"({"minLength": -1})",
        R"({"maxItems": "2"})", R"({"required": true})", R"({"multipleOf": 0})", R"({"anyOf": []})",
        R"({"items": [{}]})", R"({"properties": {"a": 1}})", R"({"properties": []})",
        R"({"$ref": "#/nowhere"})", R"({"$ref": "#nameless"})", R"({"$id": 1})", R"({"enum": 1})",
        R"({"$defs": {"a": {"$anchor": "x"}, "b": {"$anchor": "x"}}})"}) {
    EXPECT_TRUE(Fails(Schema::Compile(Json(schema)), Code::kInvalid)) << schema;
  }
}

TEST(SchemaTest, ComparesNumbersAsTheyWereWritten) {
  EXPECT_TRUE(IsOk(Check(R"({"multipleOf": 0.01})", "19.99")));
  EXPECT_TRUE(IsOk(Check(R"({"multipleOf": 1e-300})", "1e300")));
  EXPECT_TRUE(IsOk(Check(R"({"const": 0})", "-0.0")));
  EXPECT_TRUE(Fails(Check(R"({"multipleOf": 0.01})", "19.991"), Code::kInvalid));
  EXPECT_TRUE(Fails(Check(R"({"multipleOf": 3})", "1e300"), Code::kInvalid));
}

TEST(SchemaLimitTest, ALimitIsNeverAMismatch) {
  json::Value definitions = Json(R"({"loop": {"$ref": "#/$defs/loop"}, "0": true})");
  for (int i = 1; i <= 60; ++i) {
    const json::Value previous = json::Object{{"$ref", fmt::format("#/$defs/{}", i - 1)}};
    definitions.Set(std::to_string(i), json::Object{{"allOf", json::Array{previous, previous}}});
  }
  for (const char* trap : {"#/$defs/loop", "#/$defs/60"}) {
    const json::Value reference = json::Object{{"$ref", trap}};
    for (json::Value schema : {json::Object{{"not", reference}}, json::Object{{"if", reference}},
                               json::Object{{"anyOf", json::Array{reference, true}}}}) {
      schema.Set("$defs", definitions);
      EXPECT_TRUE(Fails(Validate(schema, 1), Code::kLimitExceeded)) << trap;
    }
  }
}

TEST(SchemaLimitTest, LargeHonestInputsFit) {
  json::Array numbers;
  for (int i = 0; i < 100'000; ++i) numbers.emplace_back(i);
  EXPECT_TRUE(IsOk(Validate(Json(R"({"uniqueItems": true, "items": {"minimum": 0}})"), numbers)));
  EXPECT_TRUE(
      IsOk(Check(R"({"items": {"$ref": "#"}})", std::string(64, '[') + std::string(64, ']'))));
  EXPECT_TRUE(IsOk(Match("^data:image/(png|jpeg);base64,[A-Za-z0-9+/]+={0,2}$",
                         "data:image/png;base64," + std::string(1'400'000, 'A'))));
}

TEST(SchemaLimitTest, BoundsPatterns) {
  EXPECT_TRUE(Fails(Match("^(a+)+$", std::string(10'000, 'a') + "!"), Code::kInvalid));
  EXPECT_TRUE(Fails(Match("a.{900}b", std::string(1'000'000, 'a')), Code::kLimitExceeded));
  EXPECT_TRUE(Fails(Match("((a{999}){999}){999}", ""), Code::kLimitExceeded));
  EXPECT_TRUE(Fails(Match("a{99999999999999999999999}", ""), Code::kLimitExceeded));
  EXPECT_TRUE(Fails(Match(std::string(5000, '('), ""), Code::kLimitExceeded));

  json::Value patterns;
  for (int i = 0; i < 1000; ++i) patterns.Set(std::to_string(i), true);
  EXPECT_TRUE(Fails(Schema::Compile(json::Object{{"patternProperties", patterns}}),
                    Code::kLimitExceeded, "patterns"));
}

TEST(SchemaLimitTest, BoundsTheNumberOfSubschemas) {
  EXPECT_TRUE(Fails(Schema::Compile(json::Object{{"allOf", json::Array(30'000, true)}}),
                    Code::kLimitExceeded, "subschemas"));
}

TEST(PatternTest, MatchesAsJavaScriptDoes) {
  const struct {
    std::string pattern, matching, other;
  } cases[] = {{R"(^\u00e9\x41\u{1F432}\uD83D\uDC32$)", "éA🐲🐲", "eA🐲🐲"},
               {R"(^\s$)", "\u00A0", "\u200B"},
               {R"(^[^\S\n]$)", "\uFEFF", "\n"},
               {"^.$", "🐲", "\r"},
               {"^a$", "a", "a\n"},
               {"^[^]$|[]", "\n", "ab"},
               {R"(^\p{Letter}\P{Lu}\p{Script=Greek}$)", "Жaλ", "ЖAλ"},
               {R"(^[\p{L} ]{1,256}$)", "José Ñu", "R2"},
               {R"(^[\w-.]+\/\-$)", "a-b.c/-", "é/-"},
               {"^[[:alpha:]]$", "a]", "b"},
               {R"(^[\b]\bx)", "\bx", "bx"},
               {R"(^(?<year>\d{4})+?$)", "2026", "২০২৬"},
               {"^a{,2}}$", "a{,2}}", "aa}"},
               {"^a{2,}b{0}$", "aaa", "a"},
               {"^a{1500,2500}$", std::string(1500, 'a'), std::string(1499, 'a')},
               {"^a{1500,2500}$", std::string(2500, 'a'), std::string(2501, 'a')},
               {R"(^([a-z]{1,63}\.){1,127}$)", "a.b.", "a..b."}};
  for (const auto& [pattern, matching, other] : cases) {
    EXPECT_TRUE(IsOk(Match(pattern, matching))) << pattern;
    EXPECT_TRUE(Fails(Match(pattern, other), Code::kInvalid, "must match")) << pattern;
  }
}

TEST(PatternTest, RefusesWhatNeedsBacktracking) {
  for (const char* pattern : {"a(?=b)", "(?!a)", "(?<=a)b", "(?<!a)b", R"((a)\1)", R"(\k<a>)"}) {
    EXPECT_TRUE(Fails(Match(pattern, "ab"), Code::kUnsupported)) << pattern;
  }
}

TEST(PatternTest, RefusesBadSyntax) {
  for (const char* pattern : {"(", ")", "[a", "[a-", "[b-a]", "*", "a**", "a{2,1}", "\\", R"(\A)",
                              R"(\u12)", R"(\u{110000})", R"(\p{Nonsense})", R"(\pL)"}) {
    EXPECT_TRUE(Fails(Schema::Compile(json::Object{{"pattern", pattern}}), Code::kInvalid))
        << pattern;
  }
}

TEST(PatternTest, WhateverTranslatesIsValidForTheMatcher) {
  constexpr std::string_view kTokens[] = {"a", "é", "(", ")", "(?:", "[", "]", "^",   "$",  "|",
                                          "*", "+", "?", "{", "{2}", "}", "-", "{0}", "\\", "d"};
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string pattern;
    for (int i = 0; i < 6; ++i) pattern += kTokens[random() % std::size(kTokens)];
    EXPECT_FALSE(Fails(Match(pattern, "a"), Code::kLimitExceeded)) << pattern;
  }
}

TEST(UriTest, ResolvesRelativeReferences) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"d", "https://h/a/b/d"}, {"../d/.", "https://h/a/d/"}, {"../../../d", "https://h/d"},
      {"/d", "https://h/d"},    {"//g/d", "https://g/d"},     {"?r", "https://h/a/b/c?r"},
      {"URN:x", "urn:x"},       {"#f", "https://h/a/b/c?q"}};
  for (const auto& [reference, document] : cases) {
    EXPECT_EQ(ResolveUri("https://h/a/b/c?q", reference).document, document);
  }
}

}  // namespace
}  // namespace vtr::jsonschema
