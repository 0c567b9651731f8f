#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "lib/base/complaint.h"
#include "services/ingestor/anchor_desk.h"
#include "services/ingestor/leader.h"

namespace vtr::ingestor {

// Pass1 for digests. No block tells of one, and no Indexer lists them, so each presented credential
// is asked for: in the round that meets it and, while it is not anchored, again as blocks come.
//
// It writes nothing. The calls return rows for Round::Absorb.
class Anchors {
 public:
  explicit Anchors(Leader& leader) : leader_(leader) {}

  // Says where a registry stands, the rows that are written ahead included.
  Status Follow(const config::Registry& registry, const ledger::Cursor& cursor);

  // Waits for the answers on those that were not yet asked for at this height. An Indexer that
  // fails is not waited for again until it has answered a poll, and its rows stay as they were.
  Result<std::vector<store::AnchorRow>> LookUp(std::vector<trust::AwaitedAnchor> awaited);

  // Starts to ask for those that are still awaited. Only between rounds.
  Status Poll();
  bool has_answers() const;
  std::vector<store::AnchorRow> TakeAnswers();

 private:
  struct Registry {
    explicit Registry(const std::string& id) : complaint("looking up digests on " + id) {}

    ledger::Height height = 0;
    std::unique_ptr<AnchorDesk> for_rounds;
    std::unique_ptr<AnchorDesk> for_polls;
    ledger::Height polled_height = 0;
    // Set while its Indexer is failing.
    OptionalTime retry_at;
    Complaint complaint;
  };

  Status AskInRound(Registry& registry, std::span<store::AnchorRow> rows);
  Result<std::vector<store::AnchorRow>> FindDue(const std::string& id, Registry& registry);
  // No rows after a failure.
  std::vector<store::AnchorRow> Receive(Registry& registry, AnchorDesk& desk) const;

  Leader& leader_;
  // Only those that anchor digests.
  std::map<std::string, Registry> registries_;
};

}  // namespace vtr::ingestor
