#include "services/gateway/core/reader.h"

#include <algorithm>

#include "lib/store/subjects.h"

namespace vtr::gateway {
namespace {

std::string CacheKey(const Source& source, const store::Key& key) {
  return fmt::format("{} {} {} {} {}", source.name, key.id, key.registry.size(), key.registry,
                     key.name);
}

std::vector<store::Key> KeysOf(std::span<const store::VerdictRow* const> verdicts,
                               std::string store::VerdictRow::* name) {
  std::vector<store::Key> keys;
  for (const store::VerdictRow* verdict : verdicts) {
    if (verdict != nullptr) keys.push_back(store::ByName(verdict->*name));
  }
  return keys;
}

}  // namespace

void Reader::LoadFrom(const Source& source, std::span<const store::Key> keys) {
  Cache& cache = *snapshot_.view->cache;
  std::vector<store::Key> missing;
  for (const store::Key& key : keys) {
    const auto [slot, is_new] = held_.try_emplace(CacheKey(source, key));
    if (!is_new) continue;
    if (source.mark_of != nullptr) sources_.marks.push_back(source.mark_of(key));
    if (const auto entry = cache.Find(slot->first, snapshot_.revision, snapshot_.time)) {
      slot->second = entry->value;
    } else {
      missing.push_back(key);
    }
  }
  if (missing.empty() || !status_.ok()) return;

  auto items = source.read(database_, snapshot_.revision, missing);
  if (!items.ok()) {
    status_ = items.error();
    return;
  }
  absl::flat_hash_map<store::Key, size_t> sizes;
  for (Source::Item& item : *items) {
    held_[CacheKey(source, item.key)] = std::move(item.value);
    sizes[item.key] = item.bytes;
  }
  // Reads of the past would only push out what the present needs.
  if (!snapshot_.is_present && source.mark_of != nullptr) return;
  for (const store::Key& key : missing) {
    std::string name = CacheKey(source, key);
    Cache::Entry entry{.revision = snapshot_.revision, .value = held_[name]};
    if (source.mark_of != nullptr) entry.sources.marks = {source.mark_of(key)};
    cache.Put(std::move(name), std::move(entry), sizes[key]);
  }
}

const void* Reader::FindIn(const Source& source, const store::Key& key) {
  const std::string name = CacheKey(source, key);
  if (!held_.contains(name)) LoadFrom(source, {&key, 1});
  return held_[name].get();
}

const trust::Assessment& Reader::AssessmentOf(const store::VerdictRow& verdict) {
  static const trust::Assessment* const after_a_fault = new trust::Assessment();
  const void* found = FindIn(AssessmentSource(), store::ByName(verdict.assessment));
  return *(found != nullptr ? static_cast<const trust::Assessment*>(found) : after_a_fault);
}

void Reader::LoadAssessments(std::span<const store::VerdictRow* const> verdicts) {
  LoadFrom(AssessmentSource(), KeysOf(verdicts, &store::VerdictRow::assessment));
}

// The latest clock belongs to this version of the verdict unless a later revision replaced it. It
// can itself be of a later revision: one just committed, or any since a snapshot of the past.
store::Clock Reader::ClockOf(const store::VerdictRow& verdict) {
  const auto* latest =
      static_cast<const store::SubjectClock*>(FindIn(ClockSource(), store::ByName(verdict.did)));
  if (latest == nullptr || latest->verdict_revision > snapshot_.revision ||
      (latest->revision > snapshot_.revision && !snapshot_.is_present)) {
    return verdict;
  }
  store::Clock clock = *latest;
  clock.evaluated_at_block = std::min(clock.evaluated_at_block, snapshot_.height);
  return clock;
}

void Reader::LoadClocks(std::span<const store::VerdictRow* const> verdicts) {
  LoadFrom(ClockSource(), KeysOf(verdicts, &store::VerdictRow::did));
}

void Reader::HoldsUntil(absl::Time time) {
  if (time > snapshot_.time) sources_.good_until = std::min(sources_.good_until, time);
}

}  // namespace vtr::gateway
