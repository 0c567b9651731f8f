#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "tests/harness/resolver.h"

namespace vtr::test {

// What `resolve` says, less its clock, by DID. An answer other than 200 is its status alone.
using Answers = std::map<std::string, json::Value>;
// In words. Empty when there are none.
using Differences = std::vector<std::string>;

Answers AnswersOf(Api& api, const std::vector<std::string>& dids, const Query& query = {});
Differences CompareAnswers(const Answers& actual, const Answers& expected);

// A second resolver that has just synced the network from nothing. One that followed every change
// must know exactly what this one knows. The network must stand still while it lives.
//
//   FreshSync fresh(network, dids);
//   EXPECT_THAT(fresh.Compare(resolver, resolver.database().connection()), IsEmpty());
class FreshSync {
 public:
  // `requested` are those of `dids` that a refresh request should have left tracked.
  FreshSync(sandbox::Network& network, std::vector<std::string> dids,
            const std::set<std::string>& requested = {});

  // The answers for the DIDs, every versioned table at the head, and what each subject rests on.
  Differences Compare(Api& api, store::Database& database);

 private:
  Resolver resolver_;
  const std::vector<std::string> dids_;
};

}  // namespace vtr::test
