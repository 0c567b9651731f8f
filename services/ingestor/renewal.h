#pragma once

#include <string>
#include <string_view>

#include "lib/base/time.h"
#include "lib/trust/link.h"

// When copies and verdicts are renewed. All that a sync makes is of one age, and would otherwise
// fall due at once, for ever. Pure.
namespace vtr::ingestor {

// How much sooner than its TTL a thing may be renewed: half of it, or nothing for a TTL so short
// that every moment is busy anyway.
absl::Duration SpreadOf(absl::Duration ttl);

// The last turn of `name` up to `deadline`. Each name has a turn of its own every `spread`, so one
// that is renewed in its turn then lasts its whole TTL. Names share 4,096 turns, which bounds the
// number of rounds.
absl::Time TurnBefore(absl::Time deadline, absl::Duration spread, std::string_view name);

// The DID whose own document this is, or else the URL. Those of one name are fetched together.
const std::string& RootNameOf(const trust::Link& link);

}  // namespace vtr::ingestor
