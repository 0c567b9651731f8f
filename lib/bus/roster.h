#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <set>
#include <string>

#include "lib/bus/hub.h"

namespace vtr::bus {

// Which peer has which task. This is the hub's bookkeeping, apart from its socket and its clock.
class Roster {
 public:
  using Time = std::chrono::steady_clock::time_point;

  static constexpr auto kLongestSilence = std::chrono::seconds(4);
  // For a worker that keeps talking but never finishes.
  static constexpr auto kLongestTask = std::chrono::minutes(10);

  struct Peer {
    v1::Role role = v1::ROLE_UNSPECIFIED;
    size_t capacity = 0;
    Time heard_at;
    std::set<uint64_t> tasks;
    // What is to be sent to it next.
    v1::FromLeader outbox;
  };

  // Ids count up from `first_id`, which must keep them apart from an earlier leader's.
  explicit Roster(uint64_t first_id) : next_id_(first_id) {}

  void Add(v1::Task task, Priority priority, size_t affinity, Hub::Done done);

  // Notes that the peer lives, and completes the tasks that it reports. The first outcome of a task
  // counts, whoever sends it.
  void Hear(const std::string& peer, v1::ToLeader& message, Time now);

  // Forgets silent peers and takes their tasks back.
  void Expire(Time now);

  // Moves waiting tasks into the outboxes of peers with room.
  void Assign(Time now);

  std::map<std::string, Peer>& peers() { return peers_; }

  // Whether tasks for `role` wait with no such worker present.
  bool Lacks(v1::Role role) const;

 private:
  struct Job {
    v1::Task task;
    Priority priority;
    size_t affinity;
    Hub::Done done;
    std::string peer;  // Empty while it waits.
    Time assigned_at;
  };

  std::deque<uint64_t>& QueueOf(const Job& job);
  void Unassign(uint64_t id, Job& job);
  void TakeBack(uint64_t id);
  void Drain(v1::Role role, std::deque<uint64_t>& queue, Time now);

  uint64_t next_id_;
  std::map<uint64_t, Job> jobs_;
  std::map<std::pair<v1::Role, Priority>, std::deque<uint64_t>> queues_;
  std::map<std::string, Peer> peers_;
};

}  // namespace vtr::bus
