#pragma once

#include <optional>

#include "lib/vvp/verdict.h"

// The Verifiable Voice Protocol, from a header and a PASSporT to a verdict. docs/calls.md has the
// rules. Safe from any thread.
namespace vtr::vvp {

// Waits for whatever must be fetched.
Verdict Verify(const Call& call, Evidence& evidence);

// Never waits. Nothing if something would have to be fetched.
std::optional<Verdict> VerifyFromCache(const Call& call, Evidence& evidence);

}  // namespace vtr::vvp
