#pragma once

#include <string_view>

#include "lib/graphql/lexer.h"
#include "lib/graphql/review.h"
#include "lib/graphql/syntax.h"

namespace vtr::graphql {

// Reads operations and fragments (section 2). The result means nothing unless the review is ok.
Document ParseDocument(std::string_view text, Review& review);

// The productions that the schema definition language shares.

enum class Variables { kAllowed, kForbidden };

TypeRef ParseTypeRef(Lexer& lexer);
Directives ParseDirectives(Lexer& lexer, Variables variables);
// From the name on: `name: Type = default @directives`.
InputValue ParseInputValue(Lexer& lexer);

// One or more items between brackets, or none if the next token is not `open`.
template <typename Parse>
auto ParseOptionalList(Lexer& lexer, std::string_view open, std::string_view close, Parse parse) {
  std::vector<decltype(parse(lexer))> items;
  if (!lexer.Skip(open)) return items;
  do {
    items.push_back(parse(lexer));
  } while (lexer.Before(close));
  return items;
}

}  // namespace vtr::graphql
