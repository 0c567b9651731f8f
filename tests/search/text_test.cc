#include "lib/search/text.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <zlib.h>

#include <algorithm>
#include <random>

#include "lib/base/text.h"

namespace vtr::search {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;
using namespace std::string_literals;

std::vector<std::string> WordsIn(std::string_view text) { return IndexWords(text, 1000); }

bool Finds(std::string_view text, std::string_view query) {
  const std::vector<QueryWord> wanted = QueryWords(query);
  return !wanted.empty() && std::ranges::all_of(wanted, [&](const QueryWord& one) {
    return std::ranges::any_of(WordsIn(text), [&](const std::string& word) {
      return one.prefix ? word.starts_with(one.word) : word == one.word;
    });
  });
}

std::string Repeated(std::string_view text, int times) {
  std::string repeated;
  while (times-- > 0) repeated += text;
  return repeated;
}

TEST(FoldTest, DropsCaseAccentsAndCompatibilityForms) {
  EXPECT_EQ(Fold("Łódź Straße"), "lodz strasse");
  EXPECT_EQ(Fold("Ærø Đà Nẵng İzmir Diyarbakır"), "aero da nang izmir diyarbakir");
  EXPECT_EQ(Fold("Ｏﬃce ①"), "office 1");
  EXPECT_EQ(Fold("ΟΔΟΣ"), Fold("οδός"));
  EXPECT_EQ(Fold("Ёлка"), "елка");
  EXPECT_EQ(Fold("مُحَمَّد"), "محمد");
  EXPECT_EQ(Fold("שָׁלוֹם"), "שלום");
}

TEST(FoldTest, KeepsMarksThatAreLetters) {
  for (const char* word : {"हिंदी", "ที่พัก", "がっこう", "パン", "서울", "йод", "київ"}) {
    EXPECT_EQ(Fold(word), word);
  }
  EXPECT_EQ(Fold("ﾊﾟﾝ"), "パン");
}

TEST(FoldTest, GivesCleanTextForAnyBytes) {
  EXPECT_EQ(Fold(" a\t\n@b_c\0d\x7F "s), "a @b_c d");
  EXPECT_EQ(Fold("é\0\u00A0\u3000co\u00ADop"s), "e coop");
  EXPECT_EQ(Fold("a\xFF"), "a\uFFFD");
  EXPECT_EQ(Fold("a" + Repeated("\u0301\u0316", 200'000)), "a");
}

TEST(WordsTest, SplitsAtPunctuationAndUnderscores) {
  EXPECT_THAT(WordsIn("WEB_PORTAL: l'Été, web 24/7"),
              ElementsAre("web", "portal", "l", "ete", "24", "7"));
}

TEST(WordsTest, IndexesCamelCaseWholeAndInParts) {
  EXPECT_THAT(WordsIn("AIAssistantCredential"),
              ElementsAre("aiassistantcredential", "ai", "assistant", "credential"));
  EXPECT_THAT(QueryWords("HotelCredential"), ElementsAre(QueryWord{"hotelcredential", true}));
}

TEST(WordsTest, OnlyTheLastQueryWordIsAPrefix) {
  EXPECT_TRUE(Finds("Hôtel Étoile", "hotel etoi"));
  EXPECT_FALSE(Finds("Hôtel Étoile", "hot etoile"));
  EXPECT_FALSE(Finds("Hôtel Étoile", "toile"));
  EXPECT_THAT(QueryWords("% & !( :* '\0"s), IsEmpty());
}

TEST(WordsTest, FindsAnySubstringOfAnUnspacedScript) {
  for (const char* query : {"東京", "京", "タワー", "京タ", "ホテル 東京", "abc東"}) {
    EXPECT_TRUE(Finds("ABC東京タワーホテル", query)) << query;
  }
  EXPECT_FALSE(Finds("東京タワー", "京東"));
  EXPECT_FALSE(Finds("東京、都", "京都"));
  EXPECT_TRUE(Finds("서울특별시청", "특별시"));
  EXPECT_TRUE(Finds("โรงแรมกรุงเทพ", "กรุงเทพ"));
  const std::string_view city = "กรุงเทพมหานครอมรรัตนโกสินทร์มหินทรายุธยามหาดิลกภพ";
  EXPECT_TRUE(Finds(city, city));
  EXPECT_LE(QueryWords(city).size(), 32U);
}

TEST(WordsTest, LeavesOutWhatNobodyReads) {
  EXPECT_THAT(WordsIn("see https://www.acme.example sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3h "
                      "data:image/png;base64,AAAAAAAAAAAAAAAAAAAA"),
              ElementsAre("see", "acme", "example"));
  EXPECT_TRUE(Finds("https://acme.example", "https://acme.example"));
}

TEST(WordsTest, IsBounded) {
  EXPECT_THAT(IndexWords("a b c d", 2), ElementsAre("a", "b"));
  const std::string word = Repeated("ж", 100);
  EXPECT_THAT(WordsIn(word), ElementsAre(SizeIs(64)));
  EXPECT_TRUE(Finds(word, word));
}

TEST(PhraseTest, HoldsWholeWordsInOrder) {
  EXPECT_EQ(Phrase("12 Rue d'Été, Saint-Malo"), " 12 rue d ete saint malo ");
  EXPECT_EQ(Phrase("東京都"), " 東 京 都 ");
  EXPECT_EQ(Phrase("--"), "");
}

std::string Read(std::string_view bytes) { return Fold(ReadableText(bytes)); }

TEST(ReadableTextTest, ReadsCommonEncodings) {
  EXPECT_EQ(ReadableText("\xEF\xBB\xBF# Règles"), "# Règles");
  EXPECT_EQ(ReadableText("R\xE8gles"), "Règles");
  EXPECT_EQ(ReadableText("\xFF\xFER\0\xE8\0g\0"s), "Règ");
  EXPECT_EQ(ReadableText("a < b and c > d"), "a < b and c > d");
  EXPECT_EQ(ReadableText("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s), "");
}

TEST(ReadableTextTest, ReadsHtmlWithoutItsMarkup) {
  EXPECT_EQ(Read(R"(<!DOCTYPE html><style>p { color: red }</style><!-- <p>draft</p> -->
      <SCRIPT>if (a<b) track()</SCRIPT><p title="a > b">R&egrave;gles</p><p><b>G</b>ood &amp;
      f&#97;ir&nbsp;&#x6771; R&D &#0;<a href=)"),
            "regles good & fair 東 r&d");
}

std::string Deflated(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  compress(reinterpret_cast<Bytef*>(packed.data()), &size,
           reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
  return packed.substr(0, size);
}

std::string Stream(int number, std::string_view members, std::string_view bytes) {
  return fmt::format("{} 0 obj <<{}>>\nstream\n{}\nendstream endobj\n", number, members, bytes);
}

// One page, which inherits two fonts from a parent that lies in an object stream.
std::string Pdf(const std::string& content_stream) {
  return "%PDF-1.5\n1 0 obj <</Type/Page/Parent 2 0 R/Contents[3 0 R]>> endobj\n" + content_stream +
         Stream(4, "/Type/ObjStm/N 2/First 9",
                "2 0 5 50 <</Resources<</Font<</A<<>>/B 5 0 R>>>>>>         "
                "<</Subtype/Type0/ToUnicode 6 0 R>>") +
         Stream(6, "",
                "1 beginbfchar <0001> <6771> endbfchar 2 beginbfrange <0010> <0012> <0061> "
                "<0020> <0021> [<00660069> <006E>] endbfrange");
}

TEST(PdfTest, ReadsTextOperators) {
  const std::string_view content =
      R"(BT /A 9 Tf (R\350gles \(draft\)) Tj 0 -9 Td [(Mem)20(bers)-300(shall)] TJ (pay)' ET)";
  EXPECT_EQ(Read(Pdf(Stream(3, "", content))), "regles (draft) members shall pay");
  EXPECT_EQ(Read(Pdf(Stream(3, "/Filter/FlateDecode", Deflated(content)))),
            "regles (draft) members shall pay");
  EXPECT_EQ(Read(Pdf(Stream(3, "/Filter/LZWDecode", content))), "");
}

TEST(PdfTest, MapsGlyphsToUnicode) {
  EXPECT_EQ(
      Read(Pdf(Stream(3, "", "/B 9 Tf <0012> Tj 5 0 Td <00100011> Tj T* <00200021 0001> Tj"))),
      "cab fin東");
}

TEST(PdfTest, BoundsWhatAStreamCanUnfoldTo) {
  const std::string bomb = Deflated("(" + std::string(30 << 20, 'a') + ") Tj");
  EXPECT_LE(ReadableText(Pdf(Stream(3, "/Filter/FlateDecode", bomb))).size(), 5U << 20);
  EXPECT_EQ(Read(Pdf(Stream(3, "", std::string(100'000, '[')))), "");
}

TEST(PdfTest, GivesCleanTextForDamagedFiles) {
  const std::string whole = Pdf(Stream(3, "", R"(/B 9 Tf <0012> Tj /A 9 Tf [(a\051)-300(b)] TJ)"));
  std::mt19937 random(1);
  for (int round = 0; round < 500; ++round) {
    std::string damaged = whole;
    for (int i = 0; i < 4; ++i) damaged[random() % whole.size()] = whole[random() % whole.size()];
    damaged.resize(whole.size() - random() % 200);
    ASSERT_TRUE(IsUtf8(ReadableText(damaged))) << damaged;
  }
}

}  // namespace
}  // namespace vtr::search
