#include "lib/store/lists/shortlist.h"

#include "lib/base/text.h"

namespace vtr::store {
namespace {

constexpr int64_t kRankOfAPoint = -1'000'000;
// Standings that are looked at for each hit that is wanted.
constexpr int64_t kWalkedPerHit = 8;
constexpr int64_t kTrialWalk = 64;
constexpr size_t kMostNamed = 500;

// A service's position within one score.
struct Place {
  int64_t rank = kRankOfAPoint;
  std::string did;
};

// For the next `length` DIDs by standing: whether the totals have ended, the place, and whether it
// matches.
Result<Rows> ReadStandings(Statement statement, const std::string& holds, const Place& from,
                           int64_t length) {
  // Totals that have changed since the revision are not in the index, so all those are looked at.
  const std::string sql =
      fmt::format(R"(
    SELECT has_ended, rank, did,
           EXISTS (SELECT FROM listing l WHERE l.did = e.did AND {0} AND ({1}) IS TRUE OFFSET 0)::int
    FROM ((SELECT false AS has_ended, -{2} AS rank, did FROM did_totals e
           WHERE rev_to = {3} AND {4} AND (-{2}, did) > ({5}, {6}) ORDER BY 2, 3 LIMIT {7})
          UNION ALL
          (SELECT true, 0, did FROM did_totals e WHERE rev_to < {3} AND {4} LIMIT {7})) e
    ORDER BY 1, 2, 3)",
                  statement.Live("l"), holds, kStanding, kNotEnded, statement.Live("e"),
                  statement.Bind(from.rank), statement.Bind(from.did), statement.Bind(length));
  return statement.RunPrepared(sql);
}

// Adds the matches among the next DIDs by standing, and returns the last place that it looked at.
// Nothing when the matches are too few, or the DIDs so few that a shortlist would save nothing.
Result<std::optional<Place>> WalkStandings(const Scope& scope, const Words& words,
                                           const Place& from, int64_t wanted,
                                           std::vector<std::string>& dids) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const std::string holds, ListingHolds(statement, words));
  const int64_t length = kWalkedPerHit * wanted;
  // Most words are rare, and a short walk shows it.
  if (length > kTrialWalk) {
    ASSIGN_OR_RETURN(const Rows trial, ReadStandings(statement, holds, from, kTrialWalk));
    if (std::ranges::count(trial.Column<int64_t>(3), 1) < 4) return std::optional<Place>();
  }
  ASSIGN_OR_RETURN(const Rows rows, ReadStandings(statement, holds, from, length));
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows.Get<int64_t>(i, 3) == 1) dids.push_back(rows.Get<std::string>(i, 2));
  }
  const auto last = static_cast<size_t>(length - 1);
  const bool is_of_use = std::ssize(dids) >= wanted && rows.size() > last &&
                         !rows.Get<bool>(last, 0) && rows.size() < 2 * (last + 1);
  if (!is_of_use) return std::optional<Place>();
  return std::optional<Place>({rows.Get<int64_t>(last, 1), rows.Get<std::string>(last, 2)});
}

// Adds the listings that pass `condition` if they are few, and says whether they are.
Result<bool> AddIfFew(const Scope& scope, const std::function<std::string(Statement&)>& condition,
                      std::vector<std::string>& dids) {
  Statement statement(scope);
  // Materialized, or the planner would hope to fill the limit from a scan of the table.
  ASSIGN_OR_RETURN(const Rows rows,
                   statement.Run(fmt::format(
                       R"(WITH named AS MATERIALIZED (SELECT did FROM listing l WHERE {} AND {})
                          SELECT did FROM named LIMIT {})",
                       statement.LiveListing(), condition(statement), kMostNamed)));
  if (rows.size() == kMostNamed) return false;
  std::ranges::move(rows.Column<std::string>(), std::back_inserter(dids));
  return true;
}

// Adds the services with the highest scores, as far as they are few. Returns the highest score
// that any other can have.
Result<int64_t> AddBestNamed(const Scope& scope, const std::string& text, const Words& words,
                             std::vector<std::string>& dids) {
  const auto is_the_text = [&](Statement& statement) {
    return "l.name_key = " + statement.Bind(search::Fold(text));
  };
  const auto has_a_word = [&](Statement& statement) {
    return "l.name_words @@ " + BindAnyOf(statement, words);
  };
  const int64_t in_name = kScoreInName * std::ssize(words);
  ASSIGN_OR_RETURN(const bool has_every_namesake, AddIfFew(scope, is_the_text, dids));
  if (!has_every_namesake) return in_name + 1;
  ASSIGN_OR_RETURN(const bool has_every_name, AddIfFew(scope, has_a_word, dids));
  return has_every_name ? kScoreInSummary * std::ssize(words) : in_name;
}

}  // namespace

Result<std::optional<Shortlist>> ShortlistServices(const Scope& scope, const std::string& text,
                                                   const Words& words, const Window& window) {
  std::optional<Shortlist> none;
  if (window.from_the_end || !window.before.empty() || window.limit < 1) return none;
  const std::string service = std::to_string(static_cast<int>(HitKind::kService));

  // No later hit scores more than the cursor's, and those that score the same follow its place.
  std::optional<int64_t> score;
  Place from;
  if (!window.after.empty()) {
    const int64_t rank = window.after.size() == 4 ? ParseInt(window.after[0]).value_or(1) : 1;
    if (rank > 0 || rank < 1000 * kRankOfAPoint) return none;
    score = rank / kRankOfAPoint;
    const bool is_service = window.after[1] == service && window.after[2] == "0";
    from = {rank % kRankOfAPoint, is_service ? window.after[3] : ""};
  }

  Shortlist shortlist;
  ASSIGN_OR_RETURN(const auto end, WalkStandings(scope, words, from, window.limit, shortlist.dids));
  if (!end) return none;
  if (!score) {
    ASSIGN_OR_RETURN(score, AddBestNamed(scope, text, words, shortlist.dids));
  }
  shortlist.good_before = {std::to_string(*score * kRankOfAPoint + end->rank), service, "0",
                           end->did};
  return std::optional(std::move(shortlist));
}

}  // namespace vtr::store
