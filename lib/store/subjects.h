#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/store/database.h"
#include "lib/store/rows.h"

// The latest finding on each subject, and the index from inputs to the subjects that rest on them.
// Both change only in a commit, so they are always those of the head revision.
namespace vtr::store {

// Those that exist, in any order.
Result<std::vector<SubjectRow>> FindSubjects(Database& database, std::span<const std::string> keys);

// Keys, the longest overdue first.
Result<std::vector<std::string>> FindDueSubjects(Database& database, absl::Time now, int64_t limit);
Result<std::vector<std::string>> AllSubjects(Database& database);

// No subject has this id or a higher one.
Result<int64_t> NextSubjectId(Database& database);

Status PutSubjects(Database& database, std::span<const SubjectRow> subjects);
// For subjects that exist, and whose findings are the stored ones.
Status PutClocks(Database& database, std::span<const SubjectRow> subjects);
Status DeleteSubjects(Database& database, std::span<const std::string> keys);

struct SubjectClock : Clock {
  std::string key;
  Revision revision = 0;
  Revision verdict_revision = 0;
};
Result<std::vector<SubjectClock>> FindClocks(Database& database, std::span<const std::string> keys);

struct Dependency {
  trust::Input input = 0;
  int64_t subject = 0;

  auto operator<=>(const Dependency&) const = default;
};

Status AddDependencies(Database& database, std::span<const Dependency> dependencies);
Status RemoveDependencies(Database& database, std::span<const Dependency> dependencies);

// The keys of the subjects that rest on any of `inputs`. One may come more than once.
Result<std::vector<std::string>> FindDependants(Database& database,
                                                std::span<const trust::Input> inputs);

// Those of `inputs` that some subject rests on.
Result<std::vector<trust::Input>> FindInputsInUse(Database& database,
                                                  std::span<const trust::Input> inputs);

// Those of `urls` that no subject rests on, in the same order.
Result<std::vector<std::string>> FindUnusedUrls(Database& database, std::vector<std::string> urls);

}  // namespace vtr::store
