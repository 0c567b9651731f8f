#include "lib/jsonschema/ecma_regex.h"

#include <unicode/uniset.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "lib/base/text.h"

namespace vtr::jsonschema {
namespace {

using Characters = icu::UnicodeSet;

constexpr size_t kLongestSource = 16 << 10;
constexpr size_t kLongestTranslation = 1 << 20;
constexpr size_t kMostPositions = 100'000;
constexpr size_t kMostProperties = 64;
constexpr int kDeepestGroup = 64;
// RE2 refuses counted repeats whose counts, multiplied through their nesting, exceed this.
constexpr size_t kRe2RepeatLimit = 1000;

// A translated part of the pattern.
struct Piece {
  std::string text;
  size_t positions = 1;
  size_t repeats = 1;  // The largest product of nested counts within.
  bool loops = false;
};

struct Quantifier {
  size_t least;
  std::optional<size_t> most;
};

Error BadSyntax(std::string_view what) { return Fail(Code::kInvalid, "has {}", what); }
Error NotLinear(std::string_view what) {
  return Fail(Code::kUnsupported, "uses {}, which is not supported", what);
}
Error TooLarge() { return Fail(Code::kLimitExceeded, "is too large"); }

Characters Only(UChar32 character) { return {character, character}; }
Characters LineEnds() { return Only('\n').add('\r').add(0x2028, 0x2029); }
Characters WordCharacters() { return Only('_').add('0', '9').add('A', 'Z').add('a', 'z'); }
Characters Spaces() {
  Characters spaces = LineEnds().add('\t', '\r').add(0x2000, 0x200A);
  for (const UChar32 c : {0x20, 0xA0, 0x1680, 0x202F, 0x205F, 0x3000, 0xFEFF}) spaces.add(c);
  return spaces;
}

// Every class is written out, so that RE2's own idea of \s, "." or \p never applies.
Piece AnyOneOf(const Characters& characters) {
  if (characters.isEmpty()) return {R"([^\x00-\x{10FFFF}])"};
  std::string text = "[";
  for (int32_t i = 0; i < characters.getRangeCount(); ++i) {
    text += fmt::format(R"(\x{{{:X}}}-\x{{{:X}}})", characters.getRangeStart(i),
                        characters.getRangeEnd(i));
  }
  return {text + "]"};
}

Status Append(const Piece& piece, Piece& whole) {
  whole.text += piece.text;
  whole.positions += piece.positions;
  whole.repeats = std::max(whole.repeats, piece.repeats);
  whole.loops = whole.loops || piece.loops;
  const bool fits = whole.text.size() <= kLongestTranslation && whole.positions <= kMostPositions;
  return fits ? Status() : TooLarge();
}

// A count that is too high for RE2 becomes several: a{5,1500} is a{5,1000}a{0,500}.
Result<Piece> Repeat(const Piece& atom, Quantifier quantifier) {
  if (!quantifier.most && quantifier.least <= 1) {
    return Piece{atom.text + (quantifier.least == 0 ? "*" : "+"), atom.positions, atom.repeats,
                 true};
  }
  Piece whole{.positions = 0};
  for (size_t left = quantifier.most.value_or(quantifier.least); left > 0;) {
    const size_t most = std::min(left, kRe2RepeatLimit / atom.repeats);
    const size_t least = std::min(quantifier.least, most);
    RETURN_IF_ERROR(Append({fmt::format("{}{{{},{}}}", atom.text, least, most),
                            atom.positions * most, atom.repeats * most, atom.loops},
                           whole));
    left -= most;
    quantifier.least -= least;
  }
  if (!quantifier.most) {
    RETURN_IF_ERROR(Append({atom.text + "*", atom.positions, atom.repeats, true}, whole));
  }
  return whole;
}

// Recursive descent over ECMA-262's grammar, whose names the functions bear.
class Translator {
 public:
  explicit Translator(std::string_view source) : rest_(source) {}

  Result<Translation> Translate() {
    anchored_ = rest_.starts_with('^');
    ASSIGN_OR_RETURN(Piece whole, Disjunction(0));
    if (!rest_.empty()) return BadSyntax("an unmatched )");
    return Translation{std::move(whole.text), whole.positions, anchored_ ? leading_ : 0,
                       properties_};
  }

