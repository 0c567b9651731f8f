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
    roster_.Add(task, priority, affinity, [this](const v1::Outcome& outcome) { Note(outcome); });
  }

  void Note(const v1::Outcome& outcome) {
    (outcome.has_set_aside() ? set_aside_ : done_).push_back(outcome.id());
  }

  // Runs workers one after another until no task is left. Each dies if it is sent the poison, and
  // else does what it is sent. Returns how many died.
  int WorkWithPoison(v1::Role role, const std::function<bool(const v1::Task&)>& is_poison) {
    v1::ToLeader greeting = Greeting(400);
    greeting.set_role(role);
    int deaths = 0;
    while (roster_.WorkloadOf(role).tasks > 0) {
      Hear("worker", greeting);
      roster_.Assign(now_);
      const auto sent = std::move(*roster_.peers().at("worker").outbox.mutable_tasks());
      if (std::ranges::any_of(sent, is_poison)) {
        roster_.Lose("worker");
        ++deaths;
        continue;
      }
      v1::ToLeader report = greeting;
      for (const v1::Task& task : sent) {
        v1::Outcome* outcome = report.add_outcomes();
        outcome->set_id(task.id());
        outcome->mutable_fetch();
      }
      Hear("worker", report);
    }
    return deaths;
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
  std::vector<uint64_t> set_aside_;
};

TEST_F(RosterTest, AWorkerGetsNoMoreThanItsCreditAndBlocksComeFirst) {
  Add(Priority::kBackground);
  Add();
  Add();
  EXPECT_EQ(roster_.WorkloadOf(v1::ROLE_DEREFERENCER).tasks, 3);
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

TEST_F(RosterTest, AWorkerWithoutItsDatabasePassesATaskToAnotherAndIsNeverBlamed) {
  Add();
  Hear("a", Greeting(2));
  Hear("b", Greeting(2));
  for (int i = 0; i < 10; ++i) {
    for (const char* worker : {"a", "b"}) {
      ASSERT_THAT(SentTo(worker), ElementsAre(1));
      Report(worker, 1, false);
    }
  }
  EXPECT_THAT(set_aside_, IsEmpty());
}

TEST_F(RosterTest, OnlyTheFetchThatKillsWorkersIsSetAside) {
  for (int i = 0; i < 300; ++i) Add(i % 3 == 0 ? Priority::kBackground : Priority::kBlock);

  EXPECT_EQ(WorkWithPoison(v1::ROLE_DEREFERENCER, [](auto& task) { return task.id() == 77; }), 4);
  EXPECT_THAT(set_aside_, ElementsAre(77));
  EXPECT_EQ(done_.size(), 299);
}

TEST_F(RosterTest, ABatchThatKillsAWorkerIsSplitAndOnlyOneSubjectIsSetAside) {
  v1::Task batch;
  for (const char* subject : {"a", "poison", "b"}) batch.mutable_assess()->add_subjects(subject);
  std::vector<std::string> set_aside;
  roster_.Add(batch, Priority::kBlock, 0, [&](const v1::Outcome& outcome) {
    Note(outcome);
    for (const auto& subject : outcome.set_aside().assess().subjects())
      set_aside.push_back(subject);
  });

  WorkWithPoison(v1::ROLE_EVALUATOR, [](const v1::Task& task) {
    return std::ranges::count(task.assess().subjects(), "poison") > 0;
  });
  EXPECT_THAT(set_aside, ElementsAre("poison"));
  EXPECT_EQ(done_.size(), 2);
}

TEST_F(RosterTest, TwoUnluckyDeathsSetNothingAside) {
  Add();
  int lives = 2;
  EXPECT_EQ(WorkWithPoison(v1::ROLE_DEREFERENCER, [&](auto&) { return lives-- > 0; }), 2);
  EXPECT_THAT(done_, ElementsAre(1));
}

TEST_F(RosterTest, AWorkerThatNeverFinishesIsDismissed) {
  Add();
  Hear("stuck", Greeting(2));
  EXPECT_THAT(SentTo("stuck"), ElementsAre(1));

  now_ += 2 * Roster::kLongestTask;
  Hear("stuck", Greeting(2));
  roster_.Expire(now_);
  EXPECT_TRUE(roster_.peers().at("stuck").outbox.dismissed());
  Hear("stuck", Greeting(2));
  EXPECT_THAT(SentTo("stuck"), IsEmpty());
  Hear("spare", Greeting(2));
  EXPECT_THAT(SentTo("spare"), ElementsAre(1));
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
  EXPECT_EQ(roster_.WorkloadOf(v1::ROLE_DEREFERENCER).workers, 0);
}

TEST_F(RosterTest, TheBackgroundLeavesHalfOfAWorkerForBlocks) {
  Hear("worker", Greeting(4));
  for (int i = 0; i < 9; ++i) Add(Priority::kBackground);
  EXPECT_EQ(SentTo("worker").size(), 2);

  for (int i = 0; i < 9; ++i) Add(Priority::kBlock);
  EXPECT_EQ(SentTo("worker").size(), 2);
}

}  // namespace
}  // namespace vtr::bus
