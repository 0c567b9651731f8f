#include <gtest/gtest.h>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/skim.h"
#include "tests/credential/party.h"

namespace vtr::credential {
namespace {

using crypto::Curve;

class CredentialTest : public testing::Test {
 protected:
  const Party issuer_{"issuer"};
  const Party holder_{"holder"};
  const Party stranger_{"stranger"};
};

using JwtTest = CredentialTest;
using PresentationTest = CredentialTest;
using SkimTest = CredentialTest;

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

TEST_F(JwtTest, EveryAlgorithmVerifiesWithItsOwnCurveOnly) {
  for (const Curve curve : {Curve::kEd25519, Curve::kP256, Curve::kP384, Curve::kSecp256k1}) {
    const Party party("party", curve);
    EXPECT_TRUE(IsOk(party.Check(party.Token(party.Draft(kV2)))));
    const Value header =
        Object{{"alg", curve == Curve::kP256 ? "ES256K" : "ES256"}, {"kid", "#key"}};
    EXPECT_TRUE(Fails(party.Check(SignJwt(header, party.Draft(kV2), party.signer().key)),
                      Code::kBadSignature));
  }
}

TEST_F(JwtTest, TheKeyIdMayBeRelativeOrAbsentButNotAnothers) {
  const auto check = [&](const char* header, const Party& signer) {
    return issuer_.Check(SignJwt(Json(header), issuer_.Draft(kV2), signer.signer().key));
  };
  EXPECT_TRUE(IsOk(check(R"({"kid":"#key"})", issuer_)));
  EXPECT_TRUE(IsOk(check("{}", issuer_)));
  EXPECT_TRUE(IsOk(check(R"({"kid":"did:web:issuer.example"})", issuer_)));
  for (const char* foreign :
       {R"({"kid":"did:web:x.example"})", R"({"kid":"https://x.example/"})"}) {
    EXPECT_TRUE(Fails(check(foreign, stranger_), Code::kKeyNotAuthorized));
  }
  EXPECT_TRUE(Fails(check("{}", stranger_), Code::kBadSignature));
  EXPECT_TRUE(Fails(issuer_.Check(stranger_.Token(issuer_.Draft(kV2))), Code::kKeyNotAuthorized));
}

TEST_F(JwtTest, RefusesHeadersThatItCannotHonour) {
  for (const char* header : {R"({"alg":"none"})", R"({"alg":"HS256"})", R"({"crit":["x"],"x":1})",
                             R"({"typ":"vp+jwt"})", R"({"typ":"vc+sd-jwt"})"}) {
    const std::string token = SignJwt(Json(header), issuer_.Draft(kV2), issuer_.signer().key);
    EXPECT_TRUE(Fails(issuer_.Check(token), Code::kUnsupported)) << header;
  }
}

TEST_F(JwtTest, MapsTheClaimsOfDataModel11) {
  Value inner = issuer_.Draft();
  for (const char* name : {"id", "issuer", "issuanceDate", "expirationDate"}) Take(inner, name);
  Take(In(inner, "credentialSubject"), "id");
  const Value payload = Object{{"vc", inner},
                               {"iss", issuer_.did()},
                               {"sub", holder_.did()},
                               {"jti", "urn:example:jwt"},
                               {"nbf", absl::ToUnixSeconds(At("2025-01-01"))},
                               {"exp", absl::ToUnixSeconds(At("2026-01-01"))}};
  const Credential credential = *Must(issuer_.Check(issuer_.Token(payload, "JWT")));
  EXPECT_EQ(credential.id(), "urn:example:jwt");
  EXPECT_EQ(credential.subject_id(), holder_.did());
  EXPECT_EQ(credential.issued_at(), At("2025-01-01"));
  EXPECT_EQ(credential.valid_until(), At("2026-01-01"));
  EXPECT_EQ(credential.body()["issuer"], Value(issuer_.did()));
}

TEST_F(JwtTest, WithNoOtherDateItWasIssuedAtItsNbf) {
  Value draft = issuer_.Draft(kV2);
  Take(draft, "validFrom");
  draft.Set("nbf", absl::ToUnixSeconds(At("2025-03-03")));
  EXPECT_EQ(Must(issuer_.Check(issuer_.Token(draft)))->issued_at(), At("2025-03-03"));
}

TEST_F(JwtTest, RefusesClaimsThatContradictTheCredential) {
  for (const char* claim : {"iss", "sub", "jti", "exp", "nbf"}) {
    const Value payload = Object{{"vc", issuer_.Draft()}, {claim, stranger_.did()}};
    EXPECT_TRUE(Fails(issuer_.Check(issuer_.Token(payload, "JWT")), Code::kInvalid, claim));
  }
}

TEST_F(JwtTest, ItsTimesNarrowValidityAndNeverWidenIt) {
  Value payload = issuer_.Draft(kV2);
  payload.Set("nbf", absl::ToUnixSeconds(At("2026-01-01")));
  payload.Set("exp", absl::ToUnixSeconds(At("2040-01-01")));
  const Credential credential = Must(ParseCredential(issuer_.Token(payload) + "\n", Contexts()));
  EXPECT_EQ(credential.valid_from(), At("2026-01-01"));
  EXPECT_EQ(credential.valid_until(), At("2030-01-01"));
}

TEST_F(PresentationTest, TheKeyMustBeTheHoldersAndListedForTheProofsPurpose) {
  const Value draft = holder_.DraftPresentation({issuer_.Sign(issuer_.Draft())});
  const Value login = holder_.Sign(draft, {.purpose = "authentication"});
  EXPECT_TRUE(IsOk(holder_.CheckPresentation(login, "authentication")));
  EXPECT_TRUE(Fails(holder_.CheckPresentation(login), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(holder_.CheckPresentation(stranger_.Sign(draft)), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(holder_.CheckPresentation(draft), Code::kBadSignature));
  const Value invocation = holder_.Sign(draft, {.purpose = "capabilityInvocation"});
  EXPECT_TRUE(IsOk(holder_.CheckPresentation(invocation, "capabilityInvocation")));
  EXPECT_TRUE(Fails(holder_.CheckPresentation(invocation), Code::kKeyNotAuthorized));
}

TEST_F(PresentationTest, LastsAsLongAsOneOfItsProofs) {
  const auto end_of = [](const Value& presentation) {
    return Must(ParsePresentation(json::Write(presentation))).valid_until();
  };
  const Value brief =
      holder_.Sign(holder_.DraftPresentation({}), {.extra = {{"expires", "2027-01-01T00:00:00Z"}}});
  EXPECT_EQ(end_of(brief), At("2027-01-01"));
  EXPECT_EQ(end_of(holder_.Sign(brief)), std::nullopt);
}

TEST_F(PresentationTest, NamesItsHolderAndSigners) {
  const Value twice = stranger_.Sign(holder_.Sign(holder_.Sign(holder_.DraftPresentation({}))));
  const Presentation presentation = Must(ParsePresentation(json::Write(twice)));
  EXPECT_EQ(presentation.holder(), holder_.did());
  EXPECT_EQ(presentation.signers(), (std::vector{holder_.did(), stranger_.did()}));
}

TEST_F(PresentationTest, MayBeAJwtInAnyWrapping) {
  const Value draft = holder_.DraftPresentation({issuer_.Token(issuer_.Draft(kV2))}, kV2);
  const std::string token = holder_.Token(draft, "vp+jwt");
  const Value envelope = Object{{"type", "EnvelopedVerifiablePresentation"},
                                {"id", "data:application/vp+jwt," + token}};
  for (const std::string& bytes :
       {token, json::Write(envelope), holder_.Token(Object{{"vp", draft}}, "JWT")}) {
    const Presentation presentation = Must(ParsePresentation(bytes));
    EXPECT_TRUE(
        IsOk(VerifyPresentation(presentation, holder_.Document("authentication"), Contexts())));
    EXPECT_TRUE(Fails(VerifyPresentation(presentation, stranger_.Document(), Contexts()),
                      Code::kKeyNotAuthorized));
    EXPECT_TRUE(IsOk(issuer_.Check(presentation.credentials()[0])));
  }
}

TEST_F(PresentationTest, AnRdfProofCoversAJwtOnlyInAnEnvelope) {
  const std::string token = issuer_.Token(issuer_.Draft(kV2));
  const auto check = [&](const Value& credential) {
    return holder_.CheckPresentation(holder_.Sign(holder_.DraftPresentation({credential}, kV2)));
  };
  EXPECT_TRUE(IsOk(check(EnvelopeCredential(token))));
  EXPECT_TRUE(IsOk(check(token)));
  Value swapped = holder_.Sign(holder_.DraftPresentation({EnvelopeCredential(token)}, kV2));
  swapped.Set("verifiableCredential", EnvelopeCredential(issuer_.Token(issuer_.Draft())));
  EXPECT_TRUE(Fails(holder_.CheckPresentation(swapped), Code::kBadSignature));
}

TEST_F(PresentationTest, JunkAmongItsCredentialsDoesNotSpoilIt) {
  const Value draft = holder_.DraftPresentation(
      {nullptr, "junk", Object{}, Json(R"({"issuer":{}})"), issuer_.Sign(issuer_.Draft())});
  EXPECT_TRUE(IsOk(holder_.CheckPresentation(holder_.Sign(draft))));
}

TEST_F(PresentationTest, RefusesOtherShapesAndTooManyCredentials) {
  EXPECT_TRUE(Fails(ParsePresentation("<html>"), Code::kInvalid));
  EXPECT_TRUE(Fails(ParsePresentation(json::Write(issuer_.Draft())), Code::kInvalid));
  EXPECT_TRUE(IsOk(ParsePresentation(json::Write(holder_.DraftPresentation(Array(64))))));
  EXPECT_TRUE(Fails(ParsePresentation(json::Write(holder_.DraftPresentation(Array(65)))),
                    Code::kLimitExceeded, "64"));
}

class StatusListTest : public CredentialTest {
 protected:
  Value DraftList(const std::string& encoded, const std::string& type = "BitstringStatusList") {
    Value list = issuer_.Draft(kV2);
    list.Set("id", kListUrl);
    list.Set("type", Array{"VerifiableCredential", type + "Credential"});
    list.Set("credentialSubject",
             Object{{"type", type}, {"statusPurpose", "revocation"}, {"encodedList", encoded}});
    return list;
  }

  Result<StatusList> Open(const Value& draft, std::string_view url = kListUrl) {
    return ReadStatusList(Must(issuer_.Check(issuer_.Sign(draft))), url);
  }

  static std::string Bits(std::vector<int64_t> set) { return EncodeStatusList(set); }

  static StatusEntry Entry(int64_t index, int64_t size = 1) {
    return {"BitstringStatusListEntry", "revocation", kListUrl, index, size};
  }
};

TEST_F(StatusListTest, TellsSetFromClearUpToItsEnd) {
  const StatusList list = Must(Open(DraftList(Bits({1, 131'071}))));
  EXPECT_FALSE(Must(IsSet(list, Entry(0))));
  EXPECT_TRUE(Must(IsSet(list, Entry(1))));
  EXPECT_TRUE(Must(IsSet(list, Entry(131'071))));
  EXPECT_TRUE(Fails(IsSet(list, Entry(131'072)), Code::kInvalid));
  EXPECT_TRUE(Fails(IsSet(list, Entry(-1)), Code::kInvalid));
}

TEST_F(StatusListTest, AWideStatusIsSetIfAnyOfItsBitsIs) {
  const StatusList list = Must(Open(DraftList(Bits({5}))));
  EXPECT_TRUE(Must(IsSet(list, Entry(2, 2))));
  EXPECT_FALSE(Must(IsSet(list, Entry(5, 2))));
  EXPECT_TRUE(Fails(IsSet(list, Entry(65'536, 2)), Code::kInvalid));
  EXPECT_TRUE(Fails(IsSet(list, Entry(0, 0)), Code::kInvalid));
}

TEST_F(StatusListTest, ReadsAListOf2021) {
  Value draft = DraftList(Bits({9}).substr(1), "StatusList2021");
  draft.Set("@context", Array{kV1, "https://w3id.org/vc/status-list/2021/v1"});
  EXPECT_TRUE(Must(IsSet(Must(Open(draft)), {"StatusList2021Entry", "revocation", kListUrl, 9})));
}

TEST_F(StatusListTest, MustBeTheEntrysOwnList) {
  EXPECT_TRUE(Fails(Open(DraftList(Bits({})), "https://issuer.example/2"), Code::kInvalid, "id"));
  Value nameless = DraftList(Bits({}));
  Take(nameless, "id");
  EXPECT_TRUE(IsOk(Open(nameless)));
  StatusEntry entry = Entry(0);
  entry.purpose = "suspension";
  EXPECT_TRUE(Fails(IsSet(Must(Open(DraftList(Bits({})))), entry), Code::kInvalid, "suspension"));
}

TEST_F(StatusListTest, RefusesBrokenUnsignedAndHugeBits) {
  const std::string gzip = *Base64UrlDecode(Bits({}).substr(1));
  EXPECT_TRUE(Fails(Open(DraftList("u" + Base64UrlEncode(gzip.substr(0, 30)))), Code::kInvalid));
  EXPECT_TRUE(Fails(Open(DraftList("u!")), Code::kInvalid));
  EXPECT_TRUE(Fails(Open(DraftList(Bits({64 << 20}))), Code::kLimitExceeded));

  Value undefined = DraftList(Bits({}), "StatusList2021");
  undefined.Set("@context", Array{kV1, kAnyTerm, Object{{"encodedList", nullptr}}});
  EXPECT_TRUE(Fails(Open(undefined), Code::kInvalid, "no signed encodedList"));
}

TEST_F(StatusListTest, AnEntryThatCannotBeCheckedIsStillListed) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("credentialStatus", Array{DraftStatus("1e3"), Object{{"type", "Ledger2020"}}});
  const auto credential = Must(issuer_.Check(issuer_.Sign(draft)));
  ASSERT_EQ(credential->statuses().size(), 2);
  for (const StatusEntry& entry : credential->statuses()) EXPECT_FALSE(entry.IsCheckable());
}

TEST_F(SkimTest, FindsSchemasAndListsInEveryForm) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("credentialStatus", DraftStatus("1"));
  const std::string token = issuer_.Token(draft);
  for (const std::string& bytes :
       {json::Write(draft), token, json::Write(holder_.DraftPresentation({draft, draft})),
        holder_.Token(holder_.DraftPresentation({EnvelopeCredential(token)}), "vp+jwt")}) {
    const Mentions mentions = Skim(bytes);
    EXPECT_EQ(Join(mentions.schema_credentials, " "), kSchemaId);
    EXPECT_EQ(Join(mentions.status_lists, " "), kListUrl);
    EXPECT_TRUE(mentions.contexts.empty());
  }
  EXPECT_TRUE(Skim("a.b.c").schema_credentials.empty());
}

TEST_F(SkimTest, FindsRenamedMembers) {
  Value credential = issuer_.Sign(issuer_.Draft());
  credential.Set("@context",
                 Json(R"({"s": "https://www.w3.org/2018/credentials#credentialSchema"})"));
  credential.Set("s", Take(credential, "credentialSchema"));
  credential.Set("x", Object{{"status:statusListCredential", Object{{"@id", kListUrl}}}});
  const Mentions mentions = Skim(json::Write(credential));
  EXPECT_EQ(Join(mentions.schema_credentials, " "), kSchemaId);
  EXPECT_EQ(Join(mentions.status_lists, " "), kListUrl);
}

TEST_F(SkimTest, ASchemaCredentialMentionsItselfAndNotItsMetaSchema) {
  Value draft = issuer_.Draft();
  draft.Set("id", "https://ecosystem.example/own.json");
  draft.Set("type", Array{"VerifiableCredential", "JsonSchemaCredential"});
  EXPECT_EQ(Skim(json::Write(draft)).schema_credentials, std::vector{draft["id"].string()});
  EXPECT_TRUE(Glance(draft).is_schema_credential);
}

TEST_F(SkimTest, MentionsContextsOnlyWhereTheyWillBeNeeded) {
  const auto contexts_under = [&](Suite suite) {
    Value credential = issuer_.Sign(issuer_.Draft(), {suite});
    In(credential, "credentialSubject").Set("@context", "https://a.example/");
    return Join(Skim(json::Write(credential)).contexts, " ");
  };
  EXPECT_EQ(contexts_under(Suite::kEddsaRdfc2022), "https://a.example/");
  EXPECT_EQ(contexts_under(Suite::kEddsaJcs2022), "");
  const Mentions nested = Skim(R"({"@context": {"@import": "https://a.example/",
                                                "term": {"@context": "https://b.example/"}}})");
  EXPECT_EQ(Join(nested.contexts, " "), "https://a.example/ https://b.example/");
}

TEST_F(SkimTest, GlanceNamesACredentialThatCannotBeRead) {
  const std::string token = SignJwt(Object{{"alg", "none"}}, issuer_.Draft(), issuer_.signer().key);
  const Label label = Glance(token);
  EXPECT_EQ(label.id, "urn:example:credential");
  EXPECT_EQ(label.issuer, issuer_.did());
  EXPECT_EQ(label.schema_id, kSchemaId);
  EXPECT_EQ(Glance(7).issuer, "");
}

}  // namespace
}  // namespace vtr::credential
