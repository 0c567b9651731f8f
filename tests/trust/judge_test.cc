// The rules on one credential, in the order in which they are reported.

#include "lib/credential/sign.h"
#include "lib/crypto/digest.h"
#include "lib/trust/subject.h"
#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

using enum ErrorCode;

const std::string kStandard = "https://www.w3.org/2018/credentials#";
const std::string kExamples = "https://www.w3.org/ns/credentials/examples#";

class JudgeTest : public testing::Test {
 protected:
  Outcome With(const ServiceOptions& options) {
    return network_.Evaluate(network_.AddService(fmt::format("s{}", ++serial_), options));
  }

  // These vary only the Organization credential of a service that is otherwise sound.
  Outcome WithCredential(const CredentialOptions& options) {
    return With({.operator_credential = options});
  }
  Outcome WithPresentation(const sandbox::PresentationOptions& options) {
    return With({.operator_presentation = options});
  }
  Outcome WithVtjsc(const sandbox::VtjscOptions& options) {
    const sandbox::Schema schema = network_.AddVtjsc(organization_, options);
    return With({.operator_schema = &schema});
  }
  Outcome WithPermission(const ledger::Permission& terms) {
    return With({.operator_issuer = &network_.AddRegistrar(fmt::format("r{}", ++serial_), terms)});
  }

  absl::Time Day(int days) const { return network_.Day(days); }

  Network network_;
  const sandbox::Schema& organization_ = network_.ecs().organization;
  Actor& registrar_ = network_.registrar();
  Actor& root_ = *organization_.ecosystem.actor;
  Actor& stranger_ = network_.AddActor("stranger");
  int serial_ = 0;
};

void Rename(Value& credential) { In(credential, "credentialSubject").Set("name", "Big Bank"); }
void NameAnUnknownSuite(Value& document) { In(document, "proof").Set("type", "RsaSignature2018"); }

// Moves a member to another key, which must have the same meaning to keep the signature.
void Respell(Value& object, const std::string& key, const std::string& new_key) {
  object = sandbox::With(object.object(), {{new_key, object[key]}, {key, nullptr}});
}

TEST_F(JudgeTest, EverySuitePassesAndNoticesAChange) {
  for (const Suite suite :
       {Suite::kEd25519Signature2018, Suite::kEd25519Signature2020, Suite::kEddsaRdfc,
        Suite::kEddsaJcs, Suite::kEcdsaRdfc, Suite::kEcdsaJcs, Suite::kJose, Suite::kJwt}) {
    SCOPED_TRACE(static_cast<int>(suite));
    EXPECT_THAT(With({.suite = suite}), IsFlawless());
    EXPECT_THAT(With({.suite = suite, .operator_credential = {.tamper = Rename}}),
                LosesItsOperator(kSignatureInvalid));
    EXPECT_THAT(With({.suite = suite, .operator_presentation = {.tamper = Setting("id", "urn:x")}}),
                LosesItsOperator(kSignatureInvalid));
  }
}

TEST_F(JudgeTest, EveryCurvePasses) {
  using enum crypto::Curve;
  for (const crypto::Curve curve : {kP256, kP384, kSecp256k1}) {
    EXPECT_THAT(WithCredential({.suite = Suite::kJose, .curve = curve}), IsFlawless());
  }
  EXPECT_THAT(WithCredential({.suite = Suite::kEcdsaRdfc, .curve = kP384}), IsFlawless());
}

TEST_F(JudgeTest, ABareJwtMayBeInAPresentationWithAnRdfProof) {
  EXPECT_THAT(With({.operator_credential = {.suite = Suite::kJwt},
                    .operator_presentation = {.suite = Suite::kEd25519Signature2020}}),
              IsFlawless());
}

TEST_F(JudgeTest, UnknownSuitesAreUnsupported) {
  EXPECT_THAT(WithCredential({.tamper = NameAnUnknownSuite}), LosesItsOperator(kUnsupportedFormat));
  EXPECT_THAT(WithPresentation({.tamper = NameAnUnknownSuite}),
              LosesItsOperator(kUnsupportedFormat));
}

