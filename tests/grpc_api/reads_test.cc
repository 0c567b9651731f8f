#include <gmock/gmock.h>

#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

using json::Array;
using json::Object;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view kStranger = "did:web:stranger.example";

json::Value Nested(int depth) {
  return depth == 0 ? json::Value("bottom") : Object{{"in", Nested(depth - 1)}};
}

// A guild licenses two hotels through a school, for a fee. A third service has no operator.
class GrpcReadsTest : public SystemTest {
 protected:
  GrpcReadsTest() {
    License(alpine_, {{"stars", 4}, {"motto", std::string("a\0b", 3)}, {"deep", Nested(40)}});
    License(baltic_, {{"stars", 2}});
    network_.Touch(alpine_);
  }

  void License(Actor& hotel, const Object& claims) {
    hotel.Present("licence", school_.Issue(licence_, hotel,
                                           {.claims = claims, .suite = sandbox::Suite::kJose}));
  }

  std::vector<std::string> ServicesWith(const Object& filter) {
    return Pluck(grpc_.Ask("ListServices", {{"filter", filter}})["services"], "did");
  }

  std::string CodeOf(std::string_view method, const Object& request) {
    return grpc_.Try(method, request).code;
  }

  sandbox::Ecosystem guild_ = network_.AddEcosystem("guild", {.aka = "urn:Innkeepers"});
  sandbox::Schema licence_ =
      network_.AddSchema(guild_, sandbox::SchemaOf("LicenceCredential", "For innkeepers"),
                         {.root = {.issuance_fees = 10}});
  Actor& school_ = network_.AddService("school");
  Actor& alpine_ =
      network_.AddService("alpine", {.operator_credential = {.claims = {{"countryCode", "CH"}}}});
  Actor& baltic_ = network_.AddService("baltic");
  Actor& orphan_ = network_.AddService("orphan", {.operator_kind = sandbox::Operator::kNone});
  sandbox::Grant issuer_ = network_.Permit(licence_, school_);
  sandbox::Grant verifier_ = network_.Permit(licence_, baltic_, {.role = ledger::Role::kVerifier});
  GrpcClient grpc_{resolver_.grpc_port()};
};

TEST_F(GrpcReadsTest, ResolvesOneDidOrMany) {
  baltic_.Present("old", school_.Issue(licence_, baltic_, {.expires = network_.Day(-1)}));
  resolver_.Start();
  const ledger::Height before = network_.ledger().height();

  const json::Value full = grpc_.Ask("Resolve", {{"did", alpine_.did()}});
  EXPECT_EQ(full["block_height"], before);
  EXPECT_EQ(full["verdict"]["trust_status"], "TRUST_STATUS_TRUSTED");
  EXPECT_EQ(full["verdict"]["expires_at"], resolver_.Resolve(alpine_.did())["expiresAt"]);
  const json::Value& credentials = full["evidence"]["credentials"];
  ASSERT_THAT(Pluck(credentials, "ecs_type"),
              ElementsAre("ECS_TYPE_SERVICE", "ECS_TYPE_ORGANIZATION", "ECS_TYPE_UNSPECIFIED"));
  const json::Value& licence = credentials.array()[2];
  EXPECT_EQ(licence["schema"]["ecosystem_did"], guild_.did());
  EXPECT_THAT(Pluck(licence["permission_chain"], "operator_name"), ElementsAre("school Ltd", ""));
  EXPECT_EQ(licence["claims"]["motto"], std::string("a\0b", 3));
  const json::Value* deep = &licence["claims"]["deep"];
  for (int level = 1; level < 24; ++level) deep = &(*deep)["in"];
  EXPECT_EQ(Json(deep->string()), Nested(17));
  EXPECT_EQ(grpc_.Ask("Resolve", {{"did", alpine_.did()}}), full) << "from the cache";

  const json::Value failed =
      grpc_.Ask("Resolve", {{"did", baltic_.did()}})["evidence"]["failed_credentials"];
  EXPECT_THAT(Pluck(failed, "error_code"), ElementsAre("ERROR_CODE_EXPIRED"));

  const json::Value batch = grpc_.Ask(
      "BatchResolve", {{"dids", Array{orphan_.did(), kStranger, "nonsense", alpine_.did()}},
                       {"detail", "DETAIL_SUMMARY"}});
  const Array& results = batch["results"].array();
  ASSERT_EQ(results.size(), 4);
  EXPECT_EQ(results[0]["resolution"]["verdict"]["reason"], "REASON_NO_OPERATOR_CREDENTIAL");
  EXPECT_EQ(results[1]["error"]["code"], 5);
  EXPECT_EQ(results[2]["error"]["code"], 3);
  EXPECT_EQ(results[3]["resolution"]["verdict"], full["verdict"]);
  EXPECT_TRUE(results[3]["resolution"]["evidence"].is_null());

  const std::string earlier = vtr::FormatTime(Now());
  alpine_.WithdrawOrganization();
  network_.Touch(alpine_);
  resolver_.Advance();
  const auto status_at = [&](const Object& at) {
    return grpc_.Ask("Resolve", {{"did", alpine_.did()}, {"at", at}})["verdict"]["trust_status"];
  };
  EXPECT_EQ(status_at({}), "TRUST_STATUS_UNTRUSTED");
  EXPECT_EQ(status_at({{"block_height", before}}), "TRUST_STATUS_TRUSTED");
  EXPECT_EQ(status_at({{"time", earlier}}), "TRUST_STATUS_TRUSTED");
}

