// The life of a server and of its calls.
#include <gmock/gmock.h>

#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

class GrpcCallsTest : public SystemTest {
 protected:
  json::Value HealthOf(std::string_view service) {
    return grpc_.Ask("Check", {{"service", service}})["status"];
  }

  ledger::Height Disown(Actor& actor) {
    actor.WithdrawOrganization();
    network_.Touch(actor);
    return network_.Commit();
  }

  Actor& shop_ = network_.AddService("shop");
  Actor& bank_ = network_.AddService("bank");
  GrpcClient grpc_{resolver_.grpc_port()};
};

TEST_F(GrpcCallsTest, IsServingOnceReadyAndDescribesItself) {
  resolver_.Launch(Service::kGateway);
  EXPECT_EQ(grpc_.Try("Resolve", {{"did", shop_.did()}}).code, "UNAVAILABLE");
  resolver_.Await("the log line",
                  [&] { return resolver_.log().find("gRPC on") != std::string::npos; });
  EXPECT_EQ(HealthOf(""), "NOT_SERVING");

  network_.Commit(/*empty_blocks=*/1);
  for (const Service service : {Service::kIngestor, Service::kDereferencer, Service::kEvaluator}) {
    resolver_.Launch(service);
  }
  resolver_.Await("SERVING", [&] { return HealthOf("vtr.v1.ResolverService") == "SERVING"; });
  EXPECT_EQ(HealthOf(""), "SERVING");

  resolver_.AwaitSync();
  const json::Value status = grpc_.Ask("GetStatus");
  EXPECT_EQ(status["ready"], true);
  EXPECT_EQ(status["block_height"], network_.ledger().height());
  EXPECT_EQ(status["registries"].array().at(0)["id"], network_.ledger().id());
  const json::Value& earliest = status["earliest_block_height"];
  EXPECT_EQ(grpc_.Ask("ListServices", {{"as_of_block_height", earliest}})["block_height"],
            earliest);

  const json::Value listed = grpc_.Ask("ServerReflectionInfo", {{"list_services", "*"}});
  EXPECT_THAT(Pluck(listed["listing"]["services"], "name"), Contains("vtr.v1.ResolverService"));
  const json::Value described =
      grpc_.Ask("ServerReflectionInfo", {{"file_containing_symbol", "vtr.v1.ResolverService"}});
  EXPECT_FALSE(described["files"]["descriptors"].array().empty());
}

TEST_F(GrpcCallsTest, APortInUseStopsTheStart) {
  resolver_.Launch(Service::kGateway);
  HealthOf("");
  const Transcript output;
  Program second({VTR_PROGRAM, "gateway"},
                 With(network_.Settings(), {{"DATABASE_URL", resolver_.database().url()},
                                            {"PORT", "0"},
                                            {"GRPC_PORT", resolver_.grpc_port().number()}}),
                 output);
  EXPECT_NE(second.Wait(), 0);
  EXPECT_THAT(output.text(), HasSubstr("GRPC_PORT"));
}

TEST_F(GrpcCallsTest, AWaitForAHeightEndsWithTheBlockTheDeadlineOrACancellation) {
  resolver_.Start();
  const ledger::Height next = network_.ledger().height() + 1;
  const json::Object request = {{"did", shop_.did()}, {"min_block_height", next}};
  const auto abandoned = grpc_.Start("Resolve", request);
  const auto hurried = grpc_.Start("Resolve", request, absl::Milliseconds(300));
  EXPECT_EQ(grpc_.Finish(hurried).code, "DEADLINE_EXCEEDED");
  grpc_.Cancel(abandoned);
  EXPECT_EQ(grpc_.Finish(abandoned).code, "CANCELLED");

  const auto patient = grpc_.Start("Resolve", request);
  Disown(shop_);
  const json::Value answer = grpc_.Receive(patient);
  EXPECT_EQ(answer["block_height"], next);
  EXPECT_EQ(answer["verdict"]["trust_status"], "TRUST_STATUS_UNTRUSTED");

  const auto cut_off = grpc_.Start("GetStatus", {{"min_block_height", next + 1}});
  grpc_.Ask("GetStatus");
  resolver_.Stop(Service::kGateway);
  EXPECT_EQ(grpc_.Finish(cut_off).code, "UNAVAILABLE");
}

