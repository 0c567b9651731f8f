#include <gtest/gtest.h>

#include "tests/credential/fixture.h"

namespace vtr::credential {
namespace {

using PresentationTest = CredentialTest;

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

}  // namespace
}  // namespace vtr::credential