TEST_F(GrpcReadsTest, AnswersTheQuestionsAboutPermissions) {
  const std::string session = network_.AddSession(issuer_);
  resolver_.Start();
  const auto ask = [&](std::string_view method, const Actor& actor, Object request = {}) {
    request.Append("did", actor.did());
    request.Append("vtjsc_id", licence_.vtjsc_id);
    return grpc_.Ask(method, request)["authorization"];
  };

  const json::Value unpaid = ask("CheckIssuerAuthorization", school_);
  EXPECT_EQ(unpaid["outcome"], "OUTCOME_PAYMENT_REQUIRED");
  EXPECT_EQ(unpaid["authorized"], false);
  EXPECT_EQ(unpaid["fees"]["total"], "10tu");
  EXPECT_THAT(Pluck(unpaid["fees"]["beneficiaries"], "role"), ElementsAre("ROLE_ECOSYSTEM"));
  const json::Value paid = ask("CheckIssuerAuthorization", school_, {{"session_id", session}});
  EXPECT_EQ(paid["authorized"], true);
  EXPECT_EQ(paid["session"]["issuer_permission_id"], std::to_string(issuer_.id));
  EXPECT_THAT(Pluck(paid["permission_chain"], "did"), ElementsAre(school_.did(), guild_.did()));

  EXPECT_EQ(ask("CheckVerifierAuthorization", baltic_)["outcome"], "OUTCOME_AUTHORIZED");
  EXPECT_EQ(ask("CheckVerifierAuthorization", school_)["outcome"], "OUTCOME_NO_PERMISSION");
  const Object long_ago = {{"at", Object{{"time", "2001-01-01T00:00:00Z"}}}};
  EXPECT_THAT(ask("CheckVerifierAuthorization", baltic_, long_ago)["reason"].string(),
              HasSubstr("FUTURE"));

  const auto participation = [&](const Actor& actor) {
    return grpc_.Ask("CheckEcosystemParticipation",
                     {{"did", actor.did()}, {"ecosystem_did", guild_.did()}});
  };
  EXPECT_THAT(Pluck(participation(school_)["holdings"], "vtjsc_id"),
              ElementsAre(licence_.vtjsc_id));
  EXPECT_EQ(participation(school_)["is_participant"], true);
  EXPECT_EQ(participation(alpine_)["is_participant"], false);

  const json::Value usage = grpc_.Ask("GetDidUsage", {{"did", school_.did()}});
  EXPECT_EQ(usage["roles"], Json(R"(["ROLE_SERVICE", "ROLE_ISSUER"])"));
  EXPECT_EQ(usage["service"]["name"], "school service");
  EXPECT_EQ(usage["permission_count"], 2);
  EXPECT_EQ(usage["issued_credential_count"], 3);
  EXPECT_THAT(Pluck(grpc_.Ask("GetDidUsage", {{"did", guild_.did()}})["ecosystems"], "name"),
              ElementsAre("urn:Innkeepers"));
  EXPECT_THAT(grpc_.Ask("GetDidUsage", {{"did", kStranger}})["roles"].array(), IsEmpty());
}

