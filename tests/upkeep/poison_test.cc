#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// No known document crashes a worker, so these tests kill it whenever it takes up the chosen one.
class PoisonTest : public SystemTest {
 protected:
  PoisonTest() {
    network_.AddService("first");
    resolver_.Start();
    for (int i = 0; i < 6; ++i) others_.push_back(&network_.AddService(fmt::format("other-{}", i)));
  }

  // Commits a block, and returns how often `worker` died before it was visible.
  int CrashUntilCommitted(Service worker, const std::function<bool()>& has_taken_poison) {
    const ledger::Height height = network_.Commit();
    int crashes = 0;
    resolver_.Await("the block", [&] {
      if (has_taken_poison()) {
        resolver_.Kill(worker);
        resolver_.Launch(worker);
        ++crashes;
      }
      return resolver_.Health()["lastProcessedBlock"].integer() >= height;
    });
    return crashes;
  }

  // `action` runs when an evaluator stores what it found about the poisoned DID.
  void OnAssessed(std::string_view action) {
    Must(database().RunScript(fmt::format(R"(
      CREATE FUNCTION poison() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {}; RETURN NEW; END $$;
      CREATE TRIGGER poison BEFORE INSERT ON credential_fact
      FOR EACH ROW WHEN (NEW.did LIKE '%poisoned%') EXECUTE FUNCTION poison())",
                                          action)));
  }

  void ExpectOnlyItSetAside() {
    const json::Value result = resolver_.Resolve(poisoned_.did());
    EXPECT_EQ(result["trustStatus"].string(), "UNTRUSTED");
    EXPECT_THAT(Pluck(result["dereferenceErrors"], "error"), ElementsAre(HasSubstr("set aside")));
    for (const Actor* other : others_) EXPECT_EQ(VerdictOf(*other), "TRUSTED");
  }

  store::Database& database() { return resolver_.database().connection(); }

  Actor& poisoned_ = network_.AddActor("poisoned");
  std::vector<const Actor*> others_;
};

TEST_F(PoisonTest, ADocumentThatCrashesTheDereferencerIsSetAsideUntilItIsMended) {
  network_.Equip(poisoned_);
  const std::string url = poisoned_.PresentationUrl("service");
  web_.faults().Set(url, {.delay = absl::Hours(1)});
  const int crashes = CrashUntilCommitted(Service::kDereferencer, [&] {
    if (web_.hits(url) == 0) return false;
    web_.ResetHits();
    return true;
  });

  EXPECT_THAT(crashes, testing::AnyOf(3, 4));
  ExpectOnlyItSetAside();

  web_.faults().ClearAll();
  resolver_.Refresh(poisoned_.did());
  EXPECT_EQ(VerdictOf(poisoned_), "TRUSTED");
}

TEST_F(PoisonTest, ADidThatCrashesTheEvaluatorIsSetAsideWithItsDependants) {
  network_.Equip(poisoned_);
  const Actor& child = network_.AddService("child", {.service_issuer = &poisoned_});
  OnAssessed("PERFORM pg_sleep(3600)");
  std::set<int> seen;
  const int crashes = CrashUntilCommitted(Service::kEvaluator, [&] {
    const auto asleep =
        Must(database().Query("SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'"));
    return std::ranges::any_of(asleep.Column<int>(),
                               [&](int pid) { return seen.insert(pid).second; });
  });

  EXPECT_THAT(crashes, testing::AnyOf(3, 4));
  ExpectOnlyItSetAside();
  EXPECT_EQ(VerdictOf(child), "UNTRUSTED");

  Must(database().RunScript("DROP FUNCTION poison CASCADE"));
  resolver_.Refresh(poisoned_.did());
  EXPECT_EQ(VerdictOf(poisoned_), "TRUSTED");
  EXPECT_EQ(VerdictOf(child), "TRUSTED");
}

TEST_F(PoisonTest, ADidWhoseResultsTheDatabaseRefusesIsSetAsideAndTriedAgainLater) {
  resolver_.Restart({{"RETRY_INTERVAL", "1s"}});
  network_.Equip(poisoned_);
  OnAssessed("RAISE 'too large'");
  resolver_.Advance();
  ExpectOnlyItSetAside();

  Must(database().RunScript("DROP FUNCTION poison CASCADE"));
  resolver_.AwaitVerdict(poisoned_.did(), "TRUSTED");
}

}  // namespace
}  // namespace vtr::test
