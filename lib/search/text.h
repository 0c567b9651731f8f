#pragma once

#include <string>
#include <string_view>
#include <vector>

// Text as the index holds it and as queries ask for it, in any script. Safe from any thread.
namespace vtr::search {

// Without case, accents or compatibility forms: "Łódź Straße" becomes "lodz strasse". Runs of white
// space and control characters become one space, and none is left at either end. Punctuation stays.
std::string Fold(std::string_view text);

// The distinct words under which `text` is indexed, at most `most` of them, in order of appearance.
// A word is folded, holds only letters, marks and digits, and has at most 64 bytes.
std::vector<std::string> IndexWords(std::string_view text, size_t most);

struct QueryWord {
  std::string word;
  // Whether any indexed word that starts with it will do.
  bool prefix = false;

  bool operator==(const QueryWord&) const = default;
};

// What a text must hold, all of it, to match the query. Empty when the query has no word.
std::vector<QueryWord> QueryWords(std::string_view query);

// The words of `text` in order, with one space between them and one at either end, so that one
// phrase is a substring of another exactly when its whole words occur there in a row. Empty when it
// has no word.
std::string Phrase(std::string_view text);

// What a reader sees of a fetched plain-text, Markdown, HTML or PDF document, in any common
// encoding. Empty for anything else.
std::string ReadableText(std::string_view bytes);

}  // namespace vtr::search