TEST_F(GrpcReadsTest, FiltersAndSearches) {
  resolver_.Start();
  const auto claim = [](const Object& test) -> Object {
    return {{"credentials", Array{Object{{"claims", Array{test}}}}}};
  };
  const auto only = [](const Actor& actor) { return ElementsAre(actor.did()); };
  EXPECT_THAT(ServicesWith({{"location", Object{{"country", "Switzerland"}}}}), only(alpine_));
  EXPECT_THAT(ServicesWith({{"role", "ROLE_VERIFIER"}}), only(baltic_));
  EXPECT_THAT(ServicesWith({{"text", "BALT"}}), only(baltic_));
  EXPECT_THAT(ServicesWith({{"production", false}}), IsEmpty());
  EXPECT_THAT(ServicesWith({{"trust_statuses", Array{"TRUST_STATUS_UNTRUSTED"}}}),
              Contains(orphan_.did()));
  EXPECT_THAT(ServicesWith(claim({{"path", "stars"}, {"gte", 3}})), only(alpine_));
  EXPECT_THAT(ServicesWith(claim({{"path", "stars"}, {"any_of", Array{1, 2}}})), only(baltic_));
  EXPECT_THAT(ServicesWith(claim({{"path", "motto"}, {"equals", std::string("a\0b", 3)}})),
              only(alpine_));
  EXPECT_THAT(ServicesWith({{"service_type", std::string("a\0b", 3)}}), IsEmpty());

  const json::Value swiss = grpc_.Ask(
      "ListServices", {{"filter", Object{{"did", alpine_.did()}}}, {"include_facets", true}});
  EXPECT_EQ(swiss["services"].array().at(0)["operated_by"]["location"]["country"], "CH");
  EXPECT_THAT(Pluck(swiss["facets"]["countries"], "value"), ElementsAre("CH"));
  EXPECT_THAT(Pluck(swiss["facets"]["schemas"], "label"), Contains("LicenceCredential"));

  const Object of_licence = {{"schema_id", std::to_string(licence_.id)}};
  EXPECT_THAT(
      Pluck(grpc_.Ask("ListCredentials", {{"filter", of_licence}})["credentials"], "subject_did"),
      ElementsAre(alpine_.did(), baltic_.did()));
  const Object issuers =
      sandbox::With(of_licence, {{"role", "ROLE_ISSUER"}, {"state", "PERMISSION_STATE_ACTIVE"}});
  EXPECT_THAT(
      Pluck(grpc_.Ask("ListParticipants", {{"filter", issuers}})["participants"], "service_name"),
      ElementsAre("school service"));

  const json::Value ecosystems =
      grpc_.Ask("ListEcosystems", {{"order", Object{{"descending", true}}}})["ecosystems"];
  ASSERT_THAT(Pluck(ecosystems, "did"), ElementsAre(guild_.did(), network_.ecs().ecosystem.did()));
  const json::Value& guild = ecosystems.array()[0];
  EXPECT_EQ(guild["totals"]["permissions"], 3);
  EXPECT_EQ(guild["governance_framework"]["documents"].array().at(0)["digest_matches"], true);

  const auto best = [&](std::string_view text) {
    return grpc_.Ask("Search", {{"text", text}})["hits"].array().at(0);
  };
  EXPECT_EQ(best("alpine")["service"]["did"], alpine_.did());
  EXPECT_EQ(best("innkeepers")["ecosystem"]["did"], guild_.did());
  EXPECT_EQ(best("for innkeepers")["schema"]["json_schema"]["title"], "LicenceCredential");
  const json::Value counted = grpc_.Ask("Search", {{"text", "alpine"},
                                                   {"page", Object{{"include_total_count", true}}},
                                                   {"include_facets", true}});
  EXPECT_EQ(counted["page"]["total_count"], 1);
  EXPECT_THAT(Pluck(counted["facets"]["countries"], "value"), ElementsAre("CH"));
}

