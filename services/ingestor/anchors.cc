#include "services/ingestor/anchors.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "lib/store/anchors.h"
#include "services/ingestor/feed.h"
#include "services/ingestor/progress.h"

namespace vtr::ingestor {
namespace {

// In credentials, each of which takes up to three requests.
constexpr size_t kAnchorsPerBatch = 1024;
constexpr int64_t kGenuinePerBlock = 256;
constexpr int64_t kOthersPerBlock = 32;

// The stored row of each, or a new one, and no row twice.
Result<std::vector<store::AnchorRow>> RowsOf(store::Database& database,
                                             std::vector<trust::AwaitedAnchor> awaited) {
  absl::flat_hash_map<store::Key, store::AnchorRow> by_key;
  std::vector<store::Key> keys;
  for (trust::AwaitedAnchor& anchor : awaited) {
    const store::Key key = store::ByName(anchor.registry, anchor.digests[0]);
    const auto [entry, is_new] = by_key.try_emplace(key);
    anchor.is_genuine |= entry->second.is_genuine;
    entry->second = {
        std::move(anchor), {}, key.name, trust::input::AnchorOf(key.registry, key.name)};
    if (is_new) keys.push_back(key);
  }
  ASSIGN_OR_RETURN(const auto stored, store::FindAnchors(database, keys));
  for (const store::AnchorRow& row : stored) {
    store::AnchorRow& merged = by_key.at(store::KeyOf(row));
    merged.asked_height = row.asked_height;
    merged.created = row.created;
  }
  std::vector<store::AnchorRow> rows;
  for (const store::Key& key : keys) rows.push_back(std::move(by_key.at(key)));
  return rows;
}

}  // namespace

Status Anchors::Follow(const config::Registry& registry, const ledger::Cursor& cursor) {
  if (cursor.version == ledger::ApiVersion::kV1) return {};
  const auto [entry, is_new] = registries_.try_emplace(registry.id, registry.id);
  entry->second.height = cursor.height;
  if (!is_new) return {};
  for (auto* desk : {&entry->second.for_rounds, &entry->second.for_polls}) {
    ASSIGN_OR_RETURN(*desk, AnchorDesk::Create(FollowerOptionsOf(leader_.settings, registry),
                                               [&leader = leader_] { leader.Post([] {}); }));
  }
  return {};
}

Result<std::vector<store::AnchorRow>> Anchors::LookUp(std::vector<trust::AwaitedAnchor> awaited) {
  ASSIGN_OR_RETURN(auto rows, RowsOf(leader_.database, std::move(awaited)));
  for (auto& [id, registry] : registries_) {
    const auto is_due = [&id = id, height = registry.height](const store::AnchorRow& row) {
      return row.registry == id && !row.created && row.asked_height < height;
    };
    const auto rest = std::ranges::partition(rows, is_due);
    RETURN_IF_ERROR(AskInRound(registry, {rows.begin(), rest.begin()}));
  }
  return rows;
}

Status Anchors::AskInRound(Registry& registry, std::span<store::AnchorRow> rows) {
  AnchorDesk& desk = *registry.for_rounds;
  Progress progress("digests looked up", rows.size());
  for (size_t start = 0; start < rows.size() && !registry.retry_at; start += kAnchorsPerBatch) {
    const auto batch = rows.subspan(start, std::min(kAnchorsPerBatch, rows.size() - start));
    desk.Ask({batch.begin(), batch.end()}, registry.height);
    RETURN_IF_ERROR(leader_.Await([&] { return desk.has_answer(); }));
    std::vector<store::AnchorRow> answers = Receive(registry, desk);
    std::ranges::move(answers, batch.begin());
    RETURN_IF_ERROR(leader_.Tell(progress.Report(start + batch.size())));
  }
  return {};
}

std::vector<store::AnchorRow> Anchors::Receive(Registry& registry, AnchorDesk& desk) const {
  AnchorDesk::Answer answer = desk.TakeAnswer();
  if (!answer.ok()) {
    registry.complaint.Raise(answer.error().message);
    registry.retry_at = Now() + std::min(leader_.settings.poll_interval, absl::Seconds(5));
    registry.polled_height = 0;
    return {};
  }
  registry.complaint.Settle();
  registry.retry_at.reset();
  return *std::move(answer);
}

// Those that an Indexer failed to answer are asked for without waiting for a block.
Result<std::vector<store::AnchorRow>> Anchors::FindDue(const std::string& id, Registry& registry) {
  std::vector<store::AnchorRow> due;
  const auto add = [&](bool genuine, ledger::Height height, int64_t limit) -> Status {
    ASSIGN_OR_RETURN(auto rows,
                     store::FindAwaitedAnchors(leader_.database, id, genuine, height, limit));
    std::ranges::move(rows, std::back_inserter(due));
    return {};
  };
  RETURN_IF_ERROR(add(/*genuine=*/false, /*height=*/0, kAnchorsPerBatch));
  const bool has_new_block = registry.polled_height < registry.height;
  if (has_new_block && due.empty()) RETURN_IF_ERROR(add(false, registry.height, kOthersPerBlock));
  if (has_new_block) RETURN_IF_ERROR(add(true, registry.height, kGenuinePerBlock));
  registry.polled_height = registry.height;
  return due;
}

Status Anchors::Poll() {
  for (auto& [id, registry] : registries_) {
    if (registry.for_polls->is_busy() || registry.retry_at > Now()) continue;
    ASSIGN_OR_RETURN(auto due, FindDue(id, registry));
    if (due.empty()) {
      registry.retry_at.reset();
    } else {
      registry.for_polls->Ask(std::move(due), registry.height);
    }
  }
  return {};
}

bool Anchors::has_answers() const {
  return std::ranges::any_of(
      registries_, [](const auto& entry) { return entry.second.for_polls->has_answer(); });
}

std::vector<store::AnchorRow> Anchors::TakeAnswers() {
  std::vector<store::AnchorRow> rows;
  for (auto& [id, registry] : registries_) {
    if (!registry.for_polls->has_answer()) continue;
    std::ranges::move(Receive(registry, *registry.for_polls), std::back_inserter(rows));
  }
  return rows;
}

}  // namespace vtr::ingestor
