#include "lib/graphql/lexer.h"

#include <utility>

#include "lib/base/text.h"
#include "lib/graphql/string_literal.h"

namespace vtr::graphql {
namespace {

// Names are hashed and copied at each use of their fragment, so they must be short.
constexpr size_t kLongestWord = 256;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

bool IsNameStart(char c) { return IsAlpha(c) || c == '_'; }
bool IsContinuationByte(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80; }

std::string_view FirstCharacter(std::string_view text) {
  size_t length = 1;
  while (length < text.size() && IsContinuationByte(text[length])) ++length;
  return text.substr(0, length);
}

}  // namespace

Lexer::Lexer(std::string_view text, Review& review)
    : review_(review), rest_(text), located_(text.data()) {
  if (!IsUtf8(text)) Refuse("The document is not UTF-8", {});
  Advance();
}

Token Lexer::Take() {
  Token taken = std::move(token_);
  Advance();
  return taken;
}

bool Lexer::Skip(std::string_view word) {
  if (!At(word)) return false;
  Advance();
  return true;
}

void Lexer::Expect(std::string_view word) {
  if (!Skip(word)) Unexpected(Quote(word));
}

std::string_view Lexer::ExpectName() {
  if (token_.kind != Token::Kind::kName) Unexpected("a name");
  return Take().text;
}

void Lexer::Unexpected(std::string_view expected) {
  const std::string found = AtEnd() ? "the end of the document" : Quote(token_.text);
  Refuse(fmt::format("Expected {}, found {}", expected, found), token_.location);
  token_ = {};
}

void Lexer::Advance() {
  token_ = {};
  if (!review_.ok()) return;
  SkipIgnored();
  token_.location = Locate();
  if (rest_.empty()) return;
  const std::string_view start = rest_;
  Scan();
  token_.text = start.substr(0, start.size() - rest_.size());
  if (review_.ok()) CheckLimits();
  if (!review_.ok()) token_ = {};
}

void Lexer::SkipIgnored() {
  while (!rest_.empty()) {
    if (rest_[0] == '#') {
      while (!rest_.empty() && rest_[0] != '\n' && rest_[0] != '\r') rest_.remove_prefix(1);
    } else if (rest_.starts_with(kByteOrderMark)) {
      rest_.remove_prefix(kByteOrderMark.size());
    } else if (!SkipAny(" \t\n\r,")) {
      return;
    }
  }
}

void Lexer::Scan() {
  token_.kind = Token::Kind::kPunctuator;
  if (SkipAny("!$&:=@|")) return;
  if (SkipAny("{[(")) {
    ++nesting_;
  } else if (SkipAny("}])")) {
    if (nesting_ > 0) --nesting_;
  } else if (rest_.starts_with("...")) {
    rest_.remove_prefix(3);
  } else if (IsNameStart(rest_[0])) {
    token_.kind = Token::Kind::kName;
    while (!rest_.empty() && (IsNameStart(rest_[0]) || IsDigit(rest_[0]))) rest_.remove_prefix(1);
  } else if (rest_[0] == '-' || IsDigit(rest_[0])) {
    ScanNumber();
  } else if (rest_[0] == '"') {
    ScanString();
  } else {
    Refuse("Unexpected character " + Quote(FirstCharacter(rest_)), token_.location);
  }
}

void Lexer::ScanNumber() {
  token_.kind = Token::Kind::kInt;
  SkipAny("-");
  bool valid = SkipAny("0") || SkipDigits();
  if (valid && SkipAny(".")) {
    token_.kind = Token::Kind::kFloat;
    valid = SkipDigits();
  }
  if (valid && SkipAny("eE")) {
    token_.kind = Token::Kind::kFloat;
    SkipAny("+-");
    valid = SkipDigits();
  }
  const char next = rest_.empty() ? ' ' : rest_[0];
  if (!valid || next == '.' || IsDigit(next) || IsNameStart(next)) {
    Refuse("Invalid number", Locate());
  }
}

void Lexer::ScanString() {
  token_.kind = Token::Kind::kString;
  Result<std::string> value = TakeString(rest_);
  if (!value.ok()) return Refuse(value.error().message, Locate());
  token_.value = *std::move(value);
}

void Lexer::CheckLimits() {
  const Limits& limits = review_.limits();
  if (++tokens_ > limits.tokens) review_.Exceed("token", limits.tokens, {token_.location});
  if (nesting_ > limits.nesting) review_.Exceed("nesting", limits.nesting, {token_.location});
  if (token_.kind != Token::Kind::kString && token_.text.size() > kLongestWord) {
    review_.Exceed("name and number length", kLongestWord, {token_.location});
  }
}

bool Lexer::SkipAny(std::string_view characters) {
  if (rest_.empty() || characters.find(rest_[0]) == std::string_view::npos) return false;
  rest_.remove_prefix(1);
  return true;
}

bool Lexer::SkipDigits() {
  const size_t before = rest_.size();
  while (!rest_.empty() && IsDigit(rest_[0])) rest_.remove_prefix(1);
  return rest_.size() < before;
}

Location Lexer::Locate() {
  for (; located_ != rest_.data(); ++located_) {
    const char c = *located_;
    if (c == '\r' || (c == '\n' && !after_return_)) {
      position_ = {position_.line + 1, 1};
    } else if (c != '\n' && !IsContinuationByte(c)) {
      ++position_.column;
    }
    after_return_ = c == '\r';
  }
  return position_;
}

void Lexer::Refuse(std::string_view problem, Location location) {
  if (!review_.ok()) return;
  review_.Add({kParseFailed, fmt::format("Syntax error: {}.", problem), {location}});
}

}  // namespace vtr::graphql
