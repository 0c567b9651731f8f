#pragma once

#include <functional>
#include <thread>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/vvp/pipeline.h"

namespace vtr::callverifier {

// Answers a call at once if its evidence is cached, and else on a thread that may wait for it. So
// slow hosts never hold up a warm call.
class Desk {
 public:
  // Takes the response, or kUnavailable if too many calls are waiting, or kInternal.
  using Done = std::function<void(Result<json::Value>)>;

  explicit Desk(vvp::Evidence& evidence);

  // Sets the call's time. Calls `done` once.
  void Verify(vvp::Call call, Done done);

 private:
  struct Waiting {
    vvp::Call call;
    Done done;
  };

  Result<json::Value> Answer(const vvp::Call& call);

  vvp::Evidence& evidence_;
  Mailbox<Waiting> queue_;
  std::vector<std::jthread> threads_;
};

// The same, with each outcome counted.
vvp::Fetch Metered(vvp::Fetch fetch);

}  // namespace vtr::callverifier
