#include "lib/bus/roster.h"

#include <gmock/gmock.h>

#include "lib/trust/rules.h"

namespace vtr::bus {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class RosterTest : public testing::Test {
 protected:
  void Add(Priority priority = Priority::kBlock, size_t affinity = 0) {
    v1::Task task;
    task.mutable_fetch();
    roster_.Add(task, priority, affinity,
                [this](const v1::Outcome& done) { done_.push_back(done.id()); });
  }

  static v1::ToLeader Greeting(uint32_t capacity) {
    v1::ToLeader message;
    message.set_role(v1::ROLE_DEREFERENCER);
    message.set_capacity(capacity);
    message.set_rules_version(trust::kRulesVersion);
    return message;
  }

  void Hear(const std::string& peer, v1::ToLeader message) { roster_.Hear(peer, message, now_); }

  void Report(const std::string& peer, uint64_t id, bool succeeded = true) {
    v1::ToLeader message = Greeting(2);
    v1::Outcome* outcome = message.add_outcomes();
    outcome->set_id(id);
    if (succeeded) outcome->mutable_fetch();
    Hear(peer, message);
  }

  // The tasks that `peer` is sent next.
  std::vector<uint64_t> SentTo(const std::string& peer) {
    roster_.Expire(now_);
    roster_.Assign(now_);
    std::vector<uint64_t> ids;
    v1::FromLeader& outbox = roster_.peers().at(peer).outbox;
    for (const v1::Task& task : outbox.tasks()) ids.push_back(task.id());
    outbox.Clear();
    return ids;
  }

  Roster roster_{1};
  Roster::Time now_;
  std::vector<uint64_t> done_;
};

TEST_F(RosterTest, AWorkerGetsNoMoreThanItsCreditAndBlocksComeFirst) {
  Add(Priority::kBackground);
  Add();
  Add();
  EXPECT_TRUE(roster_.Lacks(v1::ROLE_DEREFERENCER));
  Hear("a", Greeting(2));

  EXPECT_THAT(SentTo("a"), ElementsAre(2, 3));
  EXPECT_THAT(SentTo("a"), IsEmpty());
  Report("a", 2);
  EXPECT_THAT(SentTo("a"), ElementsAre(1));
}

TEST_F(RosterTest, ASilentWorkersTaskGoesToAnotherAndIsDoneOnce) {
  Add();
  Hear("frozen", Greeting(2));
  EXPECT_THAT(SentTo("frozen"), ElementsAre(1));

  now_ += 2 * Roster::kLongestSilence;
  Hear("spare", Greeting(2));
  EXPECT_THAT(SentTo("spare"), ElementsAre(1));
  Report("frozen", 1);
  Report("spare", 1);
  EXPECT_THAT(done_, ElementsAre(1));
}

TEST_F(RosterTest, AWorkerThatLeavesGivesItsTasksBackAtOnce) {
  Add();
  Hear("old", Greeting(2));
  EXPECT_THAT(SentTo("old"), ElementsAre(1));

  v1::ToLeader goodbye = Greeting(2);
  goodbye.set_leaving(true);
  Hear("old", goodbye);
  Hear("new", Greeting(2));
  EXPECT_THAT(SentTo("new"), ElementsAre(1));
}

TEST_F(RosterTest, ATaskThatAWorkerCouldNotDoIsGivenOutAgain) {
  Add();
  Hear("a", Greeting(2));
  EXPECT_THAT(SentTo("a"), ElementsAre(1));
  Report("a", 1, false);

  EXPECT_THAT(SentTo("a"), ElementsAre(1));
  EXPECT_THAT(done_, IsEmpty());
}

TEST_F(RosterTest, TasksOfOneHostStayTogetherWhileThereIsRoom) {
  Hear("a", Greeting(2));
  Hear("b", Greeting(2));
  for (int i = 0; i < 3; ++i) Add(Priority::kBlock, 1);

  EXPECT_THAT(SentTo("b"), ElementsAre(1, 2));
  EXPECT_THAT(SentTo("a"), ElementsAre(3));
}

TEST_F(RosterTest, AWorkerWithOtherRulesGetsNoWork) {
  Add();
  v1::ToLeader greeting = Greeting(2);
  greeting.set_rules_version(trust::kRulesVersion + 1);
  Hear("a", greeting);

  EXPECT_THAT(SentTo("a"), IsEmpty());
  EXPECT_TRUE(roster_.Lacks(v1::ROLE_DEREFERENCER));
}

}  // namespace
}  // namespace vtr::bus
