#include "cli/supervisor/supervisor.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "cli/supervisor/backoff.h"
#include "tests/support/results.h"
#include "tests/support/scratch.h"

namespace vtr::supervisor {
namespace {

using test::Fails;
using test::IsOk;
using testing::HasSubstr;

class SuperviseTest : public testing::Test {
 protected:
  // A shell script that runs in the scratch folder.
  Child Script(const std::string& name, const std::string& script) const {
    return {name, {"sh", "-c", "cd \"$SCRATCH\"; " + script}, {{"SCRATCH", scratch_.Path("")}}};
  }

  static Status SuperviseUntil(const std::vector<Child>& children,
                               const std::function<bool()>& done) {
    const std::stop_source stop;
    const std::jthread watcher([&] {
      EXPECT_TRUE(Eventually(done));
      stop.request_stop();
    });
    return Supervise(children, stop.get_token());
  }

  Scratch scratch_;
};

TEST_F(SuperviseTest, RestartsAChildHoweverItEnds) {
  const Child flaky = Script("flaky", R"(
    printf x >> starts
    case $(cat starts) in x) kill -9 $$;; xx) exit 2;; xxx) exit 0;; esac
    exec sleep 600)");
  EXPECT_TRUE(IsOk(SuperviseUntil({flaky}, [&] { return scratch_.Read("starts") == "xxxx"; })));
}

TEST_F(SuperviseTest, GivesUpAndStopsTheRestWhenAChildCannotStart) {
  const Status status =
      Supervise({Script("sound", "echo $$ > pid; exec sleep 600"),
                 Script("gateway", "until [ -s pid ]; do sleep 0.01; done; exit 2")},
                {});
  EXPECT_TRUE(Fails(status, Code::kInvalid, "gateway could not start"));
  EXPECT_FALSE(IsRunning(scratch_.ReadPid("pid")));
}

TEST_F(SuperviseTest, ReportsAProgramThatCannotBeRun) {
  EXPECT_TRUE(Fails(Supervise({{"a", {"/no/such/program"}}}, {}), Code::kNotFound, "/no/such"));
  EXPECT_TRUE(Fails(Supervise({{"a", {"no-such-program"}}}, {}), Code::kNotFound, "PATH"));
}

TEST_F(SuperviseTest, AsksChildrenToStopAndKillsThoseThatDoNot) {
  const Child polite = Script(
      "polite",
      "trap 'echo bye > farewell; exit' TERM; echo $$ > polite; while sleep 0.02; do :; done");
  const Child stubborn = Script("stubborn", "trap '' TERM; echo $$ > stubborn; exec sleep 600");
  EXPECT_TRUE(IsOk(SuperviseUntil({stubborn, polite}, [&] {
    return scratch_.ReadPid("polite") != 0 && scratch_.ReadPid("stubborn") != 0;
  })));
  EXPECT_EQ(scratch_.Read("farewell"), "bye\n");
  EXPECT_FALSE(IsRunning(scratch_.ReadPid("stubborn")));
}

TEST_F(SuperviseTest, ChildrenDieWithTheParent) {
  KillDuring([&] { std::ignore = Supervise({Script("a", "echo $$ > pid; exec sleep 600")}, {}); },
             [&] { return scratch_.ReadPid("pid") != 0; });
  EXPECT_TRUE(Eventually([&] { return !IsRunning(scratch_.ReadPid("pid")); }));
}

TEST_F(SuperviseTest, ChildrenStartWithDefaultSignalsInTheirOwnGroup) {
  const auto supervise_with_odd_signals = [&] {
    sigset_t blocked;
    sigfillset(&blocked);
    sigprocmask(SIG_SETMASK, &blocked, nullptr);
    std::signal(SIGPIPE, SIG_IGN);
    std::ignore = Supervise({{"a", {"cp", "/proc/self/status", scratch_.Path("status")}}}, {});
  };
  std::string status;
  KillDuring(supervise_with_odd_signals,
             [&] { return !(status = scratch_.Read("status")).empty(); });
  EXPECT_THAT(status, HasSubstr("SigBlk:\t0000000000000000"));
  EXPECT_THAT(status, testing::ContainsRegex("SigIgn:\t[0-9a-f]*0000000\n"));
  EXPECT_THAT(status, testing::Not(HasSubstr(fmt::format("NSpgid:\t{}\n", getpgrp()))));
}

TEST(BackoffTest, GrowsToALimitAndForgetsAfterAHealthyRun) {
  Backoff backoff;
  EXPECT_EQ(backoff.After(absl::Seconds(1)), absl::Milliseconds(100));
  EXPECT_EQ(backoff.After(absl::Seconds(1)), absl::Milliseconds(200));
  for (int i = 0; i < 100; ++i) backoff.After(absl::Seconds(1));
  EXPECT_EQ(backoff.After(absl::Seconds(1)), absl::Seconds(10));
  EXPECT_EQ(backoff.After(absl::Minutes(1)), absl::Milliseconds(100));
}

}  // namespace
}  // namespace vtr::supervisor
