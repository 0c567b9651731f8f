#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/search/text.h"
#include "lib/search/utf8.h"

namespace vtr::search {
namespace {

// Normalising a run of marks takes quadratic time, and no language needs more (UAX #15, part 13).
constexpr int kMostMarks = 30;

struct Normalizers {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2& fold =
      *icu::Normalizer2::getInstance(nullptr, "nfkc_cf", UNORM2_DECOMPOSE, status);
  const icu::Normalizer2& compose = *icu::Normalizer2::getNFCInstance(status);
};

icu::UnicodeString WithoutExcessMarks(std::string_view text, const icu::Normalizer2& normalizer) {
  icu::UnicodeString kept;
  int marks = 0;
  while (!text.empty()) {
    const UChar32 c = TakeCharacter(text);
    marks = normalizer.hasBoundaryBefore(c) ? 0 : marks + 1;
    if (marks <= kMostMarks) kept.append(c);
  }
  return kept;
}

// Whether people leave `c` out when they type. The marks of Indic scripts, Thai and kana are
// letters, and so are those of the Cyrillic й, ў and ї.
bool IsAccent(UChar32 c, UChar32 base) {
  constexpr UChar32 kBreve = 0x306;
  constexpr UChar32 kDiaeresis = 0x308;
  constexpr UChar32 kTatweel = 0x640;
  if (c == kTatweel) return true;
  if (u_charType(c) != U_NON_SPACING_MARK) return false;
  if (ublock_getCode(base) == UBLOCK_CYRILLIC) {
    return c != kBreve && (c != kDiaeresis || base == U'е');
  }
  const UBlockCode block = ublock_getCode(c);
  return block == UBLOCK_COMBINING_DIACRITICAL_MARKS || block == UBLOCK_HEBREW ||
         block == UBLOCK_ARABIC;
}

// For letters that Unicode does not take apart; null for the rest.
const char16_t* PlainSpelling(UChar32 c) {
  static constexpr std::pair<UChar32, const char16_t*> kSpellings[] = {
      {U'æ', u"ae"}, {U'ð', u"d"}, {U'ø', u"o"},  {U'þ', u"th"}, {U'đ', u"d"}, {U'ħ', u"h"},
      {U'ı', u"i"},  {U'ł', u"l"}, {U'œ', u"oe"}, {U'ŧ', u"t"},  {U'ʼ', u"'"}, {U'’', u"'"}};
  for (const auto& [letter, spelling] : kSpellings) {
    if (letter == c) return spelling;
  }
  return nullptr;
}

std::string FoldUnicode(std::string_view text) {
  static const Normalizers normalizers;
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString apart =
      normalizers.fold.normalize(WithoutExcessMarks(text, normalizers.fold), status);
  icu::UnicodeString plain;
  UChar32 base = 0;
  for (int32_t i = 0; i < apart.length(); i = apart.moveIndex32(i, 1)) {
    const UChar32 c = apart.char32At(i);
    if (IsAccent(c, base)) continue;
    base = c;
    if (const char16_t* spelling = PlainSpelling(c)) {
      plain.append(spelling, -1);
    } else {
      plain.append(u_isUWhiteSpace(c) || u_charType(c) == U_CONTROL_CHAR ? UChar32{' '} : c);
    }
  }
  std::string folded;
  return normalizers.compose.normalize(plain, status).toUTF8String(folded);
}

std::string FoldAscii(std::string_view text) {
  std::string folded;
  folded.reserve(text.size());
  for (const char c : text) {
    if (static_cast<unsigned char>(c) > ' ' && c != '\x7F') {
      folded += LowerAscii(c);
    } else if (!folded.empty() && folded.back() != ' ') {
      folded += ' ';
    }
  }
  if (folded.ends_with(' ')) folded.pop_back();
  return folded;
}

}  // namespace

std::string Fold(std::string_view text) {
  const bool ascii = std::ranges::all_of(text, [](char c) { return U8_IS_SINGLE(c); });
  return ascii ? FoldAscii(text) : FoldAscii(FoldUnicode(text));
}

}  // namespace vtr::search
