#include "services/gateway/core/cache.h"

#include <algorithm>

#include "lib/metrics/metrics.h"

namespace vtr::gateway {
namespace {

const metrics::Counter kCacheLookups("vtr_cache_lookups_total",
                                     "Look-ups of rows and whole answers in the gateway's cache.",
                                     {"outcome"});

}  // namespace

Cache::Cache(size_t capacity, store::Revision since)
    : since_(since), last_changed_(kSlots), entries_(capacity) {}

void Cache::Invalidate(std::span<const store::Mark> marks, store::Revision revision) {
  for (const store::Mark mark : marks) last_changed_[static_cast<size_t>(mark) % kSlots] = revision;
}

std::shared_ptr<const Cache::Entry> Cache::Find(std::string_view key, store::Revision revision,
                                                absl::Time time) {
  static const metrics::Counter::Series hits = kCacheLookups.With({"hit"});
  static const metrics::Counter::Series misses = kCacheLookups.With({"miss"});
  auto entry = entries_.Find(key);
  if (entry && !Holds(*entry, revision, time)) entry.reset();
  (entry ? hits : misses).Add();
  return entry;
}

bool Cache::Holds(const Entry& entry, store::Revision revision, absl::Time time) const {
  if (time >= entry.sources.good_until) return false;
  const store::Revision earlier = std::min(entry.revision, revision);
  const auto unchanged = [&](store::Mark mark) {
    return last_changed_[static_cast<size_t>(mark) % kSlots] <= earlier;
  };
  return entry.revision == revision || entry.sources.marks.empty() ||
         (earlier >= since_ && std::ranges::all_of(entry.sources.marks, unchanged));
}

void Cache::Put(std::string key, Entry entry, size_t bytes) {
  constexpr size_t kOverhead = 320;
  const size_t cost = kOverhead + key.size() + bytes + 8 * entry.sources.marks.size();
  entries_.Put(std::move(key), std::move(entry), cost);
}

}  // namespace vtr::gateway
