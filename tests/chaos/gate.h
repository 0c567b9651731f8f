#pragma once

#include <string>

#include "lib/store/database.h"
#include "tests/chaos/cluster.h"

namespace vtr::test {

// Holds up whoever writes to one table, for as long as it lives. Reads pass. That stops a round at
// a chosen statement, where a fault would otherwise land only by luck.
class Gate {
 public:
  Gate(Cluster& cluster, std::string table);

  // Until a writer stands at the gate.
  void AwaitWriter();

 private:
  Cluster& cluster_;
  const std::string table_;
  store::Database database_;
};

// The tables whose gates stop a round at each of its stages.
namespace stage {

inline constexpr const char* kMirror = "dirty";
inline constexpr const char* kWorkers = "document";
inline constexpr const char* kEndOfPass1 = "resource";
// In the commit, after the verdicts are written.
inline constexpr const char* kMidCommit = "listing";
// The commit's last statement.
inline constexpr const char* kEndOfCommit = "revision";

}  // namespace stage

}  // namespace vtr::test
