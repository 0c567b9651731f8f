#include "tests/chaos/cluster_test.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class FirstStartTest : public ClusterTest {
 protected:
  FirstStartTest() : ClusterTest({.ingestors = 6}) {}

  void SetRelays(Relay::State state) {
    for (Node& node : cluster_.nodes()) node.relay.Set(state);
  }
};

TEST_F(FirstStartTest, ManyProcessesOnAnEmptyDatabaseMigrateItOnce) {
  // They wait at their relays, and so reach the database in the same instant.
  SetRelays(Relay::State::kSilent);
  cluster_.Launch();
  for (Node& node : cluster_.nodes()) {
    cluster_.Await(node.name, [&] { return node.api.Get("/metrics").status == 200; });
  }
  SetRelays(Relay::State::kOpen);
  cluster_.AwaitHealth();

  const store::Rows rows = Must(
      Connect()->Query("SELECT count(*) = max(number), count(DISTINCT xmin::text) FROM migration"));
  EXPECT_TRUE(rows.Get<bool>(0, 0)) << "each migration is recorded once";
  EXPECT_EQ(rows.Get<int64_t>(0, 1), 1) << "transactions that applied any";
  EXPECT_THAT(cluster_.log(), Not(HasSubstr("already exists")));
}

}  // namespace
}  // namespace vtr::test
