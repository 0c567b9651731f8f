#pragma once

#include <string>
#include <string_view>

#include "lib/graphql/error.h"
#include "lib/graphql/review.h"

namespace vtr::graphql {

struct Token {
  enum class Kind { kEnd, kPunctuator, kName, kInt, kFloat, kString };

  Kind kind = Kind::kEnd;
  Location location;
  std::string_view text;  // As written.
  std::string value;      // Of a string.
};

// Reads tokens one ahead (section 2.1), and holds the text to the limits on tokens and nesting.
//
// Only the first fault goes to the review. After it the text seems to have ended, so a parser need
// not check each step.
class Lexer {
 public:
  Lexer(std::string_view text, Review& review);

  const Token& token() const { return token_; }
  Location location() const { return token_.location; }
  Review& review() { return review_; }
  Token Take();

  // `word` is a punctuator or a keyword.
  bool At(std::string_view word) const { return token_.text == word; }
  bool Skip(std::string_view word);
  void Expect(std::string_view word);
  std::string_view ExpectName();

  // The condition of a loop over items: false once it has taken `close`, or after a fault.
  bool Before(std::string_view close) { return review_.ok() && !Skip(close); }
  bool AtEnd() const { return !review_.ok() || token_.kind == Token::Kind::kEnd; }

  // Reports that the token is not the `expected` thing.
  void Unexpected(std::string_view expected);

 private:
  void Advance();
  void SkipIgnored();
  void Scan();
  void ScanNumber();
  void ScanString();
  void CheckLimits();
  bool SkipAny(std::string_view characters);
  bool SkipDigits();
  Location Locate();
  void Refuse(std::string_view problem, Location location);

  Review& review_;
  std::string_view rest_;
  Token token_;
  size_t tokens_ = 0;
  size_t nesting_ = 0;
  const char* located_;  // The character that `position_` describes.
  Location position_;
  bool after_return_ = false;
};

}  // namespace vtr::graphql
