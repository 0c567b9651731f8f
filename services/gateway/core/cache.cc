#include "services/gateway/core/cache.h"

#include <algorithm>

namespace vtr::gateway {

Cache::Cache(size_t capacity, store::Revision since)
    : since_(since), last_changed_(kSlots), entries_(capacity) {}

void Cache::Invalidate(std::span<const store::Mark> marks, store::Revision revision) {
  for (const store::Mark mark : marks) last_changed_[static_cast<size_t>(mark) % kSlots] = revision;
}

std::shared_ptr<const Cache::Entry> Cache::Find(std::string_view key, store::Revision revision,
                                                absl::Time time) {
  auto entry = entries_.Find(key);
  if (!entry || time >= entry->sources.good_until) return nullptr;
  const store::Revision earlier = std::min(entry->revision, revision);
  const auto unchanged = [&](store::Mark mark) {
    return last_changed_[static_cast<size_t>(mark) % kSlots] <= earlier;
  };
  const bool holds = entry->revision == revision || entry->sources.marks.empty() ||
                     (earlier >= since_ && std::ranges::all_of(entry->sources.marks, unchanged));
  return holds ? entry : nullptr;
}

void Cache::Put(std::string key, Entry entry, size_t bytes) {
  constexpr size_t kOverhead = 320;
  const size_t cost = kOverhead + key.size() + bytes + 8 * entry.sources.marks.size();
  entries_.Put(std::move(key), std::move(entry), cost);
}

}  // namespace vtr::gateway
