#include "lib/store/lists/words.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/store/lists/operators.h"

namespace vtr::store {
namespace {

constexpr size_t kMostWords = 32;
constexpr size_t kLongestText = 1024;

// A word holds no quote and no backslash, but this does not rely on it.
std::string Lexeme(const search::QueryWord& word) {
  std::string quoted = "'";
  for (const char c : word.word) quoted.append(c == '\'' || c == '\\' ? 2 : 1, c);
  return quoted + (word.prefix ? "':*" : "'");
}

std::string JoinLexemes(std::span<const search::QueryWord> words, std::string_view separator) {
  std::vector<std::string> lexemes;
  for (const search::QueryWord& word : words) lexemes.push_back(Lexeme(word));
  return Join(lexemes, separator);
}

bool HasWord(std::string_view words, const search::QueryWord& wanted) {
  return std::ranges::any_of(Split(words, ' '), [&](std::string_view word) {
    return wanted.prefix ? word.starts_with(wanted.word) : word == wanted.word;
  });
}

// The operator_word and the name of each operator of delegated services that has one of the words.
Result<Rows> FindOperators(const Scope& scope, const Words& words) {
  Statement statement(scope);
  return statement.RunPrepared(fmt::format("{} AND as_words(f.name_words) @@ {} LIMIT 2000",
                                           SelectOperators(statement, "f.name_words", INT32_MAX),
                                           BindAnyOf(statement, words)));
}

}  // namespace

Result<Words> WordsOf(const std::string& text) {
  if (text.size() > kLongestText) {
    return Fail(Code::kInvalid, "a search text may have at most {} bytes", kLongestText);
  }
  Words words = search::QueryWords(text);
  if (words.size() > kMostWords) {
    return Fail(Code::kInvalid, "a search text may have at most {} words", kMostWords);
  }
  return words;
}

std::string BindQuery(Statement& statement, std::span<const search::QueryWord> words) {
  return fmt::format("as_query({})", statement.Bind(JoinLexemes(words, " & ")));
}

std::string BindAnyOf(Statement& statement, std::span<const search::QueryWord> words) {
  return fmt::format("as_query({})", statement.Bind(JoinLexemes(words, " | ")));
}

Result<std::string> ListingHolds(Statement& statement, const Words& words) {
  if (words.empty()) return "false";
  ASSIGN_OR_RETURN(const Rows operators, FindOperators(statement.scope(), words));
  std::vector<std::string> clauses;
  for (const search::QueryWord& word : words) {
    Words choices = {word};
    for (size_t i = 0; i < operators.size(); ++i) {
      if (HasWord(*operators.cell(i, 1), word))
        choices.push_back({operators.Get<std::string>(i, 0)});
    }
    clauses.push_back("(" + JoinLexemes(choices, " | ") + ")");
  }
  return fmt::format("l.words @@ as_query({})", statement.Bind(Join(clauses, " & ")));
}

std::string EcosystemHolds(Statement& statement, const Words& words) {
  if (words.empty()) return "false";
  Conditions all;
  for (const search::QueryWord& word : words) {
    all.Add(R"((as_words(h.words) @@ {0} OR coalesce(l.summary_words @@ {0}, false) OR EXISTS (
      SELECT FROM framework g
      CROSS JOIN json_to_recordset(g.documents::json) AS d(document text, matches bool)
      JOIN document_words w ON w.hash = d.document
      WHERE g.trust_registry_id = t.id AND g.registry = t.registry AND {1}
        AND d.matches AND w.words @@ {0})))",
            BindQuery(statement, {&word, 1}), statement.Live("g"));
  }
  return all.sql();
}

std::string TextScore(Statement& statement, const std::string& text, const Words& words,
                      const TextColumns& columns) {
  std::string score = fmt::format("coalesce({} = {}, false)::int", columns.name_key,
                                  statement.Bind(search::Fold(text)));
  for (const search::QueryWord& word : words) {
    score += fmt::format(" + CASE WHEN {1} @@ {0} THEN {3} WHEN {2} @@ {0} THEN {4} ELSE 1 END",
                         BindQuery(statement, {&word, 1}), columns.name_words,
                         columns.summary_words, kScoreInName, kScoreInSummary);
  }
  return score;
}

}  // namespace vtr::store
