#pragma once

#include <chrono>
#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "lib/bus/hub.h"

namespace vtr::bus {

// Which peer has which task. This is the hub's bookkeeping, apart from its socket and its clock.
//
// When a worker dies, any of its tasks may be the cause. Each is then tried in ever smaller
// company, and one that goes on failing alone is set aside.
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
    // Those of its tasks that have failed before.
    std::set<uint64_t> suspects;
    // It has been told to exit.
    bool dismissed = false;
    // What is to be sent to it next.
    v1::FromLeader outbox;
  };

  // Ids count up from `first_id`, which must keep them apart from an earlier leader's.
  explicit Roster(uint64_t first_id) : next_id_(first_id) {}

  void Add(v1::Task task, Priority priority, size_t affinity, Hub::Done done);

  // Notes that the peer lives, and completes the tasks that it reports. The first outcome of a task
  // counts, whoever sends it.
  void Hear(const std::string& peer, v1::ToLeader& message, Time now);

  // Forgets a peer that is dead or gone, and takes its tasks back.
  void Lose(const std::string& peer);

  // Loses the silent peers, and dismisses those that are stuck.
  void Expire(Time now);

  // Moves waiting tasks into the outboxes of peers with room.
  void Assign(Time now);

  std::map<std::string, Peer>& peers() { return peers_; }

  Workload WorkloadOf(v1::Role role) const;

 private:
  struct Job {
    v1::Task task;
    Priority priority;
    size_t affinity;
    Hub::Done done;
    std::string peer;  // Empty while it waits.
    Time assigned_at;
    int failures = 0;
    // Those for which no other task can be to blame.
    int own_failures = 0;
  };
  using Worker = std::pair<const std::string, Peer>*;

  void Enqueue(Job job);
  std::deque<uint64_t>& QueueOf(const Job& job);
  void Unassign(uint64_t id, Job& job);
  void Complete(v1::Outcome outcome);
  void TakeBack(uint64_t id);
  void BlameAll(Peer& peer);
  void Blame(uint64_t id, bool alone);
  void Split(uint64_t id);
  bool HasRoom(const Peer& peer, const Job& job) const;
  // Returns whether the queue is now empty.
  bool Drain(std::deque<uint64_t>& queue, const std::vector<Worker>& workers, Time now);

  uint64_t next_id_;
  std::map<uint64_t, Job> jobs_;
  std::map<std::pair<v1::Role, Priority>, std::deque<uint64_t>> queues_;
  std::map<std::string, Peer> peers_;
};

}  // namespace vtr::bus
