// A resolver that followed every change must know exactly what one that has just synced knows.
//
// VTR_MODEL_SEED and VTR_MODEL_CHECKPOINTS choose another run.

#include <set>

#include "tests/harness/churn.h"
#include "tests/harness/fresh_sync.h"
#include "tests/harness/knobs.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

constexpr int64_t kUsualSeed = 2;
constexpr int64_t kUsualCheckpoints = 8;
constexpr int kBlocksPerCheckpoint = 5;

// The parameter is the version of the second registry.
class ModelTest : public SystemTest, public testing::WithParamInterface<ledger::ApiVersion> {
 protected:
  ~ModelTest() override {
    if (HasFailure()) std::cout << "---- The changes of seed " << seed_ << ":\n" << story_;
  }

  void MakeBlock() {
    for (size_t left = 1 + churn_.Draw(3); left > 0; --left) Tell(churn_.Change());
    if (churn_.OneIn(6)) {
      for (sandbox::Ledger& ledger : network_.ledgers()) ledger.CommitLate();
      return Tell("== these came late");
    }
    const int64_t empty_blocks = churn_.OneIn(4) ? static_cast<int64_t>(churn_.Draw(1000)) : 0;
    Tell(fmt::format("== committed, up to {}", network_.Commit(empty_blocks)));
    if (churn_.OneIn(10)) RestartAService();
    if (!churn_.OneIn(3)) resolver_.AwaitSync();
  }

  // Most likely in the middle of the block that was just committed.
  void RestartAService() {
    const Service service = kServices[churn_.Draw(std::size(kServices))];
    Tell(fmt::format("== service {} restarts", static_cast<int>(service)));
    if (churn_.OneIn(2)) {
      resolver_.Stop(service);
    } else {
      resolver_.Kill(service);
    }
    resolver_.Launch(service);
    resolver_.AwaitSync();
  }

  void Checkpoint() {
    // A new block on each registry brings in its late items.
    for (sandbox::Ledger& ledger : network_.ledgers()) ledger.Commit();
    resolver_.AwaitSync();
    const ledger::Height height = network_.ledger().height();
    Tell(fmt::format("==== checkpoint at {}", height));
    const Answers answers = AnswersOf(resolver_, churn_.dids());
    CountOutcomes(answers);
    FreshSync fresh(network_, churn_.dids(), requested_);
    EXPECT_THAT(fresh.Compare(resolver_, resolver_.database().connection()), testing::IsEmpty());
    seen_[height] = answers;

    // Whatever comes next must not revise this height.
    resolver_.Advance();
    web_.ResetHits();
  }

  void CountOutcomes(const Answers& answers) {
    for (const auto& [did, answer] : answers) {
      std::vector<std::string> words = Pluck(answer["failedCredentials"], "errorCode");
      words.push_back(answer["trustStatus"].string());
      words.push_back(answer["reason"].string());
      words.push_back(MoveOf(did, answer));
      for (const std::string& word : words) {
        if (!word.empty()) ++outcomes_[word];
      }
    }
  }

  // What befell a DID since the last checkpoint, if it was dropped or a cascade reached it.
  std::string MoveOf(const std::string& did, const json::Value& answer) {
    if (seen_.empty()) return "";
    const Answers& last = seen_.rbegin()->second;
    if (!last.contains(did) || !last.at(did).is_object()) return "";
    if (!answer.is_object()) return "dropped";
    const bool was_untrusted = last.at(did)["trustStatus"] == "UNTRUSTED";
    const bool is_untrusted = answer["trustStatus"] == "UNTRUSTED";
    if (was_untrusted == is_untrusted || web_.hits(Must(did::DocumentUrl(did))) > 0) return "";
    return is_untrusted ? "fell unfetched" : "rose unfetched";
  }

  void Tell(const std::string& event) { story_ += event + "\n"; }

  const uint32_t seed_ = NumberFromEnvironment("VTR_MODEL_SEED", kUsualSeed);
  std::set<std::string> requested_;
  Churn churn_{network_, seed_,
               [this](const std::string& did) {
                 requested_.insert(did);
                 resolver_.Refresh(did);
               },
               GetParam()};
  std::map<ledger::Height, Answers> seen_;
  std::map<std::string, int> outcomes_;
  std::string story_;
};

TEST_P(ModelTest, FollowingChangesGivesWhatAFreshSyncGives) {
  resolver_.Start();
  const int64_t checkpoints = NumberFromEnvironment("VTR_MODEL_CHECKPOINTS", kUsualCheckpoints);
  for (int64_t i = 0; i < checkpoints && !HasFailure(); ++i) {
    for (int block = 0; block < kBlocksPerCheckpoint; ++block) MakeBlock();
    Checkpoint();
  }
  if (HasFailure()) return;

  for (const auto& [height, answers] : seen_) {
    SCOPED_TRACE(fmt::format("at={}", height));
    const Answers past = AnswersOf(resolver_, churn_.dids(), {{"at", std::to_string(height)}});
    EXPECT_THAT(CompareAnswers(past, answers), testing::IsEmpty());
  }

  std::cout << "Outcomes at the checkpoints: " << testing::PrintToString(outcomes_) << "\n";
  if (seed_ != kUsualSeed || checkpoints < kUsualCheckpoints) return;
  // A run in which little happened would prove little.
  for (const char* outcome :
       {"TRUSTED", "PARTIAL", "UNTRUSTED", "DID_UNRESOLVABLE", "KEY_NOT_AUTHORIZED",
        "ISSUER_NOT_AUTHORIZED", "ISSUER_NOT_VERIFIABLE", "REVOKED", "SCHEMA_CREDENTIAL_INVALID",
        "MULTIPLE_OPERATOR_CREDENTIALS", "dropped", "fell unfetched", "rose unfetched"}) {
    EXPECT_GT(outcomes_[outcome], 0) << outcome;
  }
}

INSTANTIATE_TEST_SUITE_P(SecondRegistry, ModelTest,
                         testing::Values(ledger::ApiVersion::kV1, ledger::ApiVersion::kV4));

}  // namespace
}  // namespace vtr::test
