#include <gmock/gmock.h>

#include "lib/base/encoding.h"
#include "tests/harness/system_test.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

using ledger::Role;
using testing::ElementsAre;

// A guild whose schema charges fees at every level.
class QuestionsTest : public SystemTest {
 protected:
  Reply Ask(const std::string& role, const Actor& actor, Query query = {}) {
    query.insert({{"did", actor.did()}, {"vtjscId", licence_.vtjsc_id}});
    return resolver_.Get("/v1/trust/" + role + "-authorization", query);
  }

  Reply Trqp(const Actor& entity, const std::string& action, const json::Object& changes = {}) {
    json::Value body = json::Object{{"authority_id", guild_.did()},
                                    {"entity_id", entity.did()},
                                    {"action", action},
                                    {"resource", licence_.uri}};
    for (const json::Member& change : changes) body.Set(change.key, change.value);
    return resolver_.Post("/trqp/v2/authorization", body);
  }

  json::Object At(int day) {
    return {{"context", json::Object{{"time", FormatSeconds(network_.Day(day))}}}};
  }

  sandbox::Ecosystem guild_ = network_.AddEcosystem("guild");
  sandbox::Schema licence_ = network_.AddSchema(
      guild_, Json(R"({"title": "LicenceCredential"})"),
      {.issuer_mode = "GRANTOR_VALIDATION", .root = {.issuance_fees = 10, .verification_fees = 3}});
  Actor& auditor_ = network_.AddActor("auditor");
  Actor& school_ = network_.AddActor("school");
  Actor& employer_ = network_.AddActor("employer");
  sandbox::Grant grantor_ =
      network_.Permit(licence_, auditor_,
                      {.role = Role::kIssuerGrantor, .issuance_fees = 5, .verification_fees = 1});
  sandbox::Grant issuer_ =
      network_.Permit(licence_, school_,
                      {.validator_id = grantor_.id, .issuance_fees = 99, .verification_fees = 2});
  sandbox::Grant verifier_ = network_.Permit(
      licence_, employer_, {.role = Role::kVerifier, .effective_until = network_.Day(10)});
};

TEST_F(QuestionsTest, FeesFollowTheLedger) {
  const std::string verification = network_.AddSession(verifier_, issuer_);
  resolver_.Start();
  const auto shares = [&](const Reply& reply, const char* name) {
    return Pluck(reply.body["fees"]["beneficiaries"], name);
  };
  EXPECT_THAT(shares(Ask("issuer", school_), "issuanceFees"), ElementsAre("5tu", "10tu"));
  EXPECT_THAT(shares(Ask("verifier", employer_, {{"sessionId", verification}}), "verificationFees"),
              ElementsAre("2tu", "1tu", "3tu"));
  EXPECT_EQ(Ask("issuer", school_, {{"sessionId", verification}}).status, 402);

  grantor_.Revoke(network_.Day(-1));
  issuer_.Edit([](ledger::Permission& row) { row.issuance_fee_discount = 0.25; });
  const ledger::Height discounted = resolver_.Advance();
  EXPECT_THAT(shares(Ask("issuer", school_), "issuanceFees"), ElementsAre("7.5tu"));
  EXPECT_EQ(Ask("issuer", school_).body["fees"]["totalNativeDenom"], "7500000uvna");

  network_.SlashAccount(*guild_.actor, network_.Day(-1));
  resolver_.Advance();
  EXPECT_EQ(Ask("issuer", school_).body["authorized"], true);
  EXPECT_EQ(Ask("issuer", school_, {{"at", std::to_string(discounted)}}).status, 402);

  network_.SlashAccount(school_, network_.Day(-1));
  resolver_.Advance();
  EXPECT_THAT(Ask("issuer", school_).body["reason"].string(), testing::HasSubstr("SLASHED"));
  EXPECT_EQ(Ask("issuer", school_, {{"at", FormatSeconds(network_.Day(-2))}}).status, 402);
}

