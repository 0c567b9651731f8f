#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <unordered_set>

#include "lib/base/text.h"
#include "lib/search/text.h"
#include "lib/search/utf8.h"

namespace vtr::search {
namespace {

constexpr size_t kLongestWord = 64;

enum class Writing { kSeparator, kSpaced, kUnspaced };

Writing WritingOf(UChar32 c) {
  if (c < 0x80) {
    const char ascii = static_cast<char>(c);
    return IsAlpha(ascii) || IsDigit(ascii) ? Writing::kSpaced : Writing::kSeparator;
  }
  if ((U_GET_GC_MASK(c) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) == 0) {
    return Writing::kSeparator;
  }
  // Korean has spaces, but joins particles and compounds to its words.
  for (const UScriptCode script : {USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA, USCRIPT_HANGUL,
                                   USCRIPT_THAI, USCRIPT_LAO, USCRIPT_KHMER, USCRIPT_MYANMAR}) {
    if (uscript_hasScript(c, script)) return Writing::kUnspaced;
  }
  return Writing::kSpaced;
}

// A word, or one character of a script that does not set its words apart.
struct Unit {
  std::string_view text;
  bool unspaced = false;
  // This character and the one before it, if that is of such a script too.
  std::string_view pair;
};

std::vector<Unit> UnitsOf(std::string_view folded) {
  std::vector<Unit> units;
  Writing before = Writing::kSeparator;
  while (!folded.empty()) {
    const char* start = folded.begin();
    const Writing writing = WritingOf(TakeCharacter(folded));
    const char* end = folded.begin();
    if (writing == Writing::kSeparator) {
      // Nothing to keep.
    } else if (writing != before) {
      units.push_back({{start, end}, writing == Writing::kUnspaced});
    } else if (writing == Writing::kSpaced) {
      units.back().text = {units.back().text.begin(), end};
    } else {
      units.push_back({{start, end}, true, {units.back().text.begin(), end}});
    }
    before = writing;
  }
  for (Unit& unit : units) unit.text = Clip(unit.text, kLongestWord);
  return units;
}

// Removes from `text` all up to its next white space, and that too.
std::string_view TakeToken(std::string_view& text) {
  const auto end = std::ranges::find_if(text, [](unsigned char c) { return c <= ' '; });
  const std::string_view token(text.begin(), end);
  text.remove_prefix(std::min(token.size() + 1, text.size()));
  return token;
}

std::string_view WithoutScheme(std::string_view token) {
  for (const std::string_view prefix : {"https://", "http://", "www."}) {
    if (token.starts_with(prefix)) token.remove_prefix(prefix.size());
  }
  return token;
}

// A digest, a key or an inline file.
bool IsOpaque(std::string_view token) {
  if (token.size() < 32) return false;
  if (token.starts_with("data:")) return true;
  int turns = 0;
  char before = ' ';
  for (const char c : token) {
    if (!IsAlpha(c) && !IsDigit(c) && std::string_view("+/=_-").find(c) == token.npos) return false;
    if ((IsAlpha(c) && IsDigit(before)) || (IsDigit(c) && IsAlpha(before))) ++turns;
    before = c;
  }
  return turns >= 4;
}

// "AIAssistantCredential" becomes "AI Assistant Credential".
std::string SplitCamelCase(std::string_view token) {
  std::string split;
  UChar32 before = ' ';
  while (!token.empty()) {
    const UChar32 c = TakeCharacter(token);
    if (u_isupper(c)) {
      std::string_view rest = token;
      const bool starts_word = !rest.empty() && u_islower(TakeCharacter(rest));
      if (u_islower(before) || (u_isalnum(before) && starts_word)) split += ' ';
    }
    AppendUtf8(c, split);
    before = c;
  }
  return split;
}

class DistinctWords {
 public:
  explicit DistinctWords(size_t most) : most_(most) {}

  bool full() const { return words_.size() >= most_; }
  std::vector<std::string> Take() { return std::move(words_); }

  void AddWordsOf(std::string_view text) {
    const std::string folded = Fold(text);
    for (const Unit& unit : UnitsOf(folded)) {
      Add(unit.pair);
      Add(unit.text);
    }
  }

 private:
  void Add(std::string_view word) {
    if (!word.empty() && !full() && seen_.emplace(word).second) words_.emplace_back(word);
  }

  size_t most_;
  std::unordered_set<std::string> seen_;
  std::vector<std::string> words_;
};

}  // namespace

std::vector<std::string> IndexWords(std::string_view text, size_t most) {
  // Folding can make a text ten times longer, and each character may become a Unit.
  constexpr size_t kLongestToken = 64 << 10;
  DistinctWords words(most);
  while (!text.empty() && !words.full()) {
    const std::string_view token = Clip(WithoutScheme(TakeToken(text)), kLongestToken);
    if (IsOpaque(token)) continue;
    words.AddWordsOf(token);
    const std::string parts = SplitCamelCase(token);
    if (parts.size() != token.size()) words.AddWordsOf(parts);
  }
  return words.Take();
}

std::vector<QueryWord> QueryWords(std::string_view query) {
  // Past these, pairs need not overlap, so that a long name in Thai is not too many words.
  constexpr size_t kEnoughPairs = 8;
  std::vector<QueryWord> words;
  bool ends_unspaced = false;
  while (!query.empty()) {
    const std::string folded = Fold(WithoutScheme(TakeToken(query)));
    const std::vector<Unit> units = UnitsOf(folded);
    for (size_t i = 0; i < units.size(); ++i) {
      const bool in_next_pair = i + 1 < units.size() && !units[i + 1].pair.empty();
      if (!units[i].pair.empty()) {
        const bool may_skip =
            words.size() >= kEnoughPairs && in_next_pair && words.back().word == units[i - 1].pair;
        if (!may_skip) words.push_back({std::string(units[i].pair)});
      } else if (!in_next_pair) {
        words.push_back({std::string(units[i].text)});
      }
      ends_unspaced = units[i].unspaced;
    }
  }
  if (!words.empty()) words.back().prefix = !ends_unspaced;
  return words;
}

std::string Phrase(std::string_view text) {
  const std::string folded = Fold(text);
  std::string phrase;
  for (const Unit& unit : UnitsOf(folded)) phrase.append(" ").append(unit.text);
  return phrase.empty() ? phrase : phrase + " ";
}

}  // namespace vtr::search
