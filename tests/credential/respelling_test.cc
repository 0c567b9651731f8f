// What a holder can do to a document while keeping the statements that its RDF proof signs.

#include <gtest/gtest.h>

#include "lib/base/text.h"
#include "lib/credential/proof.h"
#include "tests/credential/party.h"

namespace vtr::credential {
namespace {

const std::string kCred = "https://www.w3.org/2018/credentials#";
const std::string kVocab = "https://www.w3.org/ns/credentials/examples#";
constexpr char kDateTime[] = "http://www.w3.org/2001/XMLSchema#dateTime";

Value Date(std::string_view text) { return Object{{"@value", text}, {"@type", kDateTime}}; }

void AddContext(Value& document, Value context) {
  In(document, "@context").mutable_array().push_back(std::move(context));
}

class RespellingTest : public testing::Test {
 protected:
  // A signed credential with these claims besides its subject's id.
  Value Issue(std::string_view claims) const {
    Value draft = issuer_.Draft();
    draft.Set("credentialSubject", Json(claims)).Set("id", holder_.did());
    return issuer_.Sign(draft);
  }

  // A respelling that broke the signature would be refused for the wrong reason.
  static void ExpectSignatureHolds(Value document, const Party& signer) {
    const Value proofs = DetachProof(document);
    SecuredDocument secured(document, proofs.elements(), Contexts());
    EXPECT_TRUE(IsSignedBy(Must(secured.ReadProof(proofs.elements()[0])),
                           signer.signer().key.public_key()));
  }

  void ExpectRefused(const Value& credential, std::string_view words) const {
    ExpectSignatureHolds(credential, issuer_);
    const Credential read = Must(ReadCredential(credential, Contexts()));
    EXPECT_TRUE(Fails(VerifyCredential(read, issuer_.Document()), Code::kBadSignature, words));
  }

  void ExpectPresentationRefused(const Value& presentation) const {
    ExpectSignatureHolds(presentation, holder_);
    EXPECT_TRUE(Fails(holder_.CheckPresentation(presentation), Code::kBadSignature, "cover"));
  }

  // The unsigned claims of a credential issued with `claims` and shown with `shown`.
  std::string Unsigned(std::string_view claims, std::string_view shown) {
    Value credential = Issue(claims);
    credential.Set("credentialSubject", Json(shown)).Set("id", holder_.did());
    const auto verified = Must(issuer_.Check(credential));
    kept_ = verified->signed_claims();
    Take(kept_, "id");
    const Value* restored = verified->restored_body();
    restored_ = restored != nullptr ? (*restored)["credentialSubject"] : Value();
    return Join(verified->unsigned_claims(), " ");
  }

  // The same credential under a context of the holder's, in which no term is protected.
  static Value Unprotected(Value credential, const Object& overrides = {}) {
    Value context = Object{{"@vocab", kVocab}, {"id", "@id"}, {"type", "@type"}};
    for (const char* term : {"issuer", "credentialSubject", "credentialSchema", "holder"}) {
      context.Set(term, Object{{"@id", kCred + term}, {"@type", "@id"}});
    }
    for (const char* term : {"issuanceDate", "expirationDate"}) {
      context.Set(term, Object{{"@id", kCred + term}, {"@type", kDateTime}});
    }
    for (const char* type : {"VerifiableCredential", "VerifiablePresentation"}) {
      context.Set(type, kCred + type);
    }
    for (const auto& [term, definition] : overrides) context.Set(term, definition);
    credential.Set("@context", std::move(context));
    return credential;
  }

