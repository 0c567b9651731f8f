#pragma once

#include <atomic>
#include <deque>
#include <optional>
#include <thread>
#include <vector>

#include "tests/chaos/cluster.h"
#include "tests/chaos/questions.h"

namespace vtr::test {

// A client that asks one gateway about the witnesses for as long as it lives, on a thread of its
// own, about the present and the recent past. The gateway may be away or say that it is
// unavailable. The reader fails the test, and stops, at an answer that is not what its height
// implies, at a height lower than an earlier one, and at any other error.
class Reader {
 public:
  Reader(Node& gateway, const Witnesses& witnesses);

  // How often it has gone through all its questions.
  int64_t passes() const { return passes_; }
  // Answers that it has found right.
  int64_t answers() const { return answers_; }

 private:
  void Read(const std::stop_token& stop);
  Status Ask(const Question& question, std::optional<ledger::Height> past);
  Status NoteHeight(ledger::Height height);

  Node& gateway_;
  const Witnesses& witnesses_;
  // The last few that the gateway has shown, oldest first.
  std::deque<ledger::Height> heights_;
  std::atomic<int64_t> passes_ = 0;
  std::atomic<int64_t> answers_ = 0;
  std::jthread thread_;
};

}  // namespace vtr::test
