#include "services/ingestor/anchor_desk.h"

namespace vtr::ingestor {

Result<std::unique_ptr<AnchorDesk>> AnchorDesk::Create(indexer::FollowerOptions options,
                                                       std::function<void()> on_answer) {
  std::unique_ptr<AnchorDesk> desk(new AnchorDesk(std::move(on_answer)));
  options.version = ledger::ApiVersion::kV4;
  ASSIGN_OR_RETURN(desk->follower_,
                   indexer::Follower::Create(std::move(options), desk->stop_.get_token()));
  return desk;
}

void AnchorDesk::Ask(std::vector<store::AnchorRow> rows, ledger::Height height) {
  thread_ = std::jthread([this, rows = std::move(rows), height]() mutable {
    answers_.Post(LookUp(std::move(rows), height));
    on_answer_();
  });
}

AnchorDesk::Answer AnchorDesk::TakeAnswer() {
  thread_.join();
  return std::move(answers_.Take(absl::ZeroDuration()).at(0));
}

AnchorDesk::Answer AnchorDesk::LookUp(std::vector<store::AnchorRow> rows, ledger::Height height) {
  std::vector<std::string> digests;
  for (const store::AnchorRow& row : rows) {
    digests.insert(digests.end(), row.digests.begin(), row.digests.end());
  }
  ASSIGN_OR_RETURN(const ledger::AnchorTimes times, follower_->FindAnchors(digests, height));
  for (store::AnchorRow& row : rows) {
    row.asked_height = height;
    row.created = ledger::FirstAnchored(row.digests, times);
  }
  return rows;
}

}  // namespace vtr::ingestor
