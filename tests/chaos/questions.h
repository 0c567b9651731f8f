#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/chaos/witnesses.h"
#include "tests/harness/api.h"

namespace vtr::test {

// One request about the witnesses, whose whole answer follows from a height.
struct Question {
  std::string name;
  // About that height, or else the present.
  std::function<Reply(Api&, std::optional<ledger::Height>)> ask;
  // The part of a reply that matters, and what that part must be.
  std::function<json::Value(const Reply&)> gist;
  std::function<json::Value(const Testimony&)> truth;
};

// REST's `resolve` for each witness, one GraphQL query that looks them all up, and one that finds
// them through lists.
std::vector<Question> QuestionsAbout(const Witnesses& witnesses);

}  // namespace vtr::test
