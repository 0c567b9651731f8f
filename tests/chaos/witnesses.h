#pragma once

#include <array>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "sandbox/network.h"

namespace vtr::test {

// What is so at one height. Values are as GraphQL spells them.
struct Testimony {
  // The trust status of each witness, and null for one that is not tracked.
  std::map<std::string, json::Value> statuses;
  // On each parent's permission. No two flips give the same.
  int64_t deposit = 0;
  bool visitor_listed = false;
};

// A few DIDs that all change in the same block, so that a height alone says what every answer about
// them must be, and any part of a block without the rest gives a wrong one.
//
// Two parents take turns at having a valid permission, and each has a delegated service that falls
// with it. A visitor joins and leaves the directory. They have an ECS ecosystem of their own and
// their pages never change, so nothing else can alter their verdicts.
class Witnesses {
 public:
  // Stages them, for the next block of the primary registry.
  explicit Witnesses(sandbox::Network& network);

  // Stages a change to every one of them, for that registry's next block.
  void Flip();

  // Safe from any thread. Throws for a height before the first.
  Testimony At(ledger::Height height) const;

  const sandbox::Ecs& ecs() const { return ecs_; }
  const std::vector<std::string>& dids() const { return dids_; }
  const std::string& visitor() const { return visitor_.did(); }
  std::array<std::string, 2> parents() const {
    return {families_[0].parent->did(), families_[1].parent->did()};
  }

 private:
  struct Family {
    sandbox::Actor* parent = nullptr;
    sandbox::Actor* child = nullptr;
    sandbox::Grant grant;
  };

  Family AddFamily(const std::string& name);

  sandbox::Network& network_;
  const sandbox::Ecs& ecs_;
  const sandbox::Actor& visitor_;
  std::vector<std::string> dids_;
  const std::array<Family, 2> families_;
  int64_t flips_ = 0;
  mutable std::mutex mutex_;
  // By the height from which each holds.
  std::map<ledger::Height, Testimony> history_;
};

}  // namespace vtr::test