 private:
  Result<Piece> Disjunction(int depth) {
    if (depth > kDeepestGroup) return TooLarge();
    Piece whole;
    while (!rest_.empty() && !rest_.starts_with(')')) {
      if (depth == 0 && rest_.starts_with('|')) anchored_ = false;
      ASSIGN_OR_RETURN(const Piece piece, Take("|") ? Piece{"|"} : Term(depth));
      RETURN_IF_ERROR(Append(piece, whole));
      if (depth == 0 && !whole.loops) leading_ = whole.positions;
    }
    return whole;
  }

  Result<Piece> Term(int depth) {
    for (const char* assertion : {"^", "$", R"(\b)", R"(\B)"}) {
      if (Take(assertion)) return Piece{assertion};
    }
    if (TakeQuantifier()) return BadSyntax("a quantifier with nothing to repeat");
    ASSIGN_OR_RETURN(Piece atom, Atom(depth));
    const std::optional<Quantifier> quantifier = TakeQuantifier();
    if (!quantifier) return atom;
    if (quantifier->most && *quantifier->most < quantifier->least) {
      return BadSyntax("a count whose bounds are out of order");
    }
    Take("?");  // Laziness changes where a match ends, not whether there is one.
    return Repeat(atom, *quantifier);
  }

  std::optional<Quantifier> TakeQuantifier() {
    if (Take("*")) return Quantifier{0, std::nullopt};
    if (Take("+")) return Quantifier{1, std::nullopt};
    if (Take("?")) return Quantifier{0, 1};
    const std::string_view start = rest_;
    if (const auto least = Take("{") ? TakeCount() : std::nullopt) {
      const std::optional<size_t> most = Take(",") ? TakeCount() : least;
      if (Take("}")) return Quantifier{*least, most};
    }
    rest_ = start;
    return std::nullopt;
  }

  Result<Piece> Atom(int depth) {
    if (Take("(")) return Group(depth);
    if (Take(".")) return AnyOneOf(LineEnds().complement());
    ASSIGN_OR_RETURN(const Characters characters, Take("[") ? CharacterClass() : ClassAtom());
    return AnyOneOf(characters);
  }

  Result<Piece> Group(int depth) {
    if (Take("?=") || Take("?!") || Take("?<=") || Take("?<!")) return NotLinear("lookaround");
    if (Take("?<")) {
      if (TakeThrough('>').empty()) return BadSyntax("a malformed group name");
    } else if (Take("?") && !Take(":")) {
      return NotLinear("a group with flags");
    }
    ASSIGN_OR_RETURN(Piece group, Disjunction(depth + 1));
    if (!Take(")")) return BadSyntax("an unmatched (");
    group.text = "(?:" + group.text + ")";
    return group;
  }

  Result<Characters> CharacterClass() {
    const bool negated = Take("^");
    Characters members;
    while (!Take("]")) {
      ASSIGN_OR_RETURN(const Characters first, ClassAtom());
      members.addAll(first);
      if (rest_.starts_with("-]") || !Take("-")) continue;
      ASSIGN_OR_RETURN(const Characters last, ClassAtom());
      if (first.size() != 1 || last.size() != 1) {
        members.add('-').addAll(last);  // As in [\w-.], where there is no range to make.
      } else if (first.charAt(0) <= last.charAt(0)) {
        members.add(first.charAt(0), last.charAt(0));
      } else {
        return BadSyntax("a range that is out of order");
      }
    }
    if (negated) members.complement();
    return members;
  }

  Result<Characters> ClassAtom() {
    if (rest_.empty()) return BadSyntax("an unmatched [");
    if (!Take("\\")) return Only(TakeCharacter());
    if (rest_.empty()) return BadSyntax("a backslash at its end");
    if (std::string_view("dswp").find(LowerAscii(rest_[0])) != std::string_view::npos) {
      return CharacterClassEscape();
    }
    ASSIGN_OR_RETURN(const UChar32 character, CharacterEscape());
    return Only(character);
  }

  Result<Characters> CharacterClassEscape() {
    const char letter = static_cast<char>(TakeCharacter());
    const char kind = LowerAscii(letter);
    Characters members('0', '9');
    if (kind == 's') members = Spaces();
    if (kind == 'w') members = WordCharacters();
    if (kind == 'p') {
      ASSIGN_OR_RETURN(members, UnicodeProperty());
    }
    if (letter != kind) members.complement();
    return members;
  }

