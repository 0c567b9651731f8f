#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <thread>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/indexer/follower.h"
#include "lib/store/rows.h"

namespace vtr::ingestor {

// Asks one registry's Indexer for digests, one batch at a time, on a thread of its own.
class AnchorDesk {
 public:
  // The rows of the batch, with their `asked_height` and `created`.
  using Answer = Result<std::vector<store::AnchorRow>>;

  // `on_answer` runs on that thread.
  static Result<std::unique_ptr<AnchorDesk>> Create(indexer::FollowerOptions options,
                                                    std::function<void()> on_answer);
  ~AnchorDesk() { stop_.request_stop(); }

  // From Ask until its answer is taken.
  bool is_busy() const { return thread_.joinable(); }
  bool has_answer() const { return answers_.size() > 0; }

  void Ask(std::vector<store::AnchorRow> rows, ledger::Height height);
  // Only when it has one.
  Answer TakeAnswer();

 private:
  explicit AnchorDesk(std::function<void()> on_answer) : on_answer_(std::move(on_answer)) {}

  Answer LookUp(std::vector<store::AnchorRow> rows, ledger::Height height);

  const std::function<void()> on_answer_;
  std::stop_source stop_;
  std::unique_ptr<indexer::Follower> follower_;
  Mailbox<Answer> answers_;
  std::jthread thread_;
};

}  // namespace vtr::ingestor
