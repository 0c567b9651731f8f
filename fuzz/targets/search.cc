// PDF, HTML and plain text, the words in them, and the places and paths in a credential's claims.

#include <zlib.h>

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/search/location.h"
#include "lib/search/terms.h"
#include "lib/search/text.h"

namespace vtr::fuzz {
namespace {

bool FitsDatabase(std::string_view text) { return CleanUtf8(text) == text; }

void CheckWord(std::string_view word) {
  Ensure(!word.empty() && word.size() <= 64 && FitsDatabase(word) &&
             word.find_first_of(" '\\:&|!()<*") == std::string_view::npos,
         "a word is short, and holds nothing that PostgreSQL reads as syntax");
}

// The index leaves out a long run that looks like a digest or an inline file.
bool MayBeLeftOut(std::string_view text) {
  const auto is_long = [](std::string_view run) { return run.size() >= 32; };
  return std::ranges::any_of(Split(text, ' '), is_long);
}

void CheckWords(std::string_view text) {
  constexpr size_t kMostWords = 100;
  const std::string folded = search::Fold(text);
  Ensure(FitsDatabase(folded) && Trim(folded) == folded && folded.find("  ") == std::string::npos,
         "folded text is clean and evenly spaced");
  Ensure(FitsDatabase(search::Phrase(text)), "a phrase is clean");

  const std::vector<std::string> words = search::IndexWords(text, kMostWords);
  Ensure(words.size() <= kMostWords, "no more words are indexed than were asked for");
  std::ranges::for_each(words, CheckWord);
  const bool is_whole = words.size() < kMostWords && !MayBeLeftOut(text);
  for (const search::QueryWord& asked : search::QueryWords(text)) {
    CheckWord(asked.word);
    const auto matches = [&](const std::string& word) {
      return asked.prefix ? word.starts_with(asked.word) : word == asked.word;
    };
    Ensure(!is_whole || std::ranges::any_of(words, matches), "a text is found by searching for it");
  }
}

void CheckClaims(const json::Value& claims) {
  const std::string values = search::IndexClaims(claims).values;
  Ensure(FitsDatabase(values) && json::Parse(values).ok(), "indexed claims are JSON");
  Ensure(FitsDatabase(search::CountryCode(search::LocationIn(claims).country)),
         "a country is clean");
}

std::string FlateObject(int number, std::string_view members, std::string_view content) {
  uLongf size = compressBound(content.size());
  std::string packed(size, '\0');
  // Stored, not compressed, so that a mutation changes only what it touches.
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
            reinterpret_cast<const Bytef*>(content.data()), content.size(), Z_NO_COMPRESSION);
  packed.resize(size);
  return fmt::format("{} 0 obj <<{} /Filter /FlateDecode>> stream\n{}\nendstream endobj\n", number,
                     members, packed);
}

}  // namespace

void FuzzSearch(std::string_view input) {
  // Splitting into words is slow, and has no state that a longer text would reach.
  constexpr size_t kLongestText = 400;
  if (const auto claims = json::Parse(input); claims.ok()) CheckClaims(*claims);
  CheckWords(search::ReadableText(input).substr(0, kLongestText));
}

std::vector<std::string> SearchSeeds() {
  return {"%PDF-1.7\n" +
          FlateObject(1, "/Type /ObjStm /First 4", "2 0 <</Type /Page /Contents 3 0 R>>") +
          FlateObject(3, "", "BT (Packed text) Tj ET")};
}

}  // namespace vtr::fuzz
