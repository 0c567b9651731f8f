#include "lib/bus/roster.h"

#include <algorithm>
#include <limits>

#include "lib/base/log.h"
#include "lib/trust/rules.h"

namespace vtr::bus {
namespace {

constexpr int kFailuresToSetAside = 3;
constexpr int kOwnFailuresToSetAside = 2;

// How many tasks a worker may hold while one of them has failed so often.
size_t CompanyAfter(int failures) {
  if (failures == 0) return std::numeric_limits<size_t>::max();
  return failures == 1 ? 32 : 1;
}

v1::Role RoleFor(const v1::Task& task) {
  return task.has_fetch() ? v1::ROLE_DEREFERENCER : v1::ROLE_EVALUATOR;
}

}  // namespace

std::deque<uint64_t>& Roster::QueueOf(const Job& job) {
  return queues_[{RoleFor(job.task), job.priority}];
}

void Roster::Add(v1::Task task, Priority priority, size_t affinity, Hub::Done done) {
  Enqueue({std::move(task), priority, affinity, std::move(done)});
}

void Roster::Enqueue(Job job) {
  const uint64_t id = next_id_++;
  job.task.set_id(id);
  QueueOf(job).push_back(id);
  jobs_.emplace(id, std::move(job));
}

void Roster::Unassign(uint64_t id, Job& job) {
  if (const auto peer = peers_.find(job.peer); peer != peers_.end()) {
    peer->second.tasks.erase(id);
    peer->second.suspects.erase(id);
  }
  job.peer.clear();
}

void Roster::Complete(v1::Outcome outcome) {
  auto job = jobs_.extract(outcome.id());
  Unassign(job.key(), job.mapped());
  job.mapped().done(std::move(outcome));
}

void Roster::TakeBack(uint64_t id) {
  Job& job = jobs_.at(id);
  Unassign(id, job);
  // The trouble may be that worker's own.
  ++job.affinity;
  QueueOf(job).push_front(id);
}

void Roster::BlameAll(Peer& peer) {
  const bool alone = peer.tasks.size() == 1;
  for (const uint64_t id : std::set(peer.tasks)) Blame(id, alone);
}

void Roster::Blame(uint64_t id, bool alone) {
  Job& job = jobs_.at(id);
  ++job.failures;
  if (job.task.assess().subjects_size() > 1) return Split(id);
  if (alone) ++job.own_failures;
  if (job.failures < kFailuresToSetAside || job.own_failures < kOwnFailuresToSetAside) {
    return TakeBack(id);
  }
  v1::Outcome outcome;
  outcome.set_id(id);
  *outcome.mutable_set_aside() = job.task;
  Complete(std::move(outcome));
}

void Roster::Split(uint64_t id) {
  Job whole = std::move(jobs_.extract(id).mapped());
  Unassign(id, whole);
  const auto subjects = std::move(*whole.task.mutable_assess()->mutable_subjects());
  whole.task.mutable_assess()->clear_subjects();
  for (const std::string& subject : subjects) {
    ++whole.affinity;
    Job part = whole;
    part.task.mutable_assess()->add_subjects(subject);
    Enqueue(std::move(part));
  }
}

void Roster::Hear(const std::string& peer, v1::ToLeader& message, Time now) {
  Peer& known = peers_[peer];
  const bool usable = message.rules_version() == trust::kRulesVersion && !known.dismissed;
  known.role = message.role();
  known.capacity = usable ? message.capacity() : 0;
  known.heard_at = now;

  for (v1::Outcome& outcome : *message.mutable_outcomes()) {
    const uint64_t id = outcome.id();
    if (outcome.has_fetch() || outcome.has_assess()) {
      if (jobs_.contains(id)) Complete(std::move(outcome));
    } else if (known.tasks.contains(id) && outcome.has_fault()) {
      log::Warn("a worker could not do a task: {}", outcome.fault());
      Blame(id, true);
    } else if (known.tasks.contains(id)) {
      TakeBack(id);
    }
  }
  if (message.leaving()) {
    for (const uint64_t id : std::set(known.tasks)) TakeBack(id);
    peers_.erase(peer);
  }
}

void Roster::Lose(const std::string& peer) {
  BlameAll(peers_.at(peer));
  peers_.erase(peer);
}

void Roster::Expire(Time now) {
  const auto overdue = [&](uint64_t id) { return now - jobs_.at(id).assigned_at > kLongestTask; };
  std::vector<std::string> silent;
  for (auto& [name, peer] : peers_) {
    if (now - peer.heard_at > kLongestSilence) {
      silent.push_back(name);
    } else if (std::ranges::any_of(peer.tasks, overdue)) {
      BlameAll(peer);
      peer.capacity = 0;
      peer.dismissed = true;
      peer.outbox.set_dismissed(true);
    }
  }
  for (const std::string& name : silent) Lose(name);
}

void Roster::Assign(Time now) {
  for (const v1::Role role : {v1::ROLE_DEREFERENCER, v1::ROLE_EVALUATOR}) {
    std::vector<Worker> workers;
    for (auto& peer : peers_) {
      if (peer.second.role == role) workers.push_back(&peer);
    }
    // A suspect may be waiting for a worker to itself, so nothing goes past it.
    if (Drain(queues_[{role, Priority::kBlock}], workers, now)) {
      Drain(queues_[{role, Priority::kBackground}], workers, now);
    }
  }
}

bool Roster::HasRoom(const Peer& peer, const Job& job) const {
  int failures = job.failures;
  for (const uint64_t id : peer.suspects) failures = std::max(failures, jobs_.at(id).failures);
  if (peer.tasks.size() >= std::min(peer.capacity, CompanyAfter(failures))) return false;
  // Slow hosts in the background must leave room for a block's fetches.
  const auto is_background = [&](uint64_t id) { return jobs_.at(id).priority != Priority::kBlock; };
  return job.priority == Priority::kBlock ||
         2 * static_cast<size_t>(std::ranges::count_if(peer.tasks, is_background)) < peer.capacity;
}

bool Roster::Drain(std::deque<uint64_t>& queue, const std::vector<Worker>& workers, Time now) {
  for (; !queue.empty(); queue.pop_front()) {
    const auto found = jobs_.find(queue.front());
    if (found == jobs_.end()) continue;  // A worker that was given up for lost did it after all.
    auto& [id, job] = *found;
    Worker chosen = nullptr;
    for (size_t i = 0; i < workers.size() && chosen == nullptr; ++i) {
      const Worker worker = workers[(job.affinity + i) % workers.size()];
      if (HasRoom(worker->second, job)) chosen = worker;
    }
    if (chosen == nullptr) return false;

    auto& [name, peer] = *chosen;
    job.peer = name;
    job.assigned_at = now;
    peer.tasks.insert(id);
    if (job.failures > 0) peer.suspects.insert(id);
    *peer.outbox.add_tasks() = job.task;
  }
  return true;
}

Workload Roster::WorkloadOf(v1::Role role) const {
  Workload workload;
  for (const auto& [kind, queue] : queues_) {
    if (kind.first == role) workload.tasks += queue.size();
  }
  for (const auto& [name, peer] : peers_) {
    if (peer.role != role || peer.capacity == 0) continue;
    ++workload.workers;
    workload.tasks += peer.tasks.size();
  }
  return workload;
}

}  // namespace vtr::bus
