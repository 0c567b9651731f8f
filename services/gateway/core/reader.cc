#include "services/gateway/core/reader.h"

#include <algorithm>
#include <utility>

#include "lib/store/subjects.h"

namespace vtr::gateway {
namespace {

std::string CacheKey(const Source& source, const store::Key& key) {
  return fmt::format("{} {} {} {} {}", source.name, key.id, key.registry.size(), key.registry,
                     key.name);
}

constexpr size_t kMostHeldBytes = size_t{512} << 20;

}  // namespace

Result<store::Database*> Reader::database() {
  Result<store::Database*> opened = database_.Open();
  if (!opened.ok() && status_.ok()) status_ = opened.error();
  return opened;
}

store::Scope Reader::scope() {
  if (const auto opened = database(); opened.ok()) {
    return {**opened, snapshot_.revision, snapshot_.time, patience_};
  }
  // With no patience, a list never gets as far as connecting.
  thread_local store::Database unused("", "");
  return {unused, snapshot_.revision, snapshot_.time, {.deadline = absl::InfinitePast()}};
}

Status Reader::Finish() {
  if (!status_.ok() && status_.error().code == Code::kUnavailable) return status_;
  // This comes first, since rows that were pruned under a read show as other faults.
  RETURN_IF_ERROR(database_.Confirm(earliest_));
  RETURN_IF_ERROR(status_);
  for (Unconfirmed& read : std::exchange(unconfirmed_, {})) {
    snapshot_.view->cache->Put(std::move(read.key), std::move(read.entry), read.bytes);
  }
  return {};
}

void Reader::Keep(std::string key, Cache::Entry entry, size_t bytes) {
  unconfirmed_.push_back({std::move(key), std::move(entry), bytes});
}

Status Reader::CheckKept(store::Revision revision, absl::Duration retention) {
  return gateway::CheckKept(database_, *snapshot_.view, revision, retention);
}

const void* Reader::FindIn(const Source& source, const store::Key& key) {
  const auto [slot, is_new] = held_.try_emplace(CacheKey(source, key));
  if (!is_new) return slot->second.get();
  if (source.mark_of != nullptr) sources_.marks.push_back(source.mark_of(key));
  if (const auto entry =
          snapshot_.view->cache->Find(slot->first, snapshot_.revision, snapshot_.time)) {
    slot->second = entry->value;
    return slot->second.get();
  }
  missing_[&source].push_back(key);
  if (gathering_ || !ReadMissing()) return nullptr;
  return held_[CacheKey(source, key)].get();
}

bool Reader::ReadMissing() {
  gathering_ = false;
  const auto missing = std::exchange(missing_, {});
  for (const auto& [source, keys] : missing) {
    if (status_.ok()) status_ = ReadFrom(*source, keys);
  }
  return !missing.empty() && status_.ok();
}

Status Reader::ReadFrom(const Source& source, const std::vector<store::Key>& keys) {
  RETURN_IF_ERROR(patience_.Check());
  if (held_bytes_ > kMostHeldBytes) {
    return Fail(Code::kLimitExceeded, "the request reads more than {} MiB: ask for a smaller page",
                kMostHeldBytes >> 20);
  }
  ASSIGN_OR_RETURN(store::Database* const opened, database_.Open());
  ASSIGN_OR_RETURN(auto items, source.read(*opened, snapshot_.revision, keys));
  absl::flat_hash_map<store::Key, size_t> sizes;
  for (Source::Item& item : items) {
    held_[CacheKey(source, item.key)] = std::move(item.value);
    held_bytes_ += sizes[item.key] = item.bytes;
  }
  // Rows of the past would only push out what the present needs.
  if (snapshot_.revision != snapshot_.view->head.revision && source.mark_of != nullptr) return {};
  for (const store::Key& key : keys) {
    std::string name = CacheKey(source, key);
    Cache::Entry entry{.revision = snapshot_.revision, .value = held_[name]};
    if (source.mark_of != nullptr) entry.sources.marks = {source.mark_of(key)};
    Keep(std::move(name), std::move(entry), sizes[key]);
  }
  return {};
}

const trust::Assessment& Reader::AssessmentOf(const store::VerdictRow& verdict) {
  static const trust::Assessment* const after_a_fault = new trust::Assessment();
  const void* found = FindIn(AssessmentSource(), store::ByName(verdict.assessment));
  return *(found != nullptr ? static_cast<const trust::Assessment*>(found) : after_a_fault);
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

void Reader::HoldsUntil(absl::Time time) {
  if (time > snapshot_.time) sources_.good_until = std::min(sources_.good_until, time);
}

}  // namespace vtr::gateway
