#pragma once

#include <optional>

#include "sandbox/story/scenario.h"
#include "sandbox/story/stage.h"

namespace vtr::sandbox {

// Performs steps on a network that started empty. The same steps at the same times give the same
// network. For one thread at a time.
class Director {
 public:
  struct Scene {
    // One for each step that was performed.
    json::Array results;
    // Of the step after those.
    std::optional<vpr::Refusal> refusal;
  };

  // The chain's clock is at `start` when the wall's is at the network's `now`.
  Director(Network& network, absl::Time start);

  // Stages the steps in order, up to the first that is refused. A refused message changes nothing,
  // but a step of several messages keeps those before it.
  Scene Perform(std::span<const json::Value> steps, absl::Time wall);
  // Makes a block of what was performed, and returns the new height.
  Height Seal();

  // A block for each step, and an empty one, since an initial sync reads below the newest.
  Status Play(const Scenario& scenario);

  const Stage& stage() const { return stage_; }

 private:
  json::Object PerformStep(const json::Value& step);
  json::Object Submit(const vpr::MessageKind& kind, const json::Object& given);

  Stage stage_;
  absl::Time last_block_;
};

}  // namespace vtr::sandbox
