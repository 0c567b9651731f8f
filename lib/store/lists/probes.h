#pragma once

#include <string>

#include "lib/search/facts.h"
#include "lib/store/lists/statement.h"

// search::Probe as SQL. For lib/store's own use.
namespace vtr::store {

// Whether the facts `f` satisfy it.
std::string FactsSatisfy(Statement& statement, const search::Probe& probe);

// What the terms of a verifiable listing `l` must hold if one of its credentials satisfies it. NULL
// for a listing whose terms are too many.
std::string ListingMaySatisfy(Statement& statement, const search::Probe& probe);

// Whether that is also enough. It is for a single term, which cannot be of two credentials.
bool IsDecidedByListing(const search::Probe& probe);

}  // namespace vtr::store
