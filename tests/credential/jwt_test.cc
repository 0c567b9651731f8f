#include <gtest/gtest.h>

#include "tests/credential/fixture.h"

namespace vtr::credential {
namespace {

using crypto::Curve;

using JwtTest = CredentialTest;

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

}  // namespace
}  // namespace vtr::credential
