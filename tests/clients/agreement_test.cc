#include <set>

#include "lib/json/parse.h"
#include "tests/clients/answers.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using ledger::Role;
using At = std::optional<ledger::Height>;

// The demo's cast, and what it lacks: a second registry, and the rarer verdicts and permissions.
class AgreementTest : public CastTest {
 protected:
  AgreementTest() {
    Actor& partial = Add("partial");
    partial.Present("second", partial.Issue(test_ecs_.service, partial,
                                            {.claims = sandbox::ServiceClaims("partial")}));
    Add("on-test", {.ecs = &test_ecs_});
    Add("unresolvable").Deactivate();
    network_.Permit(fee_schema_, Add("expired"), {.effective_until = network_.Day(-2)});
    network_.Permit(fee_schema_, Add("revoked")).Revoke(network_.Day(-2));
    network_.Permit(test_ecs_.service, Add("free-verifier"), {.role = Role::kVerifier});
    for (const sandbox::CastMember& member : cast_) dids_.push_back(member.did);
  }

  Actor& Add(const std::string& name, const sandbox::ServiceOptions& options = {}) {
    Actor& actor = network_.AddService(name, options);
    dids_.push_back(actor.did());
    return actor;
  }

  // So that the past differs from the present.
  void MoveOn() {
    Add("newcomer");
    issuer_.WithdrawOrganization();
    network_.Touch(issuer_);
    verifier_grant_.Revoke(Now());
    resolver_.Advance();
  }

  std::vector<Question> QuestionsAt(At at) const;
  std::vector<ListQuestion> ListQuestionsAt(At at) const;

  void ExpectAgreement(Apis& apis, const Question& question) {
    SCOPED_TRACE(testing::PrintToString(
        std::tuple(static_cast<int>(question.topic), question.arguments, question.at)));
    const Answer rest = apis.AskRest(question);
    EXPECT_EQ(apis.AskGraphql(question), rest);
    EXPECT_EQ(apis.AskGrpc(question), rest);
    Note(question.topic, rest);
  }

  void ExpectAgreement(Apis& apis, const ListQuestion& question) {
    SCOPED_TRACE(testing::PrintToString(
        std::tuple(static_cast<int>(question.listing), question.graphql_arguments, question.at)));
    const Answer graphql = apis.AskGraphql(question);
    EXPECT_EQ(apis.AskGrpc(question), graphql);
    EXPECT_TRUE(graphql.contains("item 001") || graphql.contains("refused"));
    if (graphql.contains("refused")) list_refusals_.insert(graphql.at("refused"));
  }

  void Note(Topic topic, const Answer& answer) {
    for (const auto& [name, values] : answer) {
      for (const std::string_view value : Split(values, '|')) {
        seen_[topic].insert(fmt::format("{}: {}", name, value));
      }
    }
  }

  void ExpectSeen(Topic topic, const std::vector<std::string>& outcomes) {
    for (const std::string& outcome : outcomes) {
      const auto shows = [&](const std::string& seen) {
        return seen.find(outcome) != std::string::npos;
      };
      EXPECT_TRUE(std::ranges::any_of(seen_[topic], shows))
          << "no answer on topic " << static_cast<int>(topic) << " had " << outcome;
    }
  }

  std::vector<std::string> dids_ = {"did:web:unknown.example", "not a DID"};
  const sandbox::Ecs& test_ecs_ = network_.AddEcs(
      "test-ecs", {.ledger = &network_.AddRegistry("vna-test-1", /*production=*/false)});
  const sandbox::Schema fee_schema_ =
      network_.AddSchema(network_.AddEcosystem("tolls", {.aka = "https://tolls.example"}),
                         sandbox::SchemaOf("TollCredential", "A toll that was paid."),
                         {.root = {.issuance_fees = 3, .verification_fees = 5}});
  Actor& issuer_ = Add("issuer");
  const Actor& verifier_ = Add("verifier");
  const sandbox::Grant issuer_grant_ =
      network_.Permit(fee_schema_, issuer_, {.verification_fees = 2, .issuance_fee_discount = 0.5});
  const sandbox::Grant verifier_grant_ =
      network_.Permit(fee_schema_, verifier_, {.role = Role::kVerifier});
  const std::string issuance_ = network_.AddSession(issuer_grant_);
  const std::string verification_ = network_.AddSession(verifier_grant_, issuer_grant_);

  std::map<Topic, std::set<std::string>> seen_;
  std::set<std::string> list_refusals_;
};

std::vector<Question> AgreementTest::QuestionsAt(At at) const {
  std::vector<Question> questions;
  const auto ask_both_roles = [&](const Query& arguments) {
    questions.push_back({Topic::kIssuer, arguments, at});
    questions.push_back({Topic::kVerifier, arguments, at});
  };
  const auto ask_participation = [&](const std::string& did, const std::string& ecosystem) {
    questions.push_back({Topic::kParticipation, {{"did", did}, {"ecosystemDid", ecosystem}}, at});
  };
  for (const std::string& did : dids_) {
    questions.push_back({Topic::kTrust, {{"did", did}}, at});
    ask_both_roles({{"did", did}, {"vtjscId", fee_schema_.vtjsc_id}});
    ask_both_roles({{"did", did}, {"vtjscId", test_ecs_.service.uri}});
    ask_participation(did, network_.ecs().ecosystem.did());
  }
  for (const std::string& did : {issuer_.did(), verifier_.did()}) {
    for (const std::string& session : {issuance_, verification_, std::string("unknown")}) {
      ask_both_roles({{"did", did}, {"vtjscId", fee_schema_.uri}, {"sessionId", session}});
    }
    ask_both_roles({{"did", did}, {"vtjscId", "https://unknown.example/vtjsc.json"}});
    ask_participation(did, fee_schema_.ecosystem.did());
    ask_participation(did, "did:web:unknown.example");
  }
  ask_participation(network_.actor("on-test").did(), test_ecs_.ecosystem.did());
  return questions;
}

