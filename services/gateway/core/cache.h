#pragma once

#include <atomic>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lib/base/lru_cache.h"
#include "lib/store/versioned.h"

namespace vtr::gateway {

// What a cached value was made from.
struct Sources {
  std::vector<store::Mark> marks;
  // For a value that depends on the time, such as a permission's state.
  absl::Time good_until = absl::InfiniteFuture();
};

// Rows and whole answers, kept for as long as no commit changes what they were made from. Bounded,
// and safe from any thread.
//
// A commit touches no entry. It only notes, in a table of fixed size, the last revision that
// changed each mark. Marks that share a slot cost a needless miss, never a stale hit.
class Cache {
 public:
  // Nothing is known of the changes up to `since`.
  Cache(size_t capacity, store::Revision since);

  // Call before any reader is given `revision`.
  void Invalidate(std::span<const store::Mark> marks, store::Revision revision);

  struct Entry {
    store::Revision revision = 0;
    Sources sources;
    std::shared_ptr<const void> value;
  };

  // Null unless the entry holds at `revision` and `time`.
  std::shared_ptr<const Entry> Find(std::string_view key, store::Revision revision,
                                    absl::Time time);
  void Put(std::string key, Entry entry, size_t bytes);

 private:
  static constexpr size_t kSlots = size_t{1} << 18;

  bool Holds(const Entry& entry, store::Revision revision, absl::Time time) const;

  const store::Revision since_;
  std::vector<std::atomic<store::Revision>> last_changed_;
  LruCache<Entry> entries_;
};

}  // namespace vtr::gateway