TEST_F(JudgeTest, AMissingProofIsAnInvalidOne) {
  const auto unproved = Setting("proof", nullptr);
  EXPECT_THAT(WithCredential({.tamper = unproved}), LosesItsOperator(kSignatureInvalid));
  EXPECT_THAT(WithPresentation({.tamper = unproved}), LosesItsOperator(kSignatureInvalid));
}

TEST_F(JudgeTest, APresentationsProofMustCoverSomething) {
  EXPECT_THAT(WithPresentation({.tamper = [](Value& vp) { Respell(vp, "@context", "context"); }}),
              LosesItsOperator(kSignatureInvalid));
}

TEST_F(JudgeTest, OnlyTheHolderPresentsAndOnlyTheIssuerSigns) {
  EXPECT_THAT(WithPresentation({.signer = &stranger_}), LosesItsOperator(kKeyNotAuthorized));
  EXPECT_THAT(WithCredential({.signer = &stranger_}), LosesItsOperator(kKeyNotAuthorized));
  EXPECT_THAT(WithPresentation({.signer = &stranger_, .impersonate = true}),
              LosesItsOperator(kSignatureInvalid));
  EXPECT_THAT(WithCredential({.signer = &stranger_, .impersonate = true}),
              LosesItsOperator(kSignatureInvalid));
}

TEST_F(JudgeTest, AKeyMustBeListedForTheProofsPurpose) {
  EXPECT_THAT(WithPresentation({.purpose = "authentication"}), IsFlawless());
  EXPECT_THAT(WithPresentation({.purpose = "capabilityInvocation"}),
              LosesItsOperator(kKeyNotAuthorized));
  registrar_.EditDocument(Setting("assertionMethod", nullptr));
  EXPECT_THAT(With({}), LosesItsOperator(kKeyNotAuthorized));
}

TEST_F(JudgeTest, AnothersCredentialCannotBeBorrowed) {
  Actor& thief = network_.AddService("thief", {.operator_kind = Operator::kNone});
  thief.Present("organization", registrar_.Presented("organization"));
  EXPECT_THAT(network_.Evaluate(thief), LosesItsOperator(kSubjectMismatch));
}

TEST_F(JudgeTest, OnlyTheStartOfValidityHasGrace) {
  const absl::Time now = network_.now();
  EXPECT_THAT(WithCredential({.issued = now + absl::Minutes(5)}), IsFlawless());
  EXPECT_THAT(WithCredential({.issued = now + absl::Seconds(301)}), LosesItsOperator(kNotYetValid));
  EXPECT_THAT(WithCredential({.expires = now + absl::Seconds(1)}), IsFlawless());
  EXPECT_THAT(WithCredential({.expires = now}), LosesItsOperator(kExpired));
}

TEST_F(JudgeTest, APresentationCanExpire) {
  const auto expired = Setting("exp", absl::ToUnixSeconds(Day(-1)));
  EXPECT_THAT(WithPresentation({.suite = Suite::kJose, .edit = expired}),
              LosesItsOperator(kExpired));
}

TEST_F(JudgeTest, TheSchemaMustBeInAConfiguredRegistry) {
  const std::string& registry = network_.ledger().id();
  for (const std::string& ref : {std::string("vpr:verana:elsewhere/cs/v1/js/2"),
                                 registry + "/cs/v1/js/999", stranger_.Url("cs/v1/js/2")}) {
    EXPECT_THAT(WithVtjsc({.ref = ref}), LosesItsOperator(kRegistryUnknown)) << ref;
  }
  EXPECT_THAT(WithCredential({.edit = Setting("credentialSchema", nullptr)}),
              LosesItsOperator(kRegistryUnknown));
}

