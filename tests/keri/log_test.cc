#include <gmock/gmock.h>

#include <list>

#include "lib/cesr/primitive.h"
#include "lib/keri/archive.h"
#include "tests/support/results.h"
#include "tests/telephony/controller.h"

namespace vtr::test {
namespace {

Result<keri::Log> LogIn(const std::string& stream, const Controller& of) {
  keri::Archive archive;
  RETURN_IF_ERROR(archive.Add(Must(cesr::ParseStream(stream))));
  return archive.LogOf(of.aid());
}

Result<keri::Log> LogOf(const Controller& of) { return LogIn(of.log(), of); }

Controller::Twist Setting(const char* field, const json::Value& value) {
  return {.edit = [=](json::Object& body) { body.Set(field, value); }};
}

TEST(LogTest, FollowsRotationsInAnyOrderAndWithRepeats) {
  Controller alice("alice");
  const std::string first = alice.log();
  alice.Interact();
  alice.Rotate();
  const keri::Log log = Must(LogIn(alice.log().substr(first.size()) + first + alice.log(), alice));
  EXPECT_EQ(log.events.size(), 3U);
  ASSERT_EQ(log.states.size(), 2U);
  EXPECT_NE(log.states[0].keys, log.states[1].keys);
  EXPECT_TRUE(Fails(LogIn(alice.log().substr(first.size()), alice), Code::kInvalid, "missing"));
  EXPECT_TRUE(Fails(LogIn(Controller("bob").log(), alice), Code::kNotFound));
}

TEST(LogTest, ARotationNeedsTheKeysThatWereCommittedTo) {
  Controller alice("alice");
  alice.Rotate({.usurps = true});
  EXPECT_TRUE(Fails(LogOf(alice), Code::kBadSignature, "committed"));
}

TEST(LogTest, ThresholdsAreExact) {
  struct Case {
    const char* threshold;
    std::vector<int> signers;
    bool holds;
  };
  for (const auto& [threshold, signers, holds] :
       std::vector<Case>{{R"("2")", {0, 3}, true},
                         {R"("2")", {1, 1}, false},
                         {"3", {0, 1, 2}, true},
                         {R"(["1/3","1/3","1/3","0"])", {0, 1, 2}, true},
                         {R"(["1/3","1/3","1/3","0"])", {0, 1, 3}, false},
                         {R"(["1/2","499999999/1000000000","1/1000000000","0"])", {0, 1}, false},
                         {R"([["1","1"],["1/2","1/2"]])", {1, 2, 3}, true},
                         {R"([["1","1"],["1/2","1/2"]])", {0, 1, 2}, false}}) {
    const Controller::Setup setup{.keys = 4, .threshold = Json(threshold)};
    EXPECT_EQ(LogOf(Controller("a", setup, {.signers = signers})).ok(), holds) << threshold;
    Controller rotating("b", setup);
    rotating.Rotate({.signers = signers});
    EXPECT_EQ(LogOf(rotating).ok(), holds) << threshold;
  }
  for (const char* bad : {R"("0")", R"("3")", R"("01")", "-1", "[]", R"(["1"])", R"(["3/2","1"])",
                          R"(["1/0","1"])", R"(["1/3","1/3"])", R"([["1"],[]])", "null"}) {
    EXPECT_FALSE(keri::Threshold::Read(Json(bad), 2).ok()) << bad;
  }
}

TEST(LogTest, ARotationCannotLowerTheThresholdThatItMustMeet) {
  Controller board("board", {.keys = 2, .threshold = "2"});
  board.Rotate({.signers = {0}, .edit = Setting("kt", "1").edit});
  EXPECT_TRUE(Fails(LogOf(board), Code::kBadSignature, "committed"));
}

TEST(LogTest, EveryEventNeedsDistinctWitnesses) {
  Controller alice("alice", {.witnesses = 3});
  Controller repeated = alice;
  Controller cut = alice;
  alice.Interact({}, {.witnesses = {0, 2}});
  EXPECT_TRUE(IsOk(LogOf(alice)));
  repeated.Interact({}, {.witnesses = {1, 1}});
  EXPECT_TRUE(Fails(LogOf(repeated), Code::kBadSignature, "1 of its witnesses"));
  const json::Array last = {Must(LogOf(alice)).states[0].witnesses[2]};
  cut.Rotate({.witnesses = {0, 2}, .edit = Setting("br", last).edit});
  EXPECT_TRUE(Fails(LogOf(cut), Code::kBadSignature, "1 of its witnesses"));
}

TEST(LogTest, AWitnessMaySignInAReceiptOfItsOwn) {
  const Controller alice("alice", {.witnesses = 1});
  const size_t witnessed = alice.log().size() - 4 - cesr::kSignatureSize;
  const std::string event = alice.log().substr(0, witnessed);
  const std::string receipt = Saidify({{"v", "KERI10JSON000000_"},
                                       {"t", "rct"},
                                       {"d", alice.aid()},
                                       {"i", alice.aid()},
                                       {"s", "0"}});
  EXPECT_TRUE(Fails(LogIn(event, alice), Code::kBadSignature, "witnesses"));
  EXPECT_TRUE(IsOk(LogIn(receipt + alice.log().substr(witnessed) + event, alice)));
}

TEST(LogTest, RefusesMalformedEvents) {
  for (const auto& [field, value] :
       json::Object{{"s", "2"}, {"p", "other"}, {"extra", 1}, {"a", 1}}) {
    Controller alice("alice");
    alice.Interact({}, Setting(field.c_str(), value));
    EXPECT_TRUE(Fails(LogOf(alice), Code::kInvalid)) << field;
  }
  const Controller victim("victim");
  EXPECT_TRUE(Fails(LogOf(Controller("thief", {}, Setting("i", victim.aid()))), Code::kInvalid,
                    "neither its SAID"));
  Controller ended("ended", {}, {.edit = [](json::Object& body) {
                     body.Set("n", json::Array());
                     body.Set("nt", "0");
                   }});
  EXPECT_TRUE(IsOk(LogOf(ended)));
  ended.Interact();
  EXPECT_TRUE(Fails(LogOf(ended), Code::kInvalid, "ended"));
}

TEST(LogTest, TheWorkOnOneEventIsBounded) {
  Controller alice("alice");
  for (const int failing : {keri::kMostFailingSignatures, keri::kMostFailingSignatures + 1}) {
    std::vector<cesr::Message> messages = Must(cesr::ParseStream(alice.log()));
    auto& signatures = messages[0].attached.signatures;
    signatures.insert(signatures.begin(), failing, {.bytes = std::string(64, 'x')});
    keri::Archive archive;
    Must(archive.Add(std::move(messages)));
    EXPECT_EQ(archive.LogOf(alice.aid()).ok(), failing == keri::kMostFailingSignatures);
  }
  alice.Interact({std::string(keri::kLargestSignedMessage, 'x')});
  EXPECT_TRUE(Fails(LogOf(alice), Code::kLimitExceeded));
}

TEST(LogTest, HeedsTraits) {
  Controller strict("strict", {.traits = {"EO"}});
  strict.Interact();
  EXPECT_TRUE(Fails(LogOf(strict), Code::kInvalid, "EO"));
  Controller alone("alone", {.traits = {"DND"}});
  EXPECT_TRUE(Fails(LogOf(Controller("clerk", {.delegator = &alone})), Code::kInvalid, "DND"));
}

TEST(LogTest, EachDelegatedEventNeedsApproval) {
  Controller board("board");
  Controller chief("chief", {.delegator = &board});
  Controller clerk("clerk", {.delegator = &chief});
  clerk.Rotate();
  EXPECT_THAT(Must(LogOf(clerk)).delegators, testing::ElementsAre(chief.aid(), board.aid()));
  EXPECT_TRUE(
      Fails(LogIn(chief.events() + clerk.events(), clerk), Code::kUnavailable, board.aid()));

  Controller escaping = clerk;
  escaping.Rotate(Setting("t", "rot"));
  EXPECT_TRUE(Fails(LogOf(escaping), Code::kInvalid, "drt"));
  clerk.Rotate({.is_approved = false});
  EXPECT_TRUE(Fails(LogOf(clerk), Code::kInvalid, "event 2"));
  EXPECT_TRUE(Fails(LogOf(Controller("poser", {.delegator = &board}, {.is_approved = false})),
                    Code::kInvalid, "not approved"));
}

TEST(LogTest, DelegationHasALimit) {
  std::list<Controller> chain = {Controller("top")};
  while (chain.size() <= keri::kMostDelegators) {
    chain.emplace_back(std::to_string(chain.size()), Controller::Setup{.delegator = &chain.back()});
  }
  EXPECT_TRUE(IsOk(LogOf(chain.back())));
  EXPECT_TRUE(Fails(LogOf(Controller("last", {.delegator = &chain.back()})), Code::kLimitExceeded));
}

TEST(LogTest, ARotationRecoversFromInteractionsAndAllElseIsDuplicity) {
  Controller owner("owner");
  Controller thief = owner;
  Controller twin = owner;
  const Issued forged = thief.Issue("a schema", {});
  twin.Interact();
  EXPECT_TRUE(Fails(LogIn(thief.log() + twin.log(), owner), Code::kInvalid, "duplicity"));

  owner.Rotate();
  const auto prove = [&](const std::string& logs) {
    std::vector<cesr::Message> messages = Must(cesr::ParseStream(logs + forged.stream));
    const acdc::Credential credential = Must(acdc::ReadCredential(messages.back()));
    keri::Archive archive;
    Must(archive.Add(std::move(messages)));
    return acdc::Prove(credential, archive);
  };
  EXPECT_TRUE(IsOk(prove(thief.log())));
  EXPECT_EQ(Must(LogIn(thief.log() + owner.log(), owner)).events.size(), 2U);
  EXPECT_TRUE(Fails(prove(thief.log() + owner.log()), Code::kBadSignature, "not anchored"));
  thief.Rotate();
  EXPECT_FALSE(LogIn(thief.log() + owner.log(), owner).ok());
}

}  // namespace
}  // namespace vtr::test