  const Party issuer_{"issuer"};
  const Party holder_{"holder"};
  const Value original_ = issuer_.Sign(issuer_.Draft());
  Value kept_;
  Value restored_;
};

TEST_F(RespellingTest, AHiddenExpiryStillCounts) {
  Value bare = original_;
  const Value date = Date(Take(bare, "expirationDate").string());
  const std::string iri = kCred + "expirationDate";
  std::vector<Value> forms(4, bare);
  forms[0].Set(iri, date);
  AddContext(forms[1], Object{{"note", iri}});
  forms[1].Set("note", date);
  forms[2].Set("@nest", Object{{iri, date}});
  forms[3].Set("@included", Object{{"id", bare["id"]}, {iri, date}});
  for (const Value& form : forms) {
    const auto credential = Must(issuer_.Check(form));
    EXPECT_EQ(credential->valid_until(), At("2030-01-01"));
    EXPECT_EQ(credential->fingerprint(), Must(issuer_.Check(original_))->fingerprint());
  }
}

TEST_F(RespellingTest, AHiddenDateOfTheOtherDataModelStillCounts) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("expirationDate", "2026-01-01T00:00:00Z");
  Value credential = issuer_.Sign(draft);
  credential.Set(kVocab + "expirationDate", Take(credential, "expirationDate"));
  EXPECT_EQ(Must(issuer_.Check(credential))->valid_until(), At("2026-01-01"));
}

TEST_F(RespellingTest, AHiddenStatusStillCounts) {
  Value draft = issuer_.Draft();
  draft.Set("credentialStatus", DraftStatus("5"));
  Value credential = issuer_.Sign(draft);
  credential.Set(kCred + "credentialStatus", Take(credential, "credentialStatus"));
  EXPECT_EQ(Must(issuer_.Check(credential))->statuses(),
            (std::vector<StatusEntry>{{"BitstringStatusListEntry", "revocation", kListUrl, 5}}));
}

TEST_F(RespellingTest, AHiddenMalformedOrSecondDateFailsClosed) {
  const std::string iri = kCred + "expirationDate";
  Value draft = issuer_.Draft();
  draft.Set(iri, Date("2020-01-01T00:00:00Z"));
  ExpectRefused(issuer_.Sign(draft), "expirationDate");
  Take(draft, "expirationDate");
  draft.Set(iri, Date("soon"));
  ExpectRefused(issuer_.Sign(draft), "expirationDate");
}

TEST_F(RespellingTest, ADecoyForADecidingMemberIsRefused) {
  const Value decoys = Json(R"({"issuer": "did:web:bank.example",
    "credentialSubject": {"id": "did:web:thief.example"},
    "credentialSchema": {"id": "https://other.example/"},
    "issuanceDate": "2001-01-01T00:00:00Z", "expirationDate": "2099-01-01T00:00:00Z"})");
  for (const auto& [name, decoy] : decoys.object()) {
    const Value definition = Unprotected(original_)["@context"][name];
    Value credential = Unprotected(original_, {{name, nullptr}, {"real", definition}});
    credential.Set("real", credential[name]);
    credential.Set(name, decoy);
    ExpectRefused(credential, name);
  }
}

TEST_F(RespellingTest, AnAddedDecidingMemberIsRefused) {
  for (const auto& [name, value] :
       Object{{"validFrom", "2001-01-01T00:00:00Z"}, {"credentialStatus", DraftStatus("1")}}) {
    Value credential = Unprotected(original_, {{name, nullptr}});
    credential.Set(name, value);
    ExpectRefused(credential, name);
  }
}

TEST_F(RespellingTest, AnUnsignedStatusIndexIsRefused) {
  Value draft = issuer_.Draft(kV1, kOldTerms);
  draft.Set("credentialStatus", DraftStatus("5"));
  Value credential = issuer_.Sign(draft);
  ExpectRefused(credential, "credentialStatus");

  credential.Set("credentialStatus", draft["credentialStatus"]["id"]);
  EXPECT_FALSE(Must(issuer_.Check(credential))->statuses().at(0).IsCheckable());
}

TEST_F(RespellingTest, APrefixCannotRenameTheSubject) {
  Value credential = original_;
  AddContext(credential, Json(R"({"x": {"@id": "did:web:hol", "@prefix": true}})"));
  In(credential, "credentialSubject").Set("id", "x:der.example");
  ExpectRefused(credential, "credentialSubject");
  EXPECT_EQ(Must(ReadCredential(credential, Contexts())).subject_id(), holder_.did());
}

