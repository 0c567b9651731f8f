#pragma once

#include <string>
#include <string_view>

#include "lib/store/changes.h"

namespace vtr::gateway {

// A place in the change stream. For the core's own use.
struct ChangeCursor {
  store::ChangePosition position;
  // That of last_seen(), by which a restored database is told from the one that gave the cursor.
  OptionalTime committed_at;

  // Fails with kInvalid.
  static Result<ChangeCursor> Parse(std::string_view text);
  std::string Format() const;

  // The last revision that lies before the place, wholly or in part.
  store::Revision last_seen() const { return position.revision - (position.did.empty() ? 1 : 0); }
};

}  // namespace vtr::gateway
