#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/service_filters.h"
#include "lib/store/lists/shortlist.h"

namespace vtr::store {
namespace {

std::string Hit(HitKind kind, const std::string& text_score, std::string_view id,
                std::string_view name) {
  return fmt::format(
      "SELECT -(({}) * 1000000::int8 + {}) AS rank, {} AS kind, {} AS id, {} AS name", text_score,
      kStanding, static_cast<int>(kind), id, name);
}

Result<Selection> SelectHits(Statement& statement, const std::string& text, const Words& words,
                             const Shortlist* shortlist = nullptr) {
  const auto score = [&](const TextColumns& columns) {
    return TextScore(statement, text, words, columns);
  };
  ASSIGN_OR_RETURN(std::string service_matches, ServiceMatches(statement, {.text = text}));
  if (shortlist != nullptr) {
    // IS TRUE hides the words from their index, which would first collect every match.
    service_matches =
        fmt::format("l.did = ANY ({}) AND {} AND ({}) IS TRUE", statement.Bind(shortlist->dids),
                    statement.Live("l"), service_matches);
  }
  const std::string services =
      fmt::format("{} FROM listing l JOIN did_totals e ON e.did = l.did AND {} WHERE {}",
                  Hit(HitKind::kService, score({"l.name_key", "l.name_words", "l.summary_words"}),
                      "0::int8", "l.did"),
                  statement.Live("e"), service_matches);

  const std::string ecosystems = fmt::format(
      "{} {} AND {}",
      Hit(HitKind::kEcosystem,
          score({"coalesce(nullif(l.name_key, ''), h.name_key)",
                 "(coalesce(l.name_words, '') || as_words(h.name_words))", "l.summary_words"}),
          "t.id", "t.registry"),
      EcosystemSource(statement), EcosystemHolds(statement, words));

  const std::string schemas = fmt::format(
      R"({}
    FROM heading h
    JOIN credential_schema s ON s.id = h.id AND s.registry = h.registry AND {}
    JOIN ecosystem_totals e ON e.id = s.trust_registry_id AND e.registry = s.registry AND {}
    WHERE h.kind = 'schema' AND {} AND as_words(h.words) @@ {})",
      Hit(HitKind::kSchema, score({"h.name_key", "as_words(h.name_words)", "as_words(h.words)"}),
          "h.id", "h.registry"),
      statement.Live("s"), statement.Live("e"), statement.Live("h"), BindQuery(statement, words));

  return Selection{fmt::format("FROM ({} UNION ALL {} UNION ALL {}) hit WHERE true", services,
                               ecosystems, schemas),
                   {{"hit.rank"}, {"hit.kind"}, {"hit.id"}, {"hit.name", true}}};
}

}  // namespace

Positions Search(const Scope& scope, const std::string& text, const Window& window) {
  ASSIGN_OR_RETURN(const Words words, WordsOf(text));
  if (words.empty()) return std::vector<Position>();
  const auto read = [&](const Shortlist* shortlist, const Window& bounds) -> Positions {
    Statement statement(scope);
    ASSIGN_OR_RETURN(const Selection selection, SelectHits(statement, text, words, shortlist));
    return ReadWindow(statement, selection, bounds);
  };
  ASSIGN_OR_RETURN(const auto shortlist, ShortlistServices(scope, text, words, window));
  if (shortlist) {
    ASSIGN_OR_RETURN(auto best,
                     read(&*shortlist, {window.after, shortlist->good_before, window.limit}));
    if (std::ssize(best) == window.limit) return best;
  }
  return read(nullptr, window);
}

Result<int64_t> CountSearch(const Scope& scope, const std::string& text) {
  ASSIGN_OR_RETURN(const Words words, WordsOf(text));
  if (words.empty()) return 0;
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectHits(statement, text, words));
  return CountRows(statement, selection);
}

}  // namespace vtr::store
