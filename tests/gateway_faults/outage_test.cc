// A database that is down, frozen or cut off.
#include "tests/gateway_faults/gateway.h"
#include "tests/harness/fragile_postgres.h"

namespace vtr::test {
namespace {

class OutageTest : public GatewayTest {
 protected:
  void RideOut(const std::function<void()>& harm, const std::function<void()>& heal) {
    resolver_.Start({{"DATABASE_URL", postgres_.url()}});
    gateway_.AwaitSync(network_);
    const json::Value cached = gateway_.Resolve(shop_.did());
    const auto watch = gateway_.grpc().Watch();

    harm();
    // This one comes before the gateway can know.
    EXPECT_THAT(gateway_.TryResolve(bank_.did()), IsToldToRetry());
    gateway_.AwaitConnected(false);
    EXPECT_EQ(gateway_.Resolve(shop_.did()), cached);
    ExpectOtherApisToUseTheCache();
    ExpectTheRestToBeRefused();
    ExpectHealthToTell();

    heal();
    gateway_.AwaitConnected(true);
    Disown(shop_);
    gateway_.AwaitSync(network_);
    EXPECT_EQ(gateway_.Verdict(shop_.did()), "UNTRUSTED");
    EXPECT_EQ(gateway_.Verdict(bank_.did()), "TRUSTED");
    EXPECT_EQ(gateway_.grpc().Receive(watch)["did"], shop_.did());
    EXPECT_EQ(gateway_.Health()["status"], "ok");
  }

  void ExpectOtherApisToUseTheCache() {
    EXPECT_EQ(
        gateway_.grpc().Ask("Resolve", {{"did", shop_.did()},
                                        {"detail", "DETAIL_SUMMARY"}})["verdict"]["trust_status"],
        "TRUST_STATUS_TRUSTED");
    const Reply reply = gateway_.Graphql("{ trust(did: \"" + shop_.did() + "\") { trustStatus } }");
    EXPECT_EQ(reply.body["data"]["trust"]["trustStatus"], "TRUSTED");
  }

  void ExpectTheRestToBeRefused() {
    const std::string next = std::to_string(network_.ledger().height() + 1);
    EXPECT_THAT(gateway_.TryResolve(bank_.did()), IsToldToRetry());
    EXPECT_THAT(gateway_.TryResolve(shop_.did(), {{"at", "1"}}), IsToldToRetry());
    EXPECT_THAT(gateway_.TryResolve(shop_.did(), {{"minBlockHeight", next}}), IsToldToRetry());
    EXPECT_THAT(gateway_.StartRefresh(shop_.did()).get(), IsToldToRetry());
    EXPECT_THAT(gateway_.Graphql("{ services { totalCount } }"), IsToldToRetry());
    EXPECT_EQ(gateway_.grpc().Try("Resolve", {{"did", bank_.did()}}).code, "UNAVAILABLE");
    EXPECT_EQ(gateway_.grpc().Try("ListServices").code, "UNAVAILABLE");
  }

  void ExpectHealthToTell() {
    EXPECT_EQ(gateway_.Health()["status"], "degraded");
    EXPECT_EQ(gateway_.Metric("vtr_database_up"), "0");
    EXPECT_TRUE(gateway_.IsReady());
    EXPECT_EQ(gateway_.grpc().Ask("Check")["status"], "SERVING");
  }

  FragilePostgres postgres_;
  Relay wire_{postgres_.socket_path()};
  Gateway gateway_{FragilePostgres::UrlThrough(wire_)};
};

TEST_F(OutageTest, RidesOutADatabaseThatIsDown) {
  RideOut([&] { wire_.Set(Relay::State::kResetting); }, [&] { wire_.Set(Relay::State::kOpen); });
}

TEST_F(OutageTest, RidesOutADatabaseThatIsFrozen) {
  RideOut([&] { postgres_.Freeze(); }, [&] { postgres_.Thaw(); });
}

TEST_F(OutageTest, RidesOutABlackHole) {
  RideOut([&] { wire_.Set(Relay::State::kSilent); }, [&] { wire_.Set(Relay::State::kOpen); });
}

}  // namespace
}  // namespace vtr::test