TEST_F(GrpcCallsTest, AWatchResumesAcrossARestartWithNoGap) {
  Actor& cafe = network_.AddService("cafe");
  resolver_.Start();
  const json::Value start = grpc_.Ask("GetStatus")["change_cursor"];
  const auto all = grpc_.Watch();
  const auto only_bank = grpc_.Watch({{"dids", json::Array{bank_.did()}}});

  const ledger::Height height = Disown(shop_);
  const json::Value first = grpc_.Receive(all);
  EXPECT_EQ(first["did"], shop_.did());
  EXPECT_EQ(first["previous_trust_status"], "TRUST_STATUS_TRUSTED");
  EXPECT_EQ(first["trust_status"], "TRUST_STATUS_UNTRUSTED");
  EXPECT_EQ(first["reason"], "REASON_NO_OPERATOR_CREDENTIAL");
  EXPECT_EQ(first["block_height"], height);
  Disown(bank_);
  const json::Value second = grpc_.Receive(all);
  EXPECT_EQ(second["did"], bank_.did());
  EXPECT_EQ(grpc_.Receive(only_bank), second);

  resolver_.Stop(Service::kGateway);
  const GrpcReply stopped = grpc_.Finish(all);
  EXPECT_EQ(stopped.code, "UNAVAILABLE");
  EXPECT_THAT(stopped.details, HasSubstr("resume"));
  Disown(cafe);
  const Actor& newcomer = network_.AddService("newcomer");
  network_.Commit();
  resolver_.Launch(Service::kGateway);

  const auto resumed = grpc_.Watch({{"cursor", second["cursor"]}});
  const json::Value third = grpc_.Receive(resumed);
  const json::Value fourth = grpc_.Receive(resumed);
  EXPECT_EQ(third["did"], cafe.did());
  EXPECT_EQ(fourth["did"], newcomer.did());
  EXPECT_EQ(fourth["previous_trust_status"], "TRUST_STATUS_UNSPECIFIED");
  const auto replayed = grpc_.Watch({{"cursor", start}});
  for (const json::Value& change : {first, second, third, fourth}) {
    EXPECT_EQ(grpc_.Receive(replayed), change);
  }
}

TEST_F(GrpcCallsTest, ACancelledWatchGivesUpItsPlace) {
  constexpr int kMoreThanMayWatchAtOnce = 2100;
  resolver_.Start();
  for (int i = 0; i < kMoreThanMayWatchAtOnce; ++i) grpc_.Cancel(grpc_.Watch());
  const auto watch = grpc_.Watch();
  Disown(shop_);
  EXPECT_EQ(grpc_.Receive(watch)["did"], shop_.did());
}

TEST_F(GrpcCallsTest, ASlowClientIsDroppedAloneAndCanResume) {
  // Far more than flow control lets through.
  constexpr size_t kChanges = 400;
  resolver_.Start();
  const auto slow = grpc_.Watch();
  const auto quick = grpc_.Watch();
  grpc_.Pause(slow);
  for (size_t i = 0; i < kChanges; ++i) {
    network_.ledger().Put(ledger::DirectoryEntry{.did = fmt::format("did:example:{:0900}", i)});
  }
  network_.Commit();
  std::vector<std::string> expected;
  while (expected.size() < kChanges) expected.push_back(grpc_.Receive(quick)["cursor"].string());

  resolver_.Await("the drop",
                  [&] { return resolver_.log().find("slow gRPC") != std::string::npos; });
  grpc_.Resume(slow);
  const GrpcReply dropped = grpc_.Finish(slow);
  EXPECT_EQ(dropped.code, "RESOURCE_EXHAUSTED");
  EXPECT_THAT(dropped.details, HasSubstr("resume from the last cursor"));

  std::vector<std::string> received = Pluck(dropped.messages, "cursor");
  ASSERT_FALSE(received.empty());
  const auto resumed = grpc_.Watch({{"cursor", received.back()}});
  while (received.size() < kChanges) received.push_back(grpc_.Receive(resumed)["cursor"].string());
  EXPECT_EQ(received, expected);
}

}  // namespace
}  // namespace vtr::test
