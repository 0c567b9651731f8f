// Credentials that a caller brings [CIT-3].

#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

MATCHER(IsValid, "") {
  if (arg.credential.failure) *result_listener << arg.credential.failure->message;
  return arg.status() == Validity::kValid;
}
MATCHER_P(IsInvalid, code, "is invalid for " + std::string(Name(code))) {
  if (arg.credential.failure) *result_listener << arg.credential.failure->message;
  return arg.status() == Validity::kInvalid && arg.credential.failure->code == code;
}
MATCHER(IsIndeterminate, "") { return arg.status() == Validity::kIndeterminate; }

class OfferTest : public testing::Test {
 protected:
  explicit OfferTest(ledger::ApiVersion version = ledger::ApiVersion::kV1) : network_(version) {}

  Value Issue(const CredentialOptions& options = {}) {
    return issuer_.Issue(schema_, wallet_, options);
  }
  JudgedOffer Verify(const Value& credential) { return network_.Verify({credential}); }
  std::string Page(const std::string& url) { return network_.web().Find(url).value(); }

  Network network_;
  Actor& issuer_ = network_.AddService("issuer");
  Actor& wallet_ = network_.AddActor("wallet");
  const sandbox::Schema schema_ = network_.AddBadge(issuer_);
};

TEST_F(OfferTest, TheRulesAreThoseOfAPresentedCredential) {
  EXPECT_THAT(Verify(Issue()), IsValid());
  EXPECT_THAT(Verify(Issue({.suite = Suite::kJose})), IsValid());
  EXPECT_THAT(Verify(Issue({.expires = network_.Day(-1)})), IsInvalid(ErrorCode::kExpired));
  EXPECT_THAT(Verify(Issue({.signer = &wallet_, .impersonate = true})),
              IsInvalid(ErrorCode::kSignatureInvalid));
  EXPECT_THAT(Verify(Issue({.tamper = Setting("id", "urn:other")})),
              IsInvalid(ErrorCode::kSignatureInvalid));
  EXPECT_THAT(Verify(wallet_.Issue(schema_, wallet_)), IsInvalid(ErrorCode::kIssuerNotAuthorized));
  EXPECT_THAT(Verify("no credential"), IsInvalid(ErrorCode::kUnsupportedFormat));

  issuer_.WithdrawOrganization();
  EXPECT_THAT(Verify(Issue()), IsInvalid(ErrorCode::kIssuerNotVerifiable));
}

TEST_F(OfferTest, ItMustBeAboutTheSubjectThatIsNamed) {
  EXPECT_THAT(network_.Verify({Issue(), wallet_.did()}), IsValid());
  EXPECT_THAT(network_.Verify({Issue(), issuer_.did()}), IsInvalid(ErrorCode::kSubjectMismatch));
}

TEST_F(OfferTest, AStatusListThatIsNotHeldMustBeSupplied) {
  sandbox::StatusList& list = network_.AddStatusList(issuer_);
  const sandbox::StatusSlot slot = list.NewSlot();
  const Value credential = Issue({.status = slot});
  const auto with = [&](const std::string& page) {
    return network_.Verify({.credential = credential, .documents = {{list.url(), page}}});
  };
  network_.untried.insert(list.url());
  EXPECT_THAT(Verify(credential), IsIndeterminate());
  EXPECT_THAT(Verify(credential).missing_urls, ElementsAre(list.url()));
  EXPECT_THAT(with(Page(list.url())), IsValid());

  const sandbox::StatusList forged(network_.web(), issuer_, list.url(), "revocation",
                                   {.signer = &wallet_, .impersonate = true});
  EXPECT_THAT(with(Page(list.url())), testing::Not(IsValid()));
  EXPECT_THAT(with(Page(network_.AddStatusList(issuer_).url())), testing::Not(IsValid()));
  list.Revoke(slot);
  EXPECT_THAT(with(Page(list.url())), IsInvalid(ErrorCode::kRevoked));
}

TEST_F(OfferTest, EitherTheHeldOrTheSuppliedListCanRevoke) {
  sandbox::StatusList& list = network_.AddStatusList(issuer_);
  const sandbox::StatusSlot slot = list.NewSlot();
  Offer offer = {.credential = Issue({.status = slot}),
                 .documents = {{list.url(), Page(list.url())}}};
  EXPECT_THAT(network_.Verify(offer), IsValid());
  list.Revoke(slot);
  EXPECT_THAT(network_.Verify(offer), IsInvalid(ErrorCode::kRevoked));

  offer.documents[list.url()] = Page(list.url());
  list.Reinstate(slot);
  EXPECT_THAT(network_.Verify(offer), IsInvalid(ErrorCode::kRevoked));
}

TEST_F(OfferTest, AnIssuersKeysAreNeverTakenFromTheCaller) {
  const std::string url = issuer_.document_url();
  network_.untried.insert(url);
  const JudgedOffer judged =
      network_.Verify({.credential = Issue(), .documents = {{url, Page(url)}}});
  EXPECT_THAT(judged, IsIndeterminate());
  EXPECT_THAT(judged.missing_urls, IsEmpty());
}

class AnchoredOfferTest : public OfferTest {
 protected:
  AnchoredOfferTest() : OfferTest(ledger::ApiVersion::kV4) {}
};

TEST_F(AnchoredOfferTest, AHeldAnswerWinsOverASuppliedAnchor) {
  Offer offer = {Issue({.anchor = false})};
  network_.anchors_unanswered = true;
  const JudgedOffer open = network_.Verify(offer);
  EXPECT_THAT(open, IsIndeterminate());

  offer.anchors[open.missing_anchors.at(0).digests.at(0)] = network_.Day(-400);
  EXPECT_THAT(network_.Verify(offer), IsInvalid(ErrorCode::kIssuerNotAuthorized));
  network_.anchors_unanswered = false;
  offer.anchors.begin()->second = network_.Day(-1);
  EXPECT_THAT(network_.Verify(offer), IsInvalid(ErrorCode::kIssuanceTimeUnproven));
}

}  // namespace
}  // namespace vtr::trust
