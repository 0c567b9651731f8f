#pragma once

#include <absl/container/node_hash_map.h>

#include <optional>
#include <span>
#include <string>

#include "lib/store/subjects.h"

namespace vtr::ingestor {

// One subject in the course of a round.
struct Case {
  // As it will be committed. Its id is 0 while the subject is new.
  store::SubjectRow row;
  // The committed finding, once the round has replaced it.
  std::optional<trust::Finding> former;
  // The committed verdict, and the new one if the round has decided it.
  std::optional<store::VerdictRow> former_verdict;
  std::optional<trust::Verdict> verdict;

  bool tracked = false;
  bool listed = false;
  // Whether the commit must write it. Other cases are there only to be read.
  bool open = false;
  // How many times the round had stored new documents when it last assessed this subject.
  int generation = -1;

  void Replace(trust::Finding finding) {
    if (!former) former = std::move(row.finding);
    row.finding = std::move(finding);
    open = true;
  }

  void Drop() {
    Replace({});
    tracked = false;
  }
};

// The subjects that a round has looked at: the head revision's, with the round's changes on top.
class Docket {
 public:
  Docket(store::Database& database, store::Revision head) : database_(database), head_(head) {}

  // Afterwards there is a case for each key, tracked or not.
  Status Load(std::span<const std::string> keys);

  Case& at(const std::string& key) { return cases_.at(key); }
  size_t size() const { return cases_.size(); }
  auto begin() { return cases_.begin(); }
  auto end() { return cases_.end(); }

 private:
  store::Database& database_;
  const store::Revision head_;
  absl::node_hash_map<std::string, Case> cases_;
};

}  // namespace vtr::ingestor