std::vector<ListQuestion> AgreementTest::ListQuestionsAt(At at) const {
  std::vector<ListQuestion> questions;
  const auto ask = [&](Listing listing, std::string graphql, std::string_view grpc) {
    questions.push_back({listing, std::move(graphql), Must(json::Parse(grpc)).object(), at});
  };
  for (const Listing listing :
       {Listing::kServices, Listing::kEcosystems, Listing::kCredentials, Listing::kParticipants}) {
    ask(listing, "", "{}");
    ask(listing, R"(filter: {trustRegistryId: "vpr:verana:vna-test-1/1"})",
        R"({"filter": {"trust_registry_id": "vpr:verana:vna-test-1/1"}})");
    ask(listing, R"(filter: {trustRegistryId: "?"})", R"({"filter": {"trust_registry_id": "?"}})");
  }
  ask(Listing::kServices, "filter: {trustStatus: [UNTRUSTED, PARTIAL]}",
      R"({"filter": {"trust_statuses": ["TRUST_STATUS_UNTRUSTED", "TRUST_STATUS_PARTIAL"]}})");
  ask(Listing::kServices, "orderBy: {field: NAME, direction: DESC}",
      R"({"order": {"field": "FIELD_NAME", "descending": true}})");
  ask(Listing::kServices,
      R"(filter: {location: {country: "France"},
                  credentials: [{claims: [{path: "stars", gte: 4}]}]})",
      R"({"filter": {"location": {"country": "France"},
                     "credentials": [{"claims": [{"path": "stars", "gte": 4}]}]}})");
  ask(Listing::kEcosystems, "orderBy: {field: PARTICIPANTS, direction: DESC}",
      R"({"order": {"field": "FIELD_PARTICIPANTS", "descending": true}})");
  ask(Listing::kCredentials, "filter: {ecsType: PERSONA}",
      R"({"filter": {"ecs_type": "ECS_TYPE_PERSONA"}})");
  ask(Listing::kParticipants, "filter: {role: ISSUER, state: REVOKED}",
      R"({"filter": {"role": "ROLE_ISSUER", "state": "PERMISSION_STATE_REVOKED"}})");
  for (const char* text : {"hotel", "baby sho", "bogota", "service"}) {
    ask(Listing::kSearch, fmt::format(R"(text: "{}")", text),
        fmt::format(R"({{"text": "{}"}})", text));
  }
  return questions;
}

TEST_F(AgreementTest, RestGraphqlAndGrpcGiveTheSameAnswers) {
  resolver_.Start();
  const ledger::Height past = resolver_.Advance();
  MoveOn();
  Apis apis(resolver_);

  for (const At at : {At(), At(past)}) {
    for (const Question& question : QuestionsAt(at)) ExpectAgreement(apis, question);
    for (const ListQuestion& question : ListQuestionsAt(at)) ExpectAgreement(apis, question);
  }
  const ledger::Height future = past + 1000;
  for (const Question& question : QuestionsAt(future)) {
    if (question.arguments.at("did") == issuer_.did()) ExpectAgreement(apis, question);
  }
  ExpectAgreement(apis, ListQuestion{.listing = Listing::kServices, .at = future});

  // Agreement would prove little if the fixtures missed an outcome.
  for (const Topic topic :
       {Topic::kTrust, Topic::kIssuer, Topic::kVerifier, Topic::kParticipation}) {
    ExpectSeen(topic, {"refused: invalid", "refused: not found", "refused: ahead",
                       fmt::format("block: {}", past), fmt::format("block: {}", past + 1)});
  }
  ExpectSeen(Topic::kTrust,
             {"status: TRUSTED", "status: PARTIAL", "status: UNTRUSTED", "production: true",
              "production: false", "reason: DID_UNRESOLVABLE", "reason: NO_SERVICE_CREDENTIAL",
              "reason: NO_OPERATOR_CREDENTIAL", "failures: SIGNATURE_INVALID", "failures: EXPIRED",
              "failures: REVOKED", "failures: ISSUER_NOT_AUTHORIZED", "kinds: PERSONA"});
  for (const Topic topic : {Topic::kIssuer, Topic::kVerifier}) {
    ExpectSeen(topic, {"authorized: true", "authorized: false", "payment: due", "fees: false",
                       "permState=REVOKED"});
  }
  ExpectSeen(Topic::kIssuer, {"session: " + issuance_, "total: 1.5tu", "permState=EXPIRED"});
  ExpectSeen(Topic::kVerifier, {"session: " + verification_, "total: 7tu"});
  ExpectSeen(Topic::kParticipation, {"participant: true", "participant: false", "roles: HOLDER"});
  EXPECT_THAT(list_refusals_, testing::ElementsAre("ahead", "invalid"));

  const Query of_issuer = {{"did", issuer_.did()}};
  EXPECT_EQ(apis.AskRest({Topic::kTrust, of_issuer, past})["status"], "TRUSTED");
  EXPECT_EQ(apis.AskRest({Topic::kTrust, of_issuer})["status"], "UNTRUSTED");
}

}  // namespace
}  // namespace vtr::test