TEST_F(RespellingTest, ARenamedSubjectIsPutBackForTheSchema) {
  Value credential = original_;
  credential.Set(kCred + "credentialSubject", Take(credential, "credentialSubject"));
  const auto verified = Must(issuer_.Check(credential));
  EXPECT_EQ(verified->body()["credentialSubject"], original_["credentialSubject"]);
  EXPECT_EQ(verified->signed_claims(), original_["credentialSubject"]);
}

TEST_F(RespellingTest, AnAddedTypeIsLeftOut) {
  Value credential = Unprotected(original_, {{"Bank", nullptr}});
  In(credential, "type").mutable_array().emplace_back("Bank");
  EXPECT_FALSE(Must(issuer_.Check(credential))->HasType("Bank"));
}

TEST_F(RespellingTest, ACredentialInsideTheSignedOneCannotBecomeTheRoot) {
  for (const bool points_back : {false, true}) {
    Value inner = issuer_.Draft();
    Take(inner, "@context");
    inner.Set("id", "urn:example:inner");
    if (points_back) inner.Set("about", Object{{"id", "urn:example:credential"}});
    Value outer = issuer_.Draft();
    outer.Set("evidence", inner);
    outer = issuer_.Sign(outer);
    EXPECT_EQ(issuer_.Check(outer).ok(), !points_back);

    inner.Set("@context", Take(outer, "@context"));
    inner.Set("proof", Take(outer, "proof"));
    Take(outer, "evidence");
    inner.Set("@reverse", Object{{kCred + "evidence", outer}});
    ExpectRefused(inner, "only a part");
  }
}

TEST_F(RespellingTest, APreviousProofCannotHideStatements) {
  Value credential = Unprotected(original_, {{"proof", "@included"}, {"previousProof", nullptr}});
  const Value hidden =
      Object{{"id", credential["id"]}, {"expirationDate", Take(credential, "expirationDate")}};
  In(credential, "proof").Set("previousProof", credential["id"]);
  credential.Set("proof", Array{credential["proof"], hidden});
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kBadSignature, "alters the document"));
}

TEST_F(RespellingTest, AnIdCannotSwallowAStatement) {
  Value credential = original_;
  Take(credential, "expirationDate");
  // As N-Quads, this subject would spell out the expiry's line, which comes next.
  const std::string smuggled = fmt::format(
      "urn:example:credential> <{}expirationDate> \"2030-01-01T00:00:00Z\"^^<{}> .\n"
      "<urn:example:credential",
      kCred, kDateTime);
  credential.Set("@included",
                 Object{{"id", smuggled},
                        {kCred + "issuanceDate", Date(Take(credential, "issuanceDate").string())}});
  EXPECT_FALSE(issuer_.Check(credential).ok());
}

TEST_F(RespellingTest, ALanguageTagCannotSwallowAStatement) {
  const std::string tag = fmt::format("en .\n<{}> <{}b> \"2\"", holder_.did(), kVocab);
  Value credential = Issue(R"({"a": {"@value": "1", "@language": "en"}, "b": "2"})");
  Value& subject = In(credential, "credentialSubject");
  Take(subject, "b");
  In(subject, "a").Set("@language", tag);
  EXPECT_FALSE(issuer_.Check(credential).ok());
}

TEST_F(RespellingTest, AProofCannotBeGivenAnotherPurpose) {
  Value credential = issuer_.Sign(issuer_.Draft(), {.purpose = "authentication"});
  AddContext(credential, Object{{"proofPurpose", nullptr}});
  In(credential, "proof").Set(kVocab + "proofPurpose", "authentication");
  In(credential, "proof").Set("proofPurpose", "assertionMethod");
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kBadSignature, "proofPurpose"));
}

