#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/store/lists/words.h"

// Spares a search for common words the scoring of every match. For lib/store's own use.
namespace vtr::store {

// The standing of the totals `e`, as the index on did_totals has it.
inline constexpr std::string_view kStanding =
    "standing(e.deposit, e.slashed_deposit, e.repaid_deposit, e.issued, e.verified, e.slashes)";

// Every service that comes after the window's start and before `good_before` is among `dids`.
struct Shortlist {
  std::vector<std::string> dids;
  Position good_before;
};

// Standing orders only equal scores, so the best hits are those with the words in their names, and
// then the matches among the DIDs of the best standing. Nothing when these would not fill the
// window.
Result<std::optional<Shortlist>> ShortlistServices(const Scope& scope, const std::string& text,
                                                   const Words& words, const Window& window);

}  // namespace vtr::store
