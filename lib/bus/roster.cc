#include "lib/bus/roster.h"

#include <algorithm>
#include <vector>

#include "lib/trust/rules.h"

namespace vtr::bus {

std::deque<uint64_t>& Roster::QueueOf(const Job& job) {
  return queues_[{job.task.has_fetch() ? v1::ROLE_DEREFERENCER : v1::ROLE_EVALUATOR, job.priority}];
}

void Roster::Add(v1::Task task, Priority priority, size_t affinity, Hub::Done done) {
  const uint64_t id = next_id_++;
  task.set_id(id);
  const Job& job = jobs_[id] = {std::move(task), priority, affinity, std::move(done)};
  QueueOf(job).push_back(id);
}

void Roster::Unassign(uint64_t id, Job& job) {
  if (const auto peer = peers_.find(job.peer); peer != peers_.end()) peer->second.tasks.erase(id);
  job.peer.clear();
}

void Roster::TakeBack(uint64_t id) {
  Job& job = jobs_.at(id);
  Unassign(id, job);
  QueueOf(job).push_front(id);
}

void Roster::Hear(const std::string& peer, v1::ToLeader& message, Time now) {
  const bool same_rules = message.rules_version() == trust::kRulesVersion;
  Peer& known = peers_[peer];
  known.role = message.role();
  known.capacity = same_rules ? message.capacity() : 0;
  known.heard_at = now;

  for (v1::Outcome& outcome : *message.mutable_outcomes()) {
    const auto job = jobs_.find(outcome.id());
    if (job == jobs_.end()) continue;
    if (outcome.result_case() == v1::Outcome::RESULT_NOT_SET) {
      if (job->second.peer == peer) TakeBack(job->first);
      continue;
    }
    Unassign(job->first, job->second);
    jobs_.extract(job).mapped().done(std::move(outcome));
  }
  if (message.leaving()) {
    for (const uint64_t id : std::set(known.tasks)) TakeBack(id);
    peers_.erase(peer);
  }
}

void Roster::Expire(Time now) {
  for (auto peer = peers_.begin(); peer != peers_.end();) {
    const bool silent = now - peer->second.heard_at > kLongestSilence;
    for (const uint64_t id : std::set(peer->second.tasks)) {
      if (silent || now - jobs_.at(id).assigned_at > kLongestTask) TakeBack(id);
    }
    peer = silent ? peers_.erase(peer) : std::next(peer);
  }
}

void Roster::Assign(Time now) {
  for (auto& [kind, queue] : queues_) Drain(kind.first, queue, now);
}

void Roster::Drain(v1::Role role, std::deque<uint64_t>& queue, Time now) {
  if (queue.empty()) return;
  std::vector<decltype(peers_)::value_type*> workers;
  for (auto& peer : peers_) {
    if (peer.second.role == role) workers.push_back(&peer);
  }
  const auto has_room = [](auto* peer) {
    return peer->second.tasks.size() < peer->second.capacity;
  };

  for (; !queue.empty() && std::ranges::any_of(workers, has_room); queue.pop_front()) {
    const auto job = jobs_.find(queue.front());
    if (job == jobs_.end()) continue;  // A worker that was given up for lost did it after all.
    size_t choice = job->second.affinity % workers.size();
    while (!has_room(workers[choice])) choice = (choice + 1) % workers.size();
    auto& [name, peer] = *workers[choice];
    job->second.peer = name;
    job->second.assigned_at = now;
    peer.tasks.insert(job->first);
    *peer.outbox.add_tasks() = job->second.task;
  }
}

bool Roster::Lacks(v1::Role role) const {
  const auto waits = [&](const auto& queue) {
    return queue.first.first == role && !queue.second.empty();
  };
  const auto serves = [&](const auto& peer) {
    return peer.second.role == role && peer.second.capacity > 0;
  };
  return std::ranges::any_of(queues_, waits) && std::ranges::none_of(peers_, serves);
}

}  // namespace vtr::bus