TEST_F(RespellingTest, AnAddedProofCannotBackdateACredential) {
  Value draft = issuer_.Draft();
  Take(draft, "issuanceDate");
  Value credential = issuer_.Sign(draft);
  Value bogus = credential["proof"];
  bogus.Set("created", "2001-01-01T00:00:00Z");
  const Value genuine = credential["proof"];
  credential.Set("proof", Array{bogus, genuine});
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kBadSignature));
  credential.Set("proof", Array{genuine, bogus});
  EXPECT_EQ(Must(issuer_.Check(credential))->issued_at(), At("2025-02-02"));
}

TEST_F(RespellingTest, AnAddedProofOfTheOtherKindDoesNotChangeHowMembersAreRead) {
  Value hidden = original_;
  hidden.Set(kCred + "expirationDate", Date(Take(hidden, "expirationDate").string()));
  EXPECT_EQ(Must(issuer_.Check(holder_.Sign(hidden, {Suite::kEddsaJcs2022})))->valid_until(),
            At("2030-01-01"));

  Value draft = issuer_.Draft(kV2);
  draft.Set("founded", "1999-01-01T00:00:00Z");
  Value aliased = issuer_.Sign(draft, {Suite::kEddsaJcs2022});
  AddContext(aliased, Object{{"founded", kCred + "issuanceDate"}});
  EXPECT_FALSE(issuer_.Check(holder_.Sign(aliased)).ok());
}

TEST_F(RespellingTest, HonestClaimsOfEveryShapeAreSigned) {
  const char* claims = R"({"type": "WEB_PORTAL", "age": 0, "ratio": 0.30000000000000004,
    "open": true, "tags": ["a", "b"], "owner": {"name": "Al", "pets": [{"n": 1}, {"n": 1}]},
    "motto": {"@value": "Salut", "@language": "fr"}, "nothing": {}})";
  EXPECT_EQ(Unsigned(claims, claims), "");
  EXPECT_EQ(kept_, Json(claims));
  EXPECT_EQ(restored_, Value());
}

TEST_F(RespellingTest, AnIssuersOwnTermsListsAndJsonLiteralsAreSigned) {
  const char* claims = R"({"@context": {"steps": {"@container": "@list"}, "raw": {"@type": "@json"},
                                        "site": {"@id": "https://x.example/site", "@type": "@id"}},
    "steps": [1, 1, {"n": 2}], "raw": {"a": [null]}, "site": "https://acme.example/"})";
  EXPECT_EQ(Unsigned(claims, claims), "");
  EXPECT_EQ(restored_, Value());
}

TEST_F(RespellingTest, ASubjectThatSharesTheCredentialsIdIsSigned) {
  Value draft = holder_.Draft();
  draft.Set("id", holder_.did());
  In(draft, "credentialSubject").Set("type", "WEB_PORTAL");
  EXPECT_TRUE(Must(holder_.Check(holder_.Sign(draft)))->unsigned_claims().empty());
}

TEST_F(RespellingTest, ClaimWithNoNameIsUnsigned) {
  Value credential = issuer_.Sign(issuer_.Draft(kV1, kOldTerms));
  In(credential, "credentialSubject").Set("", "licensed");
  const auto checked = Must(issuer_.Check(credential));
  EXPECT_EQ(std::ranges::count(checked->unsigned_claims(), ""), 1);
  EXPECT_EQ(checked->signed_claims(), Value(Object{{"id", holder_.did()}, {"name", "Acme"}}));
}

TEST_F(RespellingTest, ValuesThatMakeNoStatementAreUnsigned) {
  const char* claims = R"({"type": "WEB PORTAL", "none": null, "empty": [], "name": "Acme"})";
  EXPECT_EQ(Unsigned(claims, claims), "type none empty");
  EXPECT_EQ(kept_, Json(R"({"name": "Acme"})"));
}

