#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <random>

#include "lib/json/parse.h"
#include "lib/json/value.h"
#include "lib/json/write.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::json {
namespace {

using test::Fails;
using test::IsOk;
using test::Json;

TEST(ParseTest, RefusesWhatIsNotOneJsonText) {
  for (const char* bad :
       {"", " \n", "{", "[1,]", "{\"a\"}", "1 2", "{} x", "01", "1.", "+1", "NaN", "1e999", "'a'",
        "\"\t\"", "\"\xFF\"", R"("\ud800")", R"("\x")", "// note\n1", "000000000000000000001"}) {
    EXPECT_TRUE(Fails(Parse(bad), Code::kInvalid)) << bad;
  }
}

TEST(ParseTest, RefusesDuplicateKeysAtAnyDepthAndInAnySpelling) {
  for (const char* bad : {R"({"a":1,"b":{"c":1},"a":1})", R"([{"x":{"a":1,"\u0061":2}}])"}) {
    EXPECT_TRUE(Fails(Parse(bad), Code::kInvalid, "duplicate key \"a\"")) << bad;
  }
  EXPECT_TRUE(IsOk(Parse(R"({"a":{"a":1},"A":1,"a\u0000":1})")));
}

TEST(ParseTest, NamesTheLimitThatItExceeds) {
  const auto nested = [](size_t depth) {
    return std::string(depth, '[') + std::string(depth, ']');
  };
  EXPECT_TRUE(IsOk(Parse(nested(64))));
  EXPECT_TRUE(Fails(Parse(nested(65)), Code::kLimitExceeded, "64 deep"));
  EXPECT_TRUE(Fails(Parse(nested(100'000)), Code::kLimitExceeded, "64 deep"));
  EXPECT_TRUE(Fails(Parse(R"({"a":{"b":{}}})", {.depth = 2}), Code::kLimitExceeded, "2 deep"));
  EXPECT_TRUE(IsOk(Parse("[1,2]", {.values = 3})));
  EXPECT_TRUE(Fails(Parse("[1,2,3]", {.values = 3}), Code::kLimitExceeded, "3 values"));
}

TEST(ParseTest, ReadsByteOrderMarksAndUtf16) {
  const std::string text = "{\"a\": [1]}\r\n";
  std::string little;
  std::string big;
  for (const char c : text) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& saved :
       {"\xEF\xBB\xBF" + text, little, big, "\xFF\xFE" + little, "\xFE\xFF" + big}) {
    EXPECT_EQ(Json(saved), Json(text));
  }
}

TEST(ParseTest, ReadsLongIntegersAsDoublesAndLeavesStringsAlone) {
  EXPECT_EQ(Json(R"([123456789012345678901234567890, -9223372036854775809, 18446744073709551615,
                     0.12345678901234567890123, "\" 123456789012345678901234567890"])"),
            Value(Array{1.2345678901234568e29, -0x1p63, 0x1p64, 0.12345678901234568,
                        "\" 123456789012345678901234567890"}));
  EXPECT_EQ(Json("100000000000000000000").number(), 1e20);
  EXPECT_EQ(Json("9007199254740993").number(), 0x1p53);
}

TEST(ValueTest, ReadingTheWrongTypeGivesNothing) {
  const Value value = Json(R"({"text": "x", "list": [1, 2], "null": null})");
  EXPECT_TRUE(value["absent"]["deeper"].is_null());
  EXPECT_EQ(value["list"].string(), "");
  EXPECT_TRUE(value["text"].array().empty());
  EXPECT_FALSE(value["text"].is_true());
  EXPECT_NE(value.Find("null"), nullptr);
  EXPECT_EQ(value.Find("absent"), nullptr);
  EXPECT_EQ(value["list"].elements().size(), 2);
  EXPECT_EQ(value["text"].elements().size(), 1);
  EXPECT_EQ(value["null"].elements().size(), 0);
}

TEST(ValueTest, OnlyWholeNumbersInRangeAreIntegers) {
  EXPECT_EQ(Json("-3.0").integer(), -3);
  for (const char* other : {"1.5", "9223372036854775808", "-1e30", "\"1\"", "true"}) {
    EXPECT_FALSE(Json(other).integer()) << other;
  }
}

TEST(ValueTest, EqualityIgnoresTheOrderOfMembersOnly) {
  EXPECT_EQ(Json(R"({"a":1,"b":2})"), Json(R"({"b":2.0,"a":1})"));
  EXPECT_NE(Json(R"({"a":1})"), Json(R"({"a":1,"b":null})"));
  EXPECT_NE(Json("[1,2]"), Json("[2,1]"));
  EXPECT_NE(Json("1"), Json("true"));
}

TEST(ValueTest, EditsKeepTheOrderAndMayTakeFromTheValueItself) {
  Value value = Json(R"({"a":1,"b":{"c":[2]},"d":3})");
  value.Set("a", value["b"]);
  EXPECT_TRUE(value.mutable_object().Erase("b"));
  EXPECT_FALSE(value.mutable_object().Erase("b"));
  EXPECT_EQ(Write(value), R"({"a":{"c":[2]},"d":3})");
  value = value["a"]["c"];
  EXPECT_EQ(Write(value), "[2]");
}

TEST(WriteTest, EscapesOnlyWhatItMust) {
  EXPECT_EQ(Write(Json(R"("\u0000\u001F\b\f\n\r\t\"\\\/\u00e9\u007f")")),
            R"("\u0000\u001f\b\f\n\r\t\"\\/é)"
            "\x7F\"");
}

TEST(WriteTest, IndentsAsJavaScriptDoes) {
  EXPECT_EQ(WritePretty(Json(R"({"a":[1,{}],"b":[]})")),
            "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\": []\n}");
}

TEST(WriteTest, PrintsNumbersAsJavaScriptDoes) {
  for (const char* text : {"0", "-1", "0.1", "-123.456", "0.000001", "1e-7", "1.5e-7", "5e-324",
                           "9007199254740992", "123456789012345680000", "1e+21", "1e+23",
                           "1.7976931348623157e+308", "0.30000000000000004"}) {
    EXPECT_EQ(FormatNumber(Json(text).number()), text);
  }
  EXPECT_EQ(FormatNumber(-0.0), "0");
  EXPECT_EQ(FormatNumber(NAN), "null");
  EXPECT_EQ(FormatNumber(INFINITY), "null");
}

TEST(WriteTest, RandomDoublesReadBackExactly) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 10'000; ++round) {
    const auto any = std::bit_cast<double>(random());
    const double moderate = std::ldexp(static_cast<double>(random()), round % 100 - 90);
    for (const double number : {any, moderate, -moderate}) {
      if (!std::isfinite(number)) continue;
      ASSERT_EQ(Json(FormatNumber(number)).number(), number) << FormatNumber(number);
    }
  }
}

TEST(CanonicalizeTest, SortsKeysByUtf16CodeUnits) {
  EXPECT_EQ(Canonicalize(Json(R"({"\uffff":1, "😀":2, "b":{"z":1, "":2}, "B":[2, 1]})")),
            "{\"B\":[2,1],\"b\":{\"\":2,\"z\":1},\"😀\":2,\"\uFFFF\":1}");
}

TEST(CanonicalizeTest, PassesTheJcsSuite) {
  SKIP_WITHOUT_SHARED();
  for (const char* name : {"arrays", "french", "structures", "unicode", "values", "weird"}) {
    EXPECT_EQ(Canonicalize(test::SharedJson(fmt::format("vectors/jcs/input/{}.json", name))),
              test::SharedText(fmt::format("vectors/jcs/output/{}.json", name)));
  }
}

}  // namespace
}  // namespace vtr::json
