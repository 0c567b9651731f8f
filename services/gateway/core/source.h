#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "lib/store/versioned.h"

namespace vtr::gateway {

// One kind of value that a Reader reads by key and caches.
struct Source {
  struct Item {
    store::Key key;
    std::shared_ptr<const void> value;
    // Roughly, in memory.
    size_t bytes = 0;
  };

  // Keeps its keys apart from other sources' in the cache.
  std::string_view name;
  // What changes when the value does. Null for values that never change.
  store::Mark (*mark_of)(const store::Key&);
  // Those of the keys that have a value.
  Result<std::vector<Item>> (*read)(store::Database&, store::Revision, std::span<const store::Key>);
};

// Any row of lib/store/versioned.h.
template <typename Row>
const Source& RowSource();

// The ledger::Height at which a row's version was written.
template <typename Row>
const Source& HeightSource();

// A vector of the rows of one group (store::Groups).
template <typename Row>
const Source& GroupSource();

// trust::Assessment, by its hash as the name.
const Source& AssessmentSource();

// store::SubjectClock, by DID as the name. It is the latest one, whatever the revision.
const Source& ClockSource();

}  // namespace vtr::gateway
