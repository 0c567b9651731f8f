#include <gtest/gtest.h>

#include "tests/credential/fixture.h"

namespace vtr::credential {
namespace {

using crypto::Curve;

TEST_F(CredentialTest, EverySuiteVerifiesAndNoticesAChange) {
  const std::vector<std::pair<Suite, Curve>> forms = {
      {Suite::kEd25519Signature2018, Curve::kEd25519},
      {Suite::kEd25519Signature2020, Curve::kEd25519},
      {Suite::kEddsaRdfc2022, Curve::kEd25519},
      {Suite::kEddsaJcs2022, Curve::kEd25519},
      {Suite::kEcdsaRdfc2019, Curve::kP256},
      {Suite::kEcdsaRdfc2019, Curve::kP384},
      {Suite::kEcdsaJcs2019, Curve::kP256},
      {Suite::kEcdsaJcs2019, Curve::kP384}};
  for (const auto& [suite, curve] : forms) {
    for (const char* model : {kV1, kV2}) {
      SCOPED_TRACE(json::Write(BlankProof(suite)) + model);
      const Party party("party", curve);
      Value credential = party.Sign(party.Draft(model), {suite});
      Value presentation = party.Sign(party.DraftPresentation({credential}, model), {suite});
      EXPECT_TRUE(IsOk(party.Check(credential)));
      EXPECT_TRUE(IsOk(party.CheckPresentation(presentation)));

      In(credential, "credentialSubject").Set("name", "Big Bank");
      presentation.Set("verifiableCredential", credential);
      EXPECT_TRUE(Fails(party.Check(credential), Code::kBadSignature));
      EXPECT_TRUE(Fails(party.CheckPresentation(presentation), Code::kBadSignature));
    }
  }
}

TEST_F(CredentialTest, ReadsTheSameMembersInEveryForm) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("credentialStatus", DraftStatus("7"));
  for (const Value& form :
       {issuer_.Sign(draft, {Suite::kEddsaRdfc2022}), issuer_.Sign(draft, {Suite::kEddsaJcs2022}),
        Value(issuer_.Token(draft)), EnvelopeCredential(issuer_.Token(draft))}) {
    const Credential credential = *Must(issuer_.Check(form));
    EXPECT_EQ(credential.id(), "urn:example:credential");
    EXPECT_TRUE(credential.HasType("VerifiableTrustCredential"));
    EXPECT_EQ(credential.subject_id(), holder_.did());
    EXPECT_EQ(credential.schema_id(), kSchemaId);
    EXPECT_EQ(credential.issued_at(), At("2025-01-01"));
    EXPECT_EQ(credential.valid_until(), At("2030-01-01"));
    EXPECT_EQ(credential.statuses(),
              (std::vector<StatusEntry>{{"BitstringStatusListEntry", "revocation", kListUrl, 7}}));
    EXPECT_EQ(credential.signed_claims(), draft["credentialSubject"]);
    EXPECT_TRUE(credential.unsigned_claims().empty());
  }
}

TEST_F(CredentialTest, BodyIsTheCredentialWithItsProof) {
  const Value credential = issuer_.Sign(issuer_.Draft());
  EXPECT_EQ(Must(ParseCredential(json::Write(credential), Contexts())).body(), credential);
}

TEST_F(CredentialTest, OnlyTheOlderSuitesAcceptLegacyEscaping) {
  Value draft = issuer_.Draft(kV2);
  In(draft, "credentialSubject").Set("name", "tab\there");
  for (const bool legacy : {false, true}) {
    EXPECT_TRUE(IsOk(issuer_.Check(issuer_.Sign(draft, {.legacy_escaping = legacy}))));
    const Value current =
        issuer_.Sign(draft, {.suite = Suite::kEddsaRdfc2022, .legacy_escaping = legacy});
    EXPECT_EQ(issuer_.Check(current).ok(), !legacy);
  }
}

TEST_F(CredentialTest, AcceptsAPaddedJws) {
  Value credential = issuer_.Sign(issuer_.Draft(), {Suite::kEd25519Signature2018});
  In(credential, "proof").Set("jws", credential["proof"]["jws"].string() + "==");
  EXPECT_TRUE(IsOk(issuer_.Check(credential)));
}

TEST_F(CredentialTest, WithoutAGoodProofItReadsButDoesNotVerify) {
  Value garbled = issuer_.Sign(issuer_.Draft());
  In(garbled, "proof").Set("proofValue", 7);
  for (const Value& form : {issuer_.Draft(), garbled}) {
    const Credential credential = Must(ReadCredential(form, Contexts()));
    EXPECT_EQ(credential.issuer(), issuer_.did());
    EXPECT_TRUE(Fails(VerifyCredential(credential, issuer_.Document()), Code::kBadSignature));
  }
}

TEST_F(CredentialTest, NeedsAnAssertionByTheIssuer) {
  const Credential forged = Must(ReadCredential(stranger_.Sign(issuer_.Draft()), Contexts()));
  EXPECT_TRUE(Fails(VerifyCredential(forged, issuer_.Document()), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(VerifyCredential(forged, stranger_.Document()), Code::kKeyNotAuthorized));

  const Credential good = Must(ReadCredential(issuer_.Sign(issuer_.Draft()), Contexts()));
  EXPECT_TRUE(
      Fails(VerifyCredential(good, issuer_.Document("authentication")), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(issuer_.Check(issuer_.Sign(issuer_.Draft(), {.purpose = "authentication"})),
                    Code::kKeyNotAuthorized));
}

TEST_F(CredentialTest, UnknownFormatsAreUnsupported) {
  Value credential = issuer_.Sign(issuer_.Draft(kV2), {Suite::kEddsaRdfc2022});
  In(credential, "proof").Set("cryptosuite", "bbs-2023");
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kUnsupported, "bbs-2023"));
  for (const char* text : {"null", "1", "[]", R"("text")", R"({"issuer":{}})"}) {
    EXPECT_TRUE(Fails(issuer_.Check(Json(text)), Code::kUnsupported)) << text;
  }
}

TEST_F(CredentialTest, AMalformedDateIsNotAnAbsentOne) {
  for (const Value& date : {Value("soon"), Value(""), Value(2030), Value(Object{})}) {
    Value draft = issuer_.Draft();
    draft.Set("expirationDate", date);
    EXPECT_TRUE(Fails(issuer_.Check(issuer_.Sign(draft)), Code::kInvalid, "expirationDate"));
  }
}

TEST_F(CredentialTest, KeepsTheLoadersError) {
  Value credential = issuer_.Sign(issuer_.Draft());
  In(credential, "@context").mutable_array().emplace_back("https://gone.example/context");
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kNotFound));
}

