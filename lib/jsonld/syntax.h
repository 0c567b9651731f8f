#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "lib/base/result.h"

// The lexical forms of JSON-LD: keywords, IRIs and blank node labels.
namespace vtr::jsonld {

// What a string expands to when it must be ignored. It is neither a keyword nor an absolute IRI.
inline constexpr std::string_view kNullIri = "@null";

bool IsOneOf(std::string_view text, std::initializer_list<std::string_view> choices);

bool IsKeyword(std::string_view text);
// "@" and letters: a keyword, or reserved to become one.
bool LooksLikeKeyword(std::string_view text);

inline bool IsBlankLabel(std::string_view text) { return text.starts_with("_:"); }

// White space as JavaScript knows it, Unicode's included.
bool HasWhiteSpace(std::string_view text);

// A scheme, a colon and no white space, which is all that jsonld.js asks.
bool IsAbsoluteIri(std::string_view text);
bool IsIriOrBlankLabel(std::string_view text);

// Whether N-Quads cannot hold this character in an IRI as it is.
constexpr bool IsForbiddenInIri(char c) {
  return static_cast<unsigned char>(c) <= ' ' ||
         std::string_view("<>\"{}|^`\\").find(c) != std::string_view::npos;
}

// Absolute, with no forbidden character and at most one fragment.
bool IsWellFormedIri(std::string_view text);
bool IsWellFormedLanguage(std::string_view tag);

// RFC 3986, section 5.2. With an empty base, or if it is absolute, the reference is left as it is.
std::string ResolveIri(std::string_view base, std::string_view reference);

// An error with one of the specification's codes, about a term, key or value of the document.
Error SyntaxError(std::string_view code, std::string_view culprit);

}  // namespace vtr::jsonld
