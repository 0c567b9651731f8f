#include "lib/base/text.h"

#include <gtest/gtest.h>

#include <random>

#include "lib/base/encoding.h"

namespace vtr {
namespace {

using std::string_literals::operator""s;

TEST(EncodingTest, WritesKnownValues) {
  EXPECT_EQ(HexEncode("\x00\xAB\xFF"s), "00abff");
  EXPECT_EQ(Base64Encode("\xFB\xFF"), "+/8=");
  EXPECT_EQ(Base64Encode("f"), "Zg==");
  EXPECT_EQ(Base64UrlEncode("\xFB\xFF"), "-_8");
  EXPECT_EQ(Base58Encode("Hello World!"), "2NEpo7TZRRrLZSi2U");
  EXPECT_EQ(Base58Encode("\0\0\x39"s), "11z");
  EXPECT_EQ(PercentEncode("a-._~ /é"), "a-._~%20%2F%C3%A9");
}

TEST(EncodingTest, RandomBytesRoundTrip) {
  std::mt19937 random(1);
  for (int round = 0; round < 1000; ++round) {
    std::string bytes(random() % 70, '\0');
    for (char& byte : bytes) byte = random() % 4 == 0 ? '\0' : static_cast<char>(random());
    EXPECT_EQ(HexDecode(HexEncode(bytes)), bytes);
    EXPECT_EQ(Base64Decode(Base64Encode(bytes)), bytes);
    EXPECT_EQ(Base64UrlDecode(Base64UrlEncode(bytes)), bytes);
    EXPECT_EQ(Base58Decode(Base58Encode(bytes)), bytes);
    EXPECT_EQ(PercentDecode(PercentEncode(bytes)), bytes);
  }
}

TEST(EncodingTest, PaddingAndTheCaseOfHexAreFree) {
  EXPECT_EQ(Base64Decode("Zg"), "f");
  EXPECT_EQ(Base64UrlDecode("Zg=="), "f");
  EXPECT_EQ(HexDecode("aBCd"), "\xAB\xCD");
  EXPECT_EQ(PercentDecode("%2f%2F+%2541"), "//+%41");
}

TEST(EncodingTest, RefusesTextOutsideTheEncoding) {
  for (const char* bad : {"Z", "Zh", "Zg=", "Z===", "====", "Zg==Zg==", "Z g", "-_8", "Zm9v="}) {
    EXPECT_FALSE(Base64Decode(bad)) << bad;
  }
  EXPECT_FALSE(Base64UrlDecode("+/8"));
  for (const char* bad : {"a", "0g", "g0", "\xFF\xFF"}) EXPECT_FALSE(HexDecode(bad)) << bad;
  for (const char* bad : {"0", "O", "I", "l", "é"}) EXPECT_FALSE(Base58Decode(bad)) << bad;
  for (const char* bad : {"%", "a%4", "%4g"}) EXPECT_FALSE(PercentDecode(bad)) << bad;
  EXPECT_TRUE(Base58Decode(std::string(1024, '2')));
  EXPECT_FALSE(Base58Decode(std::string(1025, '2')));
}

TEST(TextTest, TrimsSplitsAndJoins) {
  EXPECT_EQ(Trim(" \t a b\r\n"), "a b");
  EXPECT_EQ(Trim(" \n"), "");
  EXPECT_EQ(Split(",a,,b", ','), (std::vector<std::string_view>{"", "a", "", "b"}));
  EXPECT_EQ(Split("", ',').size(), 1);
  EXPECT_EQ(Join({"a", "", "b"}, ", "), "a, , b");
  EXPECT_EQ(LowerAscii("AZ@[É"), "az@[É");
}

TEST(TextTest, ParsesOnlyWholeDecimalIntegers) {
  EXPECT_EQ(ParseInt("-9223372036854775808"), INT64_MIN);
  EXPECT_EQ(ParseInt("007"), 7);
  for (const char* bad : {"", "-", "+1", " 1", "1 ", "1.0", "0x1", "9223372036854775808"}) {
    EXPECT_FALSE(ParseInt(bad)) << bad;
  }
}

TEST(TextTest, KnowsUtf8FromOtherBytes) {
  std::string boundaries;
  for (const char32_t c : {0x7F, 0x80, 0x7FF, 0x800, 0xFFFF, 0x10000, 0x10FFFF})
    AppendUtf8(c, boundaries);
  EXPECT_EQ(boundaries, "\x7F\u0080\u07FF\u0800\uFFFF\U00010000\U0010FFFF");
  EXPECT_TRUE(IsUtf8(boundaries));
  for (const char* bad : {"\x80", "\xC0\xAF", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80",
                          "\xE2\x82", "\xC3("}) {
    EXPECT_FALSE(IsUtf8(bad)) << HexEncode(bad);
    for (size_t at = 0; at < 17; ++at) EXPECT_FALSE(IsUtf8(std::string(16, 'a').insert(at, bad)));
    EXPECT_TRUE(IsUtf8(CleanUtf8(bad))) << HexEncode(bad);
  }
  EXPECT_EQ(CleanUtf8("é\0\xFFz"s), "é\uFFFD\uFFFDz");
}

TEST(TextTest, DecodesSavedFiles) {
  std::string storage;
  for (const std::string& saved :
       {"a😀"s, "\xEF\xBB\xBF"s + "a😀", *HexDecode("fffe61003dd800de"),
        *HexDecode("feff0061d83dde00"), *HexDecode("61003dd800de"), *HexDecode("0061d83dde00")}) {
    EXPECT_EQ(DecodeText(saved, storage), "a😀") << HexEncode(saved);
  }
  EXPECT_EQ(DecodeText(*HexDecode("feffd83d006100"), storage), "\uFFFDa\uFFFD");
}

TEST(TextTest, AQuoteIsOneShortLineOfUtf8) {
  EXPECT_EQ(Quote("é\n\xFF"), R"("é\x0a\xff")");
  std::string long_text;
  for (int i = 0; i < 1000; ++i) long_text += "€";
  EXPECT_LT(Quote(long_text).size(), 220);
  EXPECT_TRUE(Quote(long_text).ends_with("€…\""));
}

}  // namespace
}  // namespace vtr