TEST_F(JudgeTest, AVtjscMayTakeSeveralForms) {
  Value schema = test::Json(organization_.text);
  schema.mutable_object().Erase("$id");
  const auto digest = crypto::Sri(crypto::HashAlgorithm::kSha256, json::Canonicalize(schema));
  EXPECT_THAT(WithVtjsc({.digest_sri = digest}), IsFlawless());
  EXPECT_THAT(WithVtjsc({.ref = fmt::format("{}:cs:{}", network_.ledger().id(), organization_.id)}),
              IsFlawless());
  EXPECT_THAT(WithVtjsc({.linked = false}), IsFlawless());
  EXPECT_THAT(WithVtjsc({.credential = {.suite = Suite::kJose}}), IsFlawless());
  EXPECT_THAT(WithVtjsc({.credential = {.suite = Suite::kEddsaRdfc}}), IsFlawless());
}

TEST_F(JudgeTest, WhateverIsWrongWithAVtjscHasOneCode) {
  sandbox::StatusList& list = network_.AddStatusList(root_);
  const sandbox::StatusSlot slot = list.NewSlot();
  list.Revoke(slot);
  const std::vector<sandbox::VtjscOptions> faults = {
      {.issuer = &stranger_},
      {.digest_sri = crypto::Sri(crypto::HashAlgorithm::kSha384, "another schema")},
      {.credential = {.claims = {{"jsonSchema", Object{{"$ref", network_.ecs().persona.uri}}}}}},
      {.credential = {.issued = Day(1)}},
      {.credential = {.expires = Day(-1)}},
      {.credential = {.status = slot}},
      {.credential = {.signer = &stranger_}},
      {.credential = {.edit = Setting("id", root_.Url("another.json"))}},
      {.linked = false, .credential = {.edit = Setting("type", "VerifiableCredential")}},
      {.credential = {.tamper = Setting("expirationDate", "2099-01-01T00:00:00Z")}},
      {.credential = {.tamper = NameAnUnknownSuite}},
  };
  for (const sandbox::VtjscOptions& fault : faults) {
    const Outcome outcome = WithVtjsc(fault);
    EXPECT_THAT(outcome, LosesItsOperator(kSchemaCredentialInvalid)) << &fault - faults.data();
    const std::string& url = outcome.credential(EcsType::kOrganization).vtjsc_id;
    EXPECT_EQ(network_.AssessOne(SchemaCredentialSubject(url)).finding.schema, std::nullopt);
  }
}

TEST_F(JudgeTest, AVtjscIsWhatItsUrlServesWhateverCopyIsLinked) {
  const std::string subject = SchemaCredentialSubject(organization_.vtjsc_id);
  EXPECT_EQ(network_.AssessOne(subject).finding.schema,
            (SchemaAddress{network_.ledger().id(), organization_.id}));
  EXPECT_THAT(network_.Evaluate(root_).assessment.credentials, SizeIs(2));
  EXPECT_THAT(network_.Evaluate(root_).finding.cited_vtjscs, SizeIs(4));

  network_.web().Put(organization_.vtjsc_id, "<html>");
  EXPECT_THAT(With({}), LosesItsOperator(kSchemaCredentialInvalid));
  network_.web().Remove(organization_.vtjsc_id);
  EXPECT_THAT(With({}), LosesItsOperator(kUnavailable));
}

TEST_F(JudgeTest, ThePermissionMustHaveBeenInForceAtIssuance) {
  for (const ledger::Permission& terms : {ledger::Permission{.role = ledger::Role::kVerifier},
                                          {.effective_from = Day(-29)},
                                          {.effective_until = Day(-30)},
                                          {.revoked = Day(-30)},
                                          {.slashed = Day(-31)}}) {
    EXPECT_THAT(WithPermission(terms), LosesItsOperator(kIssuerNotAuthorized));
  }
  EXPECT_THAT(With({.operator_issuer = &stranger_}), LosesItsOperator(kIssuerNotAuthorized));
  const Outcome lapsed = WithPermission({.effective_from = Day(-30), .effective_until = Day(-29)});
  EXPECT_THAT(lapsed, IsFlawless());
  EXPECT_THAT(lapsed.assessment.warnings, IsEmpty());
}

