// Reads below the oldest revision. The gateway's own HISTORY_RETENTION would still allow them.
#include "tests/gateway_faults/gateway.h"

namespace vtr::test {
namespace {

constexpr char kPruneToTheHead[] = "UPDATE head SET oldest_revision = revision";

class PrunedHistoryTest : public GatewayTest {
 protected:
  PrunedHistoryTest() {
    resolver_.Start();
    const json::Value status = grpc_.Ask("GetStatus");
    height_ = status["block_height"].integer().value();
    cursor_ = status["change_cursor"];
    token_ = grpc_.Ask("ListServices", {{"page", json::Object{{"size", 1}}}})["page"]["next_token"];
    for (Actor* actor : {&shop_, &bank_}) resolver_.AwaitHeight(Disown(*actor));
  }

  GrpcClient grpc_{resolver_.grpc_port()};
  ledger::Height height_ = 0;
  json::Value cursor_;
  json::Value token_;
};

TEST_F(PrunedHistoryTest, HeightsAndCursorsBelowItAreGone) {
  const Query then = {{"at", std::to_string(height_)}};
  ASSERT_EQ(resolver_.Verdict(shop_.did(), then), "TRUSTED");
  Must(resolver_.database().connection().RunScript(kPruneToTheHead));

  EXPECT_EQ(resolver_.Verdict(shop_.did(), then), "410");
  EXPECT_EQ(grpc_.Try("ListServices", {{"page", json::Object{{"token", token_}}}}).code,
            "FAILED_PRECONDITION");
  EXPECT_EQ(grpc_.Try("WatchVerdicts", {{"cursor", cursor_}}).code, "FAILED_PRECONDITION");
  EXPECT_EQ(resolver_.Verdict(shop_.did()), "UNTRUSTED");
}

TEST_F(PrunedHistoryTest, AReadThatPruningOvertakesIsGone) {
  TableLock lock(resolver_.database().url(), "listing, verdict_change");
  const auto list = grpc_.Start("ListServices", {{"as_of_block_height", height_}});
  const auto watch = grpc_.Start("WatchVerdicts", {{"cursor", cursor_}});
  AwaitBlockedReads(resolver_.database().url(), 2);
  lock.Release(fmt::format(R"({};
    DELETE FROM listing WHERE rev_to <= (SELECT revision FROM head);
    DELETE FROM verdict_change WHERE revision < (SELECT revision FROM head))",
                           kPruneToTheHead));

  EXPECT_EQ(grpc_.Finish(list).code, "FAILED_PRECONDITION");
  const GrpcReply stream = grpc_.Finish(watch);
  EXPECT_EQ(stream.code, "FAILED_PRECONDITION");
  EXPECT_TRUE(stream.messages.empty());
}

}  // namespace
}  // namespace vtr::test
