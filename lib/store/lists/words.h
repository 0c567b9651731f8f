#pragma once

#include <string>
#include <vector>

#include "lib/search/text.h"
#include "lib/store/lists/statement.h"

// Search text as SQL. For lib/store's own use.
namespace vtr::store {

using Words = std::vector<search::QueryWord>;

// Fails with kInvalid for a text with too many.
Result<Words> WordsOf(const std::string& text);

// A tsquery for all of these words, and one for any of them.
std::string BindQuery(Statement& statement, std::span<const search::QueryWord> words);
std::string BindAnyOf(Statement& statement, std::span<const search::QueryWord> words);

// Whether the listing `l` holds every word, in its own text or in its operator's name. This runs a
// statement of its own, to find the operators.
Result<std::string> ListingHolds(Statement& statement, const Words& words);

// Whether the ecosystem that EcosystemSource joins holds every word.
std::string EcosystemHolds(Statement& statement, const Words& words);

inline constexpr int64_t kScoreInName = 4;
inline constexpr int64_t kScoreInSummary = 2;

// How well a node's text matches: for each word one of those two scores, or else 1,
// and 1 more for a name that is the whole text. The arguments are SQL.
struct TextColumns {
  std::string name_key;
  std::string name_words;
  std::string summary_words;
};
std::string TextScore(Statement& statement, const std::string& text, const Words& words,
                      const TextColumns& columns);

}  // namespace vtr::store