TEST_F(QuestionsTest, TrqpAnswersByRoleAndTime) {
  resolver_.Start();
  const std::map<std::string, const Actor*> holders = {{"issue", &school_},
                                                       {"verify", &employer_},
                                                       {"grant_issue", &auditor_},
                                                       {"grant_verify", nullptr},
                                                       {"govern", guild_.actor}};
  for (const auto& [action, holder] : holders) {
    for (const Actor* entity : {&school_, &employer_, &auditor_, guild_.actor}) {
      EXPECT_EQ(Trqp(*entity, action).body["authorized"], entity == holder)
          << action << entity->name();
    }
  }
  EXPECT_EQ(Trqp(employer_, "verify", At(-400)).body["authorized"], false);
  EXPECT_EQ(Trqp(employer_, "verify", At(11)).body["authorized"], false);
  EXPECT_EQ(Trqp(school_, "issue", {{"resource", licence_.vtjsc_id}}).body["authorized"], true);
  EXPECT_EQ(Trqp(school_, "issue", {{"entity_id", "not a DID"}}).body["authorized"], false);
  EXPECT_EQ(Trqp(school_, "issue").body.Find("time_requested"), nullptr);

  json::Value answer = Trqp(employer_, "verify", At(-5)).body;
  EXPECT_TRUE(ParseTime(answer["time_evaluated"].string()) >= network_.now());
  answer.mutable_object().Erase("time_evaluated");
  EXPECT_EQ(answer, json::Value(json::Object{{"authority_id", guild_.did()},
                                             {"entity_id", employer_.did()},
                                             {"action", "verify"},
                                             {"resource", licence_.uri},
                                             {"authorized", true},
                                             {"time_requested", FormatSeconds(network_.Day(-5))}}));

  const std::vector<std::pair<json::Object, int>> refusals = {
      {{{"entity_id", nullptr}}, 400},
      {{{"resource", 7}}, 400},
      {{{"context", json::Object{{"time", "noon"}}}}, 400},
      {{{"action", "revoke"}}, 404},
      {{{"authority_id", school_.did()}}, 404},
      {{{"resource", network_.ecs().service.uri}}, 404}};
  for (const auto& [changes, status] : refusals) {
    const Reply reply = Trqp(school_, "issue", changes);
    EXPECT_EQ(reply.status, status) << json::Write(changes);
    EXPECT_EQ(reply.body["status"], status);
    EXPECT_EQ(reply.header("content-type"), "application/problem+json");
  }
}

TEST_F(QuestionsTest, ATrustRegistryIsNotADidsUntilThatDidSignsForIt) {
  Actor& bank = network_.AddService("bank");
  const sandbox::Schema claimed =
      network_.AddSchema(network_.AddEcosystem(bank), Json(R"({"title": "Account"})"),
                         {.vtjsc = {.issuer = &school_}});
  network_.Permit(claimed, school_);
  resolver_.Start();
  const Query question = {{"did", school_.did()}, {"ecosystemDid", bank.did()}};
  EXPECT_EQ(resolver_.Get("/v1/trust/ecosystem-participant", question).status, 404);

  const sandbox::Schema signed_for = network_.AddVtjsc(claimed);
  network_.Touch(bank);
  resolver_.Advance();
  EXPECT_THAT(Pluck(resolver_.Get("/v1/trust/ecosystem-participant", question).body["permissions"],
                    "vtjscId"),
              ElementsAre(signed_for.vtjsc_id));
}

TEST_F(QuestionsTest, AReadWaitsForTheHeightThatItAsksFor) {
  resolver_.Start();
  const ledger::Height next = network_.ledger().height() + 1;
  const json::Object body = {{"authority_id", guild_.did()},
                             {"entity_id", school_.did()},
                             {"action", "issue"},
                             {"resource", licence_.uri}};
  auto waiting =
      resolver_.StartPost("/trqp/v2/authorization?minBlockHeight=" + std::to_string(next), body);
  EXPECT_EQ(Trqp(school_, "issue").body["authorized"], true);

  issuer_.Revoke(network_.Day(-1));
  network_.Commit();
  EXPECT_EQ(Ask("issuer", school_, {{"minBlockHeight", std::to_string(next)}}).status, 200);
  EXPECT_EQ(waiting.get().body["authorized"], false);
  EXPECT_EQ(Ask("issuer", school_, {{"minBlockHeight", "soon"}}).status, 400);
}

TEST_F(QuestionsTest, AnInlineLogoIsServedAsAnInertImage) {
  const std::string svg = "<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>";
  const Actor& shop = network_.AddService(
      "shop",
      {.service = {.claims = {{"logo", "data:image/svg+xml;base64," + Base64Encode(svg)}}}});
  resolver_.Start();

  // The operator's presentation comes first in the DID document.
  const Reply logo = resolver_.Get("/v1/logo", {{"did", shop.did()}, {"credential", "1"}});
  EXPECT_EQ(logo.body, svg);
  EXPECT_EQ(logo.header("content-type"), "image/svg+xml");
  EXPECT_THAT(std::string(logo.header("content-security-policy")), testing::StartsWith("sandbox"));
  EXPECT_EQ(resolver_.Get("/v1/logo", {{"did", shop.did()}, {"credential", "2"}}).status, 404);
}

}  // namespace
}  // namespace vtr::test