  Result<Characters> UnicodeProperty() {
    if (++properties_ > kMostProperties) return TooLarge();
    const std::vector<std::string_view> parts = Split(Take("{") ? TakeThrough('}') : "", '=');
    constexpr std::string_view kWithValues[] = {"General_Category",  "gc", "Script", "sc",
                                                "Script_Extensions", "scx"};
    const bool has_value = parts.size() == 2 && std::ranges::count(kWithValues, parts[0]) > 0;
    const auto wide = [](std::string_view text) { return icu::UnicodeString::fromUTF8(text); };
    Characters members;
    UErrorCode status = U_ZERO_ERROR;
    if (parts.size() == 1 || has_value) {
      members.applyPropertyAlias(wide(parts[0]), wide(has_value ? parts[1] : ""), status);
    }
    if (U_FAILURE(status) || members.isEmpty()) return BadSyntax("an unknown Unicode property");
    return members;
  }

  Result<UChar32> CharacterEscape() {
    const UChar32 character = TakeCharacter();
    if (character > 0x7F) return character;
    const char letter = static_cast<char>(character);
    if (const size_t at = std::string_view("btnvfr").find(letter); at != std::string_view::npos) {
      return "\b\t\n\v\f\r"[at];
    }
    const char next = rest_.empty() ? '\0' : rest_[0];
    if (letter == '0' && !IsDigit(next)) return 0;
    if (letter == 'c' && IsAlpha(next)) return TakeCharacter() % 32;
    if (letter == 'x') return TakeHex(2);
    if (letter == 'u') return UnicodeEscape();
    if (letter == 'k' || (IsDigit(letter) && letter != '0')) return NotLinear("a backreference");
    if (IsAlpha(letter) || IsDigit(letter)) {
      return BadSyntax(fmt::format("the unknown escape \\{}", letter));
    }
    return character;
  }

  Result<UChar32> UnicodeEscape() {
    if (Take("{")) {
      ASSIGN_OR_RETURN(const UChar32 character, TakeHex(rest_.find('}')));
      Take("}");
      return character;
    }
    ASSIGN_OR_RETURN(const UChar32 unit, TakeHex(4));
    const std::string_view after = rest_;
    if (U16_IS_LEAD(unit) && Take("\\u")) {
      const Result<UChar32> trail = TakeHex(4);
      if (trail.ok() && U16_IS_TRAIL(*trail)) return U16_GET_SUPPLEMENTARY(unit, *trail);
    }
    rest_ = after;
    return unit;
  }

  bool Take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  // What comes before `end`; empty if that never comes.
  std::string_view TakeThrough(char end) {
    const size_t length = rest_.find(end);
    if (length == rest_.npos) return "";
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(length + 1);
    return taken;
  }

  UChar32 TakeCharacter() {
    size_t length = 0;
    UChar32 character = 0;
    U8_NEXT_UNSAFE(rest_, length, character);
    rest_.remove_prefix(length);
    return character;
  }

  std::optional<size_t> TakeCount() {
    size_t count = SIZE_MAX;  // Stays when the number overflows.
    const char* end = std::from_chars(rest_.data(), rest_.data() + rest_.size(), count).ptr;
    if (end == rest_.data()) return std::nullopt;
    rest_.remove_prefix(end - rest_.data());
    return count;
  }

  Result<UChar32> TakeHex(size_t digits) {
    uint32_t value = 0;
    const std::string_view text = rest_.substr(0, digits);
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, 16);
    if (error != std::errc() || static_cast<size_t>(end - text.data()) != digits ||
        value > Characters::MAX_VALUE) {
      return BadSyntax("a malformed hexadecimal escape");
    }
    rest_.remove_prefix(digits);
    return static_cast<UChar32>(value);
  }

  std::string_view rest_;
  bool anchored_ = false;
  size_t leading_ = 0;
  size_t properties_ = 0;
};

}  // namespace

Result<Translation> TranslateRegex(std::string_view source) {
  if (source.size() > kLongestSource) return TooLarge();
  if (!IsUtf8(source)) return BadSyntax("bytes that are not UTF-8");
  return Translator(source).Translate();
}

}  // namespace vtr::jsonschema
