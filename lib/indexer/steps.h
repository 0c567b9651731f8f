#pragma once

#include "lib/indexer/dialect.h"

// Follower's steps, from one Indexer of any dialect. They come without their `registry`.
namespace vtr::indexer {

Result<ledger::Step> ReadInitialStep(Dialect& dialect, ledger::Height tip);

Result<ledger::Step> ReadSurvey(Dialect& dialect, At at);

Result<std::optional<ledger::Step>> ReadAgain(Dialect& dialect, const ledger::Step& doubts,
                                              const ledger::Cursor& cursor, ledger::Height tip);

// `tip` is past the cursor.
Result<ledger::Step> ReadNextStep(Dialect& dialect, const ledger::Cursor& cursor,
                                  ledger::Height tip);

}  // namespace vtr::indexer