TEST_F(CredentialTest, SeveralSubjectsAreNobody) {
  Value draft = issuer_.Draft();
  draft.Set("credentialSubject", Array{draft["credentialSubject"], Object{{"id", "did:web:x"}}});
  EXPECT_EQ(Must(issuer_.Check(issuer_.Sign(draft)))->subject_id(), "");
}

TEST_F(CredentialTest, OneGoodProofInASetOrChainSuffices) {
  for (const Suite first : {Suite::kEddsaRdfc2022, Suite::kEddsaJcs2022}) {
    for (const Suite second : {Suite::kEddsaRdfc2022, Suite::kEddsaJcs2022}) {
      const Value started =
          stranger_.Sign(issuer_.Draft(kV2), {.suite = first, .extra = {{"id", "urn:first"}}});
      EXPECT_TRUE(IsOk(issuer_.Check(issuer_.Sign(started, {second}))));

      Value chain =
          issuer_.Sign(started, {.suite = second, .extra = {{"previousProof", "urn:first"}}});
      EXPECT_TRUE(IsOk(issuer_.Check(chain)));
      chain.Set("proof", chain["proof"].array()[1]);
      EXPECT_TRUE(Fails(issuer_.Check(chain), Code::kBadSignature, "previousProof"));
    }
  }
}

TEST_F(CredentialTest, LimitsTheNumberOfProofs) {
  Value credential = issuer_.Sign(issuer_.Draft());
  credential.Set("proof", Array(9, credential["proof"]));
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kLimitExceeded));
}

TEST_F(CredentialTest, AJcsProofAllowsOnlyAddedContexts) {
  Value credential = issuer_.Sign(issuer_.Draft(kV2), {Suite::kEddsaJcs2022});
  const std::string fingerprint = Must(issuer_.Check(credential))->fingerprint();
  In(credential, "@context").mutable_array().emplace_back("https://later.example/context");
  EXPECT_EQ(Must(issuer_.Check(credential))->fingerprint(), fingerprint);
  credential.Set("@context", Array{kV2});
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kBadSignature, "@context"));
}

TEST_F(CredentialTest, AProofsTimesCountOnlyWhenSigned) {
  Value draft = issuer_.Draft();
  Take(draft, "issuanceDate");
  const auto dated =
      Must(issuer_.Check(issuer_.Sign(draft, {.extra = {{"expires", "2027-01-01T00:00:00Z"}}})));
  EXPECT_EQ(dated->issued_at(), At("2025-02-02"));
  EXPECT_EQ(dated->valid_until(), At("2027-01-01"));

  draft.Set("@context", Array{kV1, kOldTerms});
  EXPECT_TRUE(Fails(issuer_.Check(issuer_.Sign(draft)), Code::kBadSignature, "time of issuance"));
}

}  // namespace
}  // namespace vtr::credential