TEST_F(RespellingTest, TheOldContextSignsOnlyTheName) {
  Value draft = issuer_.Draft(kV1, kOldTerms);
  In(draft, "credentialSubject").Set("address", Json(R"({"city": "Bern", "lines": ["a", "b"]})"));
  const auto credential = Must(issuer_.Check(issuer_.Sign(draft)));
  EXPECT_EQ(Join(credential->unsigned_claims(), " "), "countryCode address.city address.lines");
  EXPECT_EQ(credential->signed_claims(), Value(Object{{"id", holder_.did()}, {"name", "Acme"}}));
  EXPECT_EQ(credential->claims(), draft["credentialSubject"]);
}

TEST_F(RespellingTest, SwappedTermsAreUnsigned) {
  const std::string shown = fmt::format(
      R"({{"@context": {{"name": "{0}alias", "alias": "{0}name"}}, "name": "Bank", "alias": "Al"}})",
      kVocab);
  EXPECT_EQ(Unsigned(R"({"name": "Al", "alias": "Bank"})", shown), "name alias");
  EXPECT_EQ(kept_, Value(Object{}));
}

TEST_F(RespellingTest, AVocabularyCannotShortenAName) {
  const std::string shown =
      fmt::format(R"({{"@context": {{"@vocab": "{}un"}}, "licensed": true}})", kVocab);
  EXPECT_EQ(Unsigned(R"({"unlicensed": true})", shown), "licensed");
  const std::string type =
      fmt::format(R"({{"@context": {{"@vocab": "{}NOT_"}}, "type": "BANK"}})", kVocab);
  EXPECT_EQ(Unsigned(R"({"type": "NOT_BANK"})", type), "type");
}

TEST_F(RespellingTest, AddedTextIsUnsignedWhereverItHides) {
  const char* claims = R"({"name": "Al"})";
  EXPECT_EQ(Unsigned(claims, R"({"@context": {"rank": null}, "name": "Al", "rank": 1})"), "rank");
  EXPECT_EQ(Unsigned(claims, R"({"@context": {"rank": "@index"}, "name": "Al", "rank": "1"})"),
            "rank");
  EXPECT_EQ(Unsigned(claims, R"({"@context": {"name": {"@container": "@index"}},
                                 "name": {"Bank": "Al"}})"),
            "name.Bank");
  EXPECT_EQ(Unsigned(claims, R"({"@context": {"Bank": "@value"}, "name": {"Bank": "Al"}})"),
            "name.Bank");
  EXPECT_EQ(Unsigned(claims, R"({"name": {"@value": "Al", "@index": "Bank"}})"),
            "name.@value name.@index");
}

TEST_F(RespellingTest, AClaimCannotMoveToAnotherPath) {
  EXPECT_EQ(
      Unsigned(R"({"name": "Al"})", R"({"@context": {"owner": "@nest"}, "owner": {"name": "Al"}})"),
      "owner.name");
  EXPECT_EQ(Unsigned(R"({"rival": {"id": "urn:b", "name": "Bank"}})",
                     R"({"@context": {"owner": "@included"}, "rival": {"id": "urn:b"},
                         "owner": {"id": "urn:b", "name": "Bank"}})"),
            "owner.id owner.name");
}

TEST_F(RespellingTest, AReversedClaimIsUnsigned) {
  const std::string shown = fmt::format(
      R"({{"@context": {{"owns": {{"@reverse": "{0}owns"}}}}, "{0}parent": {{"id": "urn:b"}},
           "owns": {{"id": "urn:b"}}}})",
      kVocab);
  Unsigned(R"({"parent": {"id": "urn:b", "owns": {"id": "did:web:holder.example"}}})", shown);
  EXPECT_EQ(kept_, Value(Object{}));
}

TEST_F(RespellingTest, RepeatedAndWithheldValuesAreNoticed) {
  const char* claims = R"({"fines": [1, 2]})";
  EXPECT_EQ(Unsigned(claims, R"({"fines": [2, 1]})"), "");
  EXPECT_EQ(Unsigned(claims, R"({"fines": [1, 2, 2]})"), "fines");
  EXPECT_EQ(kept_, Json(claims));
  Unsigned(claims, fmt::format(R"({{"fines": [1], "{}fines": 2}})", kVocab));
  EXPECT_EQ(kept_, Value(Object{}));
}