TEST_F(JudgeTest, APermissionOnAnotherRegistrysSchemaOfTheSameIdIsNone) {
  const auto& other = network_.AddEcs("other", {.ledger = &network_.AddRegistry("test", false)});
  ASSERT_EQ(other.organization.id, organization_.id);
  EXPECT_THAT(With({.operator_issuer = other.registrar}), LosesItsOperator(kIssuerNotAuthorized));
}

TEST_F(JudgeTest, APermissionWithdrawnSinceIsAWarningOrAFailure) {
  for (const ledger::Permission& terms :
       {ledger::Permission{.revoked = Day(-1)}, {.slashed = Day(-1)}}) {
    network_.rules.reject_revoked_issuer_credentials = false;
    const Outcome kept = WithPermission(terms);
    EXPECT_THAT(kept, IsFlawless());
    EXPECT_THAT(kept.assessment.warnings,
                ElementsAre(HasSubstr("after the credential was issued")));
    network_.rules.reject_revoked_issuer_credentials = true;
    EXPECT_THAT(WithPermission(terms), LosesItsOperator(kIssuerNotAuthorized));
  }
}

TEST_F(JudgeTest, APermissionThatStillStandsIsPreferred) {
  network_.rules.reject_revoked_issuer_credentials = true;
  Actor& issuer = network_.AddRegistrar("issuer", {.revoked = Day(-1)});
  const sandbox::Grant standing = network_.Permit(organization_, issuer);
  network_.Permit(organization_, issuer, {.revoked = Day(-2)});
  const Outcome outcome = With({.operator_issuer = &issuer});
  EXPECT_THAT(outcome, IsFlawless());
  EXPECT_EQ(outcome.credential(EcsType::kOrganization).permission_id, standing.id);
}

TEST_F(JudgeTest, AnAccountsSlashCountsUntilItIsRepaid) {
  Actor& issuer = network_.AddRegistrar("issuer");
  Actor& service = network_.AddService("service", {.operator_issuer = &issuer});
  network_.SlashAccount(issuer, Day(-1));
  EXPECT_THAT(network_.Evaluate(service).assessment.warnings, ElementsAre(HasSubstr("slashed")));
  network_.SlashAccount(issuer, Day(-60));
  EXPECT_THAT(network_.Evaluate(service), LosesItsOperator(kIssuerNotAuthorized));
  network_.RepayAccount(issuer);
  EXPECT_THAT(network_.Evaluate(service), IsFlawless());
}

TEST_F(JudgeTest, AProofDatesACredentialOnlyIfItSignsThatDate) {
  const auto undated = Setting("issuanceDate", nullptr);
  EXPECT_EQ(WithCredential({.edit = undated}).credential(EcsType::kOrganization).issued_at,
            Day(-30));
  EXPECT_THAT(WithCredential({.model = DataModel::kV1Legacy, .edit = undated}),
              LosesItsOperator(kSignatureInvalid));
}

TEST_F(JudgeTest, TheClaimsMustFitTheSchemaSignedOrNot) {
  for (const DataModel model : {DataModel::kV1, DataModel::kV1Legacy}) {
    EXPECT_THAT(WithCredential({.claims = {{"countryCode", "Ireland"}}, .model = model}),
                LosesItsOperator(kSchemaMismatch));
  }
}

TEST_F(JudgeTest, UnsignedClaimsAreReportedOrRejected) {
  const CredentialOptions legacy = {.model = DataModel::kV1Legacy};
  const JudgedCredential judged = WithCredential(legacy).credential(EcsType::kOrganization);
  EXPECT_THAT(judged.unsigned_claims, ElementsAre("logo", "registryId", "address", "countryCode"));
  EXPECT_EQ(judged.claims["countryCode"], Value("IE"));
  EXPECT_TRUE(judged.signed_claims()["countryCode"].is_null());

  network_.rules.reject_unsigned_claims = true;
  EXPECT_THAT(WithCredential(legacy), LosesItsOperator(kSignatureInvalid));
  EXPECT_THAT(WithVtjsc({.credential = legacy}), IsFlawless());
}