TEST_F(GrpcReadsTest, APageSequenceStaysOnItsSnapshot) {
  resolver_.Start();
  const ledger::Height began = network_.ledger().height();
  const Object by_name = {{"field", "FIELD_NAME"}, {"descending", true}};
  const auto all = Pluck(grpc_.Ask("ListServices", {{"order", by_name}})["services"], "name");
  ASSERT_GT(all.size(), 4);
  EXPECT_TRUE(std::ranges::is_sorted(all, std::greater()));

  std::vector<std::string> paged;
  std::string token;
  do {
    const Object page = {{"size", 2}, {"token", token}, {"include_total_count", true}};
    const json::Value reply = grpc_.Ask("ListServices", {{"order", by_name}, {"page", page}});
    EXPECT_EQ(reply["block_height"], began);
    EXPECT_EQ(reply["page"]["total_count"], all.size());
    std::ranges::copy(Pluck(reply["services"], "name"), std::back_inserter(paged));
    token = reply["page"]["next_token"].string();
    network_.AddService(fmt::format("aardvark{}", paged.size()));
    resolver_.Advance();
  } while (!token.empty());
  EXPECT_EQ(paged, all);

  EXPECT_GT(ServicesWith({}).size(), all.size());
  EXPECT_EQ(grpc_.Ask("ListServices", {{"as_of_block_height", began}})["services"].array().size(),
            all.size());
}

TEST_F(GrpcReadsTest, RefusalsHaveCanonicalCodes) {
  License(baltic_, {{"bulk", std::string(100'000, 'x')}});
  resolver_.Start();
  const std::string& did = alpine_.did();
  const auto at = [&](const Object& moment) -> Object { return {{"did", did}, {"at", moment}}; };
  const auto claim = [](const Object& test) -> Object {
    return {{"filter", Object{{"claims", Array{sandbox::With(test, {{"path", "stars"}})}}}}};
  };

  const std::pair<std::string_view, Object> invalid[] = {
      {"Resolve", {}},
      {"Resolve", {{"did", "ünsinn"}}},
      {"Resolve", {{"did", did}, {"detail", 9}}},
      {"Resolve", {{"did", did}, {"min_block_height", -1}}},
      {"Resolve", at({{"block_height", -1}})},
      {"Resolve", at({{"time", Object{{"nanos", -1}}}})},
      {"BatchResolve", {{"dids", Array(501, did)}}},
      {"GetDidUsage", {}},
      {"ListServices", {{"page", Object{{"size", 501}}}}},
      {"ListServices", {{"page", Object{{"token", "nonsense"}}}}},
      {"ListServices", {{"order", Object{{"field", 9}}}}},
      {"ListServices", {{"filter", Object{{"trust_statuses", Array{0}}}}}},
      {"ListEcosystems", {{"filter", Object{{"trust_registry_id", "seven"}}}}},
      {"ListParticipants", {{"filter", Object{{"state", 99}}}}},
      {"ListCredentials", claim({{"gte", "NaN"}})},
      {"ListCredentials", claim({{"lte", "Infinity"}})},
      {"WatchVerdicts", {{"cursor", "nonsense"}}},
      {"WatchVerdicts", {{"dids", Array{"nonsense"}}}}};
  for (const auto& [method, request] : invalid) {
    EXPECT_EQ(CodeOf(method, request), "INVALID_ARGUMENT") << method << json::Write(request);
  }

  EXPECT_EQ(CodeOf("Resolve", {{"did", kStranger}}), "NOT_FOUND");
  EXPECT_EQ(CodeOf("CheckIssuerAuthorization", {{"did", did}, {"vtjsc_id", "https://no.example"}}),
            "NOT_FOUND");
  EXPECT_EQ(CodeOf("CheckEcosystemParticipation", {{"did", did}, {"ecosystem_did", kStranger}}),
            "NOT_FOUND");
  EXPECT_EQ(CodeOf("Resolve", at({{"block_height", 1'000'000}})), "OUT_OF_RANGE");
  EXPECT_EQ(CodeOf("Resolve", at({{"block_height", 0}})), "FAILED_PRECONDITION");
  EXPECT_EQ(CodeOf("Search", {{"text", std::string(1 << 20, 'x')}}), "RESOURCE_EXHAUSTED");
  const GrpcReply huge = grpc_.Try("BatchResolve", {{"dids", Array(500, baltic_.did())}});
  EXPECT_EQ(huge.code, "RESOURCE_EXHAUSTED");
  EXPECT_THAT(huge.details, HasSubstr("ask for fewer"));
}

}  // namespace
}  // namespace vtr::test