TEST_F(RespellingTest, HiddenClaimsArePutBackForTheSchema) {
  Unsigned(R"({"fines": [1, 2]})", fmt::format(R"({{"fines": [1], "{}fines": 2}})", kVocab));
  EXPECT_EQ(restored_["fines"].array().size(), 2);

  Unsigned(R"({"owners": [{"banned": true}]})",
           fmt::format(R"({{"owners": [{{"@context": {{"banned": null}}, "banned": false,
                                          "{}banned": true}}]}})",
                       kVocab));
  EXPECT_EQ(restored_["owners"].array().at(0)["banned"], Value(true));

  Unsigned(
      R"({"court": {"case": "7"}})",
      fmt::format(R"({{"@included": {{"id": "{}", "court": {{"case": "7"}}}}}})", holder_.did()));
  EXPECT_EQ(restored_["court"], Json(R"({"case": "7"})"));
}

TEST_F(RespellingTest, AValueCannotChangeItsJsonType) {
  EXPECT_EQ(Unsigned(R"({"licensed": false})", R"({"licensed": "false", "@context":
                       {"licensed": {"@type": "http://www.w3.org/2001/XMLSchema#boolean"}}})"),
            "licensed");
  EXPECT_EQ(Unsigned(R"({"age": "18"})", R"({"age": 18, "@context":
                       {"age": {"@type": "http://www.w3.org/2001/XMLSchema#string"}}})"),
            "age");
}

TEST_F(RespellingTest, ABaseCannotRewriteALink) {
  EXPECT_EQ(Unsigned(R"({"site": {"id": "https://thief.example/bank.example"}})",
                     R"({"@context": {"@base": "https://thief.example/"},
                         "site": {"id": "bank.example"}})"),
            "site.id");
}

TEST_F(RespellingTest, TooManyUnsignedClaimsAreRefused) {
  Value credential = issuer_.Sign(issuer_.Draft(kV1, kOldTerms));
  Object& claims = In(credential, "credentialSubject").mutable_object();
  for (int i = 0; i < 1000; ++i) claims.Append(fmt::format("claim{}", i), i);
  EXPECT_TRUE(Fails(issuer_.Check(credential), Code::kLimitExceeded));
}

TEST_F(RespellingTest, CredentialsCannotBeAddedToASignedPresentation) {
  Value presentation =
      Unprotected(holder_.Sign(holder_.DraftPresentation({})), {{"verifiableCredential", nullptr}});
  EXPECT_TRUE(IsOk(holder_.CheckPresentation(presentation)));
  presentation.Set("verifiableCredential", Array{original_});
  ExpectPresentationRefused(presentation);
}

TEST_F(RespellingTest, ASignedCredentialCannotPassAsAPresentation) {
  Value credential =
      Unprotected(holder_.Sign(holder_.Draft()),
                  {{"verifiableCredential", nullptr}, {"VerifiablePresentation", nullptr}});
  In(credential, "type").mutable_array().emplace_back("VerifiablePresentation");
  credential.Set("verifiableCredential", Array{original_});
  ExpectPresentationRefused(credential);
}

TEST_F(RespellingTest, APresentationsContextCannotBlankOutACredential) {
  const Value graph = Object{{"@id", kCred + "verifiableCredential"}, {"@container", "@graph"}};
  Value presentation =
      Unprotected(holder_.DraftPresentation({original_}), {{"verifiableCredential", graph}});
  EXPECT_TRUE(IsOk(holder_.CheckPresentation(holder_.Sign(presentation))));

  // Such a prefix turns ids into blank nodes, whose labels are not signed.
  for (const char* scheme : {"urn", "did"}) {
    Value blanked = presentation;
    In(blanked, "@context").Set(scheme, Object{{"@id", "_:"}, {"@prefix", true}});
    ExpectPresentationRefused(holder_.Sign(blanked));
  }
}

}  // namespace
}  // namespace vtr::credential