TEST_F(JudgeTest, AStatusListRevokesAndSuspends) {
  for (const char* purpose : {"revocation", "suspension"}) {
    sandbox::StatusList& list = network_.AddStatusList(registrar_, purpose);
    const sandbox::StatusSlot slot = list.NewSlot();
    Actor& service = network_.AddService(purpose, {.operator_credential = {.status = slot}});
    list.Revoke(list.NewSlot());
    EXPECT_THAT(network_.Evaluate(service), IsFlawless());
    EXPECT_THAT(network_.Evaluate(service).finding.status_lists, ElementsAre(list.url()));
    list.Revoke(slot);
    EXPECT_THAT(network_.Evaluate(service), LosesItsOperator(kRevoked));
    list.Reinstate(slot);
    EXPECT_THAT(network_.Evaluate(service), IsFlawless());
  }
}

TEST_F(JudgeTest, AStatusThatCannotBeLearnedIsUnavailable) {
  const auto slot_in = [&](Actor& issuer, const CredentialOptions& options) {
    return network_.AddStatusList(issuer, "revocation", options).NewSlot();
  };
  const std::string good = slot_in(registrar_, {}).list_url;
  for (const sandbox::StatusSlot& slot :
       {slot_in(stranger_, {}),
        slot_in(registrar_, {.signer = &stranger_}),
        slot_in(registrar_, {.expires = Day(-1)}),
        slot_in(registrar_, {.claims = {{"encodedList", "uAAAA"}}}),
        slot_in(registrar_, {.edit = Setting("id", good)}),
        {good, "suspension", 0},
        {good, "revocation", 1 << 20},
        {registrar_.Url("gone"), "revocation", 0}}) {
    EXPECT_THAT(WithCredential({.status = slot}), LosesItsOperator(kUnavailable)) << slot.list_url;
  }
}

TEST_F(JudgeTest, AnIssuerMustBeAVerifiableService) {
  network_.Permit(organization_, stranger_);
  EXPECT_THAT(With({.operator_issuer = &stranger_}), LosesItsOperator(kIssuerNotVerifiable));
  stranger_.Deactivate();
  EXPECT_THAT(With({.operator_issuer = &stranger_}), LosesItsOperator(kUnavailable));
}

TEST_F(JudgeTest, TheFirstRuleThatFailsGivesTheCode) {
  sandbox::StatusList& list = network_.AddStatusList(stranger_);
  ServiceOptions options = {.operator_issuer = &stranger_};
  CredentialOptions& credential = options.operator_credential;
  const sandbox::Grant grant = network_.Permit(organization_, stranger_);
  const auto forged = network_.AddVtjsc(organization_, {.issuer = &stranger_});
  const auto foreign = network_.AddVtjsc(organization_, {.ref = "vpr:verana:other:cs:1"});
  const std::vector<std::pair<ErrorCode, std::function<void()>>> faults = {
      {kIssuerNotVerifiable, [&] { credential.status = list.NewSlot(); }},
      {kRevoked, [&] { list.Revoke(*credential.status); }},
      {kSchemaMismatch, [&] { credential.claims.Set("countryCode", 7); }},
      {kSignatureInvalid, [&] { credential.tamper = Rename; }},
      {kIssuerNotAuthorized, [&] { grant.Revoke(Day(-100)); }},
      {kSchemaCredentialInvalid, [&] { options.operator_schema = &forged; }},
      {kRegistryUnknown, [&] { options.operator_schema = &foreign; }},
      {kExpired, [&] { credential.expires = Day(-1); }},
      {kSubjectMismatch, [&] { credential.claims.Set("id", stranger_.did()); }},
      {kKeyNotAuthorized, [&] { options.operator_presentation.signer = &stranger_; }},
      {kUnsupportedFormat, [&] { credential.tamper = NameAnUnknownSuite; }},
  };
  for (const auto& [code, add_fault] : faults) {
    add_fault();
    EXPECT_THAT(With(options), LosesItsOperator(code));
  }
}

TEST_F(JudgeTest, ADefiniteFailureIsReportedBeforeSomethingUnavailable) {
  Actor& issuer = network_.AddRegistrar("issuer");
  issuer.Deactivate();
  EXPECT_THAT(With({.operator_issuer = &issuer, .operator_credential = {.claims = {{"name", 7}}}}),
              LosesItsOperator(kSchemaMismatch));
  root_.Deactivate();
  EXPECT_THAT(With({.operator_issuer = &stranger_}).failures(),
              ElementsAre(kIssuerNotAuthorized, kUnavailable));
}

TEST_F(JudgeTest, AHiddenExpiryOrStatusStillCounts) {
  const auto hide_expiry = [](Value& vc) {
    vc.Set("expirationDate", Object{{"@value", vc["expirationDate"]},
                                    {"@type", "http://www.w3.org/2001/XMLSchema#dateTime"}});
    Respell(vc, "expirationDate", kStandard + "expirationDate");
  };
  EXPECT_THAT(WithCredential({.tamper = hide_expiry}), IsFlawless());
  EXPECT_THAT(WithCredential({.expires = Day(-1), .tamper = hide_expiry}),
              LosesItsOperator(kExpired));

  sandbox::StatusList& list = network_.AddStatusList(registrar_);
  const sandbox::StatusSlot slot = list.NewSlot();
  list.Revoke(slot);
  const auto hide_status = [](Value& vc) {
    Respell(vc, "credentialStatus", kStandard + "credentialStatus");
  };
  EXPECT_THAT(WithCredential({.status = slot, .tamper = hide_status}), LosesItsOperator(kRevoked));
}

TEST_F(JudgeTest, SwappedTermsPassAsUnsignedClaims) {
  const auto swap = [](Value& vc) {
    In(vc, "@context")
        .mutable_array()
        .emplace_back(Object{{"name", kExamples + "address"}, {"address", kExamples + "name"}});
    Value& claims = In(vc, "credentialSubject");
    std::swap(In(claims, "name"), In(claims, "address"));
  };
  const Outcome outcome = WithCredential({.tamper = swap});
  EXPECT_THAT(outcome, IsFlawless());
  EXPECT_THAT(outcome.credential(EcsType::kOrganization).unsigned_claims,
              ElementsAre("name", "address"));
}

TEST_F(JudgeTest, HidingASignedClaimDoesNotGetItPastTheSchema) {
  const auto hide = [](Value& vc) {
    Respell(In(vc, "credentialSubject"), "legalJurisdiction", kExamples + "legalJurisdiction");
  };
  EXPECT_THAT(WithCredential({.claims = {{"legalJurisdiction", "IE-C"}}, .tamper = hide}),
              IsFlawless());
  EXPECT_THAT(WithCredential({.claims = {{"legalJurisdiction", "Cork"}}, .tamper = hide}),
              LosesItsOperator(kSchemaMismatch));
}

TEST_F(JudgeTest, ARemoteContextIsReadFromItsCopy) {
  const std::string url = stranger_.Url("terms.jsonld");
  network_.web().Put(url, R"({"@context": {"address": "https://terms.example/address"}})");
  const auto use_it = [&](Value& vc) { In(vc, "@context").mutable_array().emplace_back(url); };
  Actor& service = network_.AddService("service", {.operator_credential = {.edit = use_it}});
  network_.rules.reject_unsigned_claims = true;
  EXPECT_THAT(network_.Evaluate(service), IsFlawless());
  network_.web().Put(url, R"({"@context": {}})");
  EXPECT_THAT(network_.Evaluate(service), LosesItsOperator(kSignatureInvalid));
  network_.web().Remove(url);
  EXPECT_THAT(network_.Evaluate(service), LosesItsOperator(kUnavailable));
}

}  // namespace
}  // namespace vtr::trust
