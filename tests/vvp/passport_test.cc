// The header, the PASSporT, its signer and its dialog.

#include "lib/base/encoding.h"
#include "lib/vvp/numbers.h"
#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

std::string Outline(const json::Value& node) {
  std::vector<std::string> children;
  for (const json::Value& child : node["children"].array()) {
    children.push_back(Outline(child["node"]) + (child["required"].is_true() ? "" : "?"));
  }
  return node["name"].string() + (children.empty() ? "" : "(" + Join(children, " ") + ")");
}

vvp::Call WithIdentity(vvp::Call call, const json::Object& changes) {
  const json::Value header = Json(Base64UrlDecode(call.identity).value_or(""));
  call.identity = Base64UrlEncode(json::Write(Changed(header.object(), changes)));
  return call;
}

TEST_F(CallTest, ASoundCallGivesTheWholeTree) {
  ASSERT_EQ(Verify(acme_.Call()), "VALID") << json::WritePretty(reply_);
  EXPECT_EQ(Outline(reply_["claims"].array().at(0)),
            "caller_authorised(passport_verified(timing_valid signature_valid binding_valid) "
            "dossier_verified(chain_verified revocation_clear structure_valid "
            "acdc_signatures_valid) authorization_valid(party_authorized tn_rights_valid) "
            "context_aligned? brand_verified vetter_constraints_valid?)");
  EXPECT_EQ(reply_.object().size(), 17U);
  EXPECT_EQ(reply_["certainty"], "full");
  EXPECT_EQ(reply_["signer_aid"].string(), acme_.signer.aid());
  EXPECT_EQ(reply_["brand_name"], "Acme Anvils");
  EXPECT_EQ(reply_["brand_logo_url"], "https://acme.example/logo.png");
  EXPECT_EQ(reply_["brand_logo_hash"], "sha256-00ff");
  EXPECT_EQ(reply_["issuer_identities"][acme_.organisation.aid()]["lei"], "EXAMPLE0000000000042");
}

TEST_F(CallTest, TheHeaderMustBeThereAndBindToThePassport) {
  vvp::Call call = acme_.Call();
  const int64_t now = absl::ToUnixSeconds(acme_.now);
  EXPECT_EQ(Verify(WithIdentity(call, {{"iat", now + 5}})), "VALID");
  EXPECT_EQ(Verify(WithIdentity(call, {{"evd", "https://other.example/"}})), "VALID");
  for (const auto& [field, value] :
       json::Object{{"iat", now + 6}, {"exp", now + 66}, {"ppt", "shaken"}, {"kid", "other"}}) {
    EXPECT_EQ(Verify(WithIdentity(call, {{field, value}})), "INVALID PASSPORT_PARSE_FAILED");
  }
  for (const auto& [field, value] :
       json::Object{{"iat", now + 301}, {"exp", "soon"}, {"evd", ""}}) {
    EXPECT_EQ(Verify(WithIdentity(call, {{field, value}})), "INVALID VVP_IDENTITY_INVALID");
  }
  call.passport = "a.b";
  EXPECT_EQ(Verify(call), "INVALID PASSPORT_PARSE_FAILED");
  call.passport = "";
  EXPECT_EQ(Verify(call), "INVALID PASSPORT_MISSING");
  call.identity = "";
  EXPECT_EQ(Verify(call), "INVALID VVP_IDENTITY_MISSING");
  EXPECT_TRUE(reply_["claims"].is_null());
}

TEST_F(CallTest, TheKidMustLeadToAnOobi) {
  const std::string sound = acme_.Call().passport;
  const auto oobi_of = [&](const std::string& kid) {
    const json::Object header = {{"alg", "EdDSA"}, {"ppt", "vvp"}, {"kid", kid}};
    const auto passport =
        vvp::ReadPassport(Base64UrlEncode(json::Write(header)) + sound.substr(sound.find('.')),
                          vvp::Call::Party::kCaller, policy_);
    return passport.ok() ? passport->oobi.url : passport.error().code;
  };
  const std::string& aid = acme_.signer.aid();
  EXPECT_EQ(oobi_of("did:web:a.example%3A8443#" + aid), "https://a.example:8443/oobi/" + aid);
  for (const std::string& kid : {aid, "https://a.example/" + aid, "file:///oobi/" + aid}) {
    EXPECT_EQ(oobi_of(kid), "VVP_IDENTITY_INVALID");
  }
}

TEST_F(CallTest, APassportExpires) {
  const auto after = [&](int seconds, const json::Object& changes = {}) {
    vvp::Call call = acme_.Call(changes);
    call.now += absl::Seconds(seconds);
    return Verify(call);
  };
  constexpr char kExpired[] = "INVALID PASSPORT_EXPIRED";
  EXPECT_EQ(after(360), "VALID");
  acme_.fetches = 0;
  EXPECT_EQ(after(361), kExpired);
  EXPECT_EQ(acme_.fetches, 0U);
  EXPECT_EQ(after(600, {{"exp", nullptr}}), "VALID");
  EXPECT_EQ(after(601, {{"exp", nullptr}}), kExpired);
  EXPECT_EQ(after(0, {{"exp", absl::ToUnixSeconds(acme_.now) + 301}}), kExpired);
  policy_.requires_exp_and_typ = true;
  policy_.replay_window = absl::Seconds(30);
  EXPECT_EQ(after(30), "VALID");
  EXPECT_EQ(after(31), kExpired);
  EXPECT_EQ(after(0, {{"exp", nullptr}}), kExpired);
}

TEST_F(CallTest, TheDossierIsTheOneThatIsSigned) {
  acme_.Publish();
  EXPECT_EQ(Verify(acme_.Call({{"evd", nullptr}})), "INVALID DOSSIER_URL_MISSING");
  const json::Object attest = {{"creds", json::Array{"evd:" + acme_.dossier_url}}};
  EXPECT_EQ(Verify(acme_.Call({{"evd", nullptr}, {"attest", attest}})), "VALID");
  const std::string other = fmt::format("https://dossiers.example/{}.cesr", acme_.brand.said);
  EXPECT_EQ(Verify(acme_.Call({{"evd", other}})), "INDETERMINATE DOSSIER_FETCH_FAILED");
  EXPECT_EQ(StatusOf("brand_verified"), "INDETERMINATE");
  EXPECT_TRUE(reply_["brand_name"].is_null());
  acme_.web[other] = acme_.web[acme_.dossier_url];
  EXPECT_EQ(Verify(acme_.Call({{"evd", other}})), "INVALID DOSSIER_GRAPH_INVALID");
}

TEST_F(CallTest, AnOldKeyCountsOnlyIfItWasRotatedAfterTheCall) {
  const vvp::Call call = acme_.Call();
  const auto rotated = [&](OptionalTime when) {
    Controller signer = acme_.signer;
    signer.Rotate({.first_seen = when});
    acme_.web[acme_.OobiOf(signer)] = signer.log();
    EXPECT_EQ(Verify(acme_.Call({}, &signer)), "VALID");
    return Verify(call);
  };
  EXPECT_EQ(rotated(acme_.now - absl::Seconds(1)), "INVALID PASSPORT_SIG_INVALID");
  EXPECT_EQ(rotated(acme_.now + absl::Seconds(1)), "VALID");
  EXPECT_EQ(rotated(std::nullopt), "INDETERMINATE");
}

TEST_F(CallTest, AnOobiCannotHideOrMisdateARotationThatOthersShow) {
  Controller owner = acme_.signer;
  owner.Rotate({.first_seen = acme_.now - absl::Hours(1)});
  policy_.witnesses = {"https://honest.example"};
  acme_.web["https://honest.example/query?typ=kel&pre=" + owner.aid()] = owner.log();
  EXPECT_EQ(Verify(acme_.Call()), "INVALID PASSPORT_SIG_INVALID");
  Controller misdated = acme_.signer;
  misdated.Rotate({.first_seen = acme_.now + absl::Hours(1)});
  acme_.web[acme_.OobiOf(misdated)] = misdated.log();
  EXPECT_EQ(Verify(acme_.Call()), "INVALID PASSPORT_SIG_INVALID");
}

TEST_F(CallTest, TheSignerMayBeADelegateButMustHaveOneKey) {
  Controller carrier("carrier");
  acme_.signer = Controller("agent", {.delegator = &carrier});
  acme_.signing = acme_.DelegateSigning();
  EXPECT_EQ(Republished(), "VALID");
  EXPECT_EQ(reply_["delegation_chain"]["root_aid"].string(), carrier.aid());
  std::string& oobi = acme_.web[acme_.OobiOf(acme_.signer)];
  oobi = acme_.signer.events();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE KERI_RESOLUTION_FAILED");
  oobi = Controller("carrier").log() + acme_.signer.events();
  EXPECT_EQ(Verify(acme_.Call()), "INVALID KERI_STATE_INVALID");
  oobi = "<html>";
  EXPECT_EQ(Verify(acme_.Call()), "INVALID VVP_OOBI_CONTENT_INVALID");

  acme_.signer = Controller("pair", {.keys = 2});
  acme_.signing = acme_.DelegateSigning();
  EXPECT_EQ(Republished(), "INVALID PASSPORT_SIG_INVALID");
}

TEST_F(CallTest, TheSipContextMustAgree) {
  const auto with = [&](std::string vvp::Sip::* field, const std::string& value) {
    vvp::Call call = acme_.Call();
    call.sip.value().*field = value;
    return Verify(call);
  };
  EXPECT_EQ(with(&vvp::Sip::from_uri, "Acme <SIPS:%2B44-7700-900123;x=1@a.example>"), "VALID");
  EXPECT_EQ(with(&vvp::Sip::from_uri, "sip:x447700900123@a.example"), "INVALID CONTEXT_MISMATCH");
  EXPECT_EQ(with(&vvp::Sip::to_uri, "tel:+447700900157"), "INVALID CONTEXT_MISMATCH");
  EXPECT_EQ(with(&vvp::Sip::invite_time, vtr::FormatTime(acme_.now + absl::Seconds(31))),
            "INVALID CONTEXT_MISMATCH");
  EXPECT_EQ(with(&vvp::Sip::invite_time, "noon"), "VALID");
  EXPECT_EQ(StatusOf("context_aligned"), "INDETERMINATE");
  vvp::Call call = acme_.Call({{"orig", Json(R"({"tn": ["447700900123"]})")}});
  call.sip.reset();
  EXPECT_EQ(Verify(call), "VALID");
  policy_.requires_context = true;
  EXPECT_EQ(Verify(call), "INVALID CONTEXT_MISMATCH");
}

TEST_F(CallTest, ACalleeAnswersForItsDialogAndNumber) {
  ASSERT_EQ(Verify(acme_.Answer()), "VALID") << json::WritePretty(reply_);
  EXPECT_EQ(Outline(reply_["claims"].array().at(0)),
            "callee_verified(passport_verified(dialog_matched timing_valid signature_valid "
            "binding_valid) dossier_verified(structure_valid acdc_signatures_valid chain_verified "
            "revocation_clear issuer_matched) tn_rights_valid brand_verified "
            "vetter_constraints_valid?)");
  EXPECT_EQ(reply_["certainty"], "none");
  EXPECT_EQ(Verify(acme_.Answer({{"cseq", 8}})), "INVALID DIALOG_MISMATCH");
  EXPECT_EQ(Verify(acme_.Answer({{"call-id", "call-2"}})), "INVALID DIALOG_MISMATCH");
  vvp::Call call = acme_.Call({{"call-id", "call-1"}, {"cseq", 7}});
  call.party = vvp::Call::Party::kCallee;
  EXPECT_EQ(Verify(call), "INVALID ISSUER_MISMATCH");
  call = acme_.Answer();
  call.sip.value().to_uri = "tel:+447700900200";
  EXPECT_EQ(Verify(call), "INVALID TN_RIGHTS_INVALID");
  call = acme_.Answer();
  call.now += absl::Seconds(61);
  EXPECT_EQ(Verify(call), "INVALID PASSPORT_EXPIRED");

  call = acme_.Answer({{"goal", "billing"}});
  call.caller_passport = acme_.Call({{"goal", "billing.dispute"}}).passport;
  EXPECT_EQ(Verify(call), "VALID");
  EXPECT_EQ(StatusOf("goal_overlap_verified"), "VALID");
  call.caller_passport.replace(call.caller_passport.size() - 9, 4, "AAAA");
  EXPECT_EQ(Verify(call), "INVALID GOAL_REJECTED");
  call.caller_passport = acme_.Call({{"goal", "billings"}}).passport;
  EXPECT_EQ(Verify(call), "INVALID GOAL_REJECTED");
}

TEST_F(CallTest, FlippingAnySignedByteNeverLeavesItValid) {
  const vvp::Call sound = acme_.Call();
  vvp::Evidence evidence(policy_, KnownSchemas(), acme_.Fetcher(), 1 << 20);
  ASSERT_EQ(vvp::Verify(sound, evidence).status(), "VALID");
  for (size_t at = 0; at < sound.passport.size(); ++at) {
    for (int bit = 0; bit < 8; ++bit) {
      vvp::Call call = sound;
      call.passport[at] = static_cast<char>(call.passport[at] ^ 1 << bit);
      ASSERT_NE(vvp::Verify(call, evidence).status(), "VALID") << at;
    }
  }
  vvp::Evidence uncached(policy_, KnownSchemas(), acme_.Fetcher(), 0);
  for (const std::string& url : {acme_.OobiOf(acme_.signer), acme_.dossier_url}) {
    std::string& stream = acme_.web[url];
    size_t at = 0;
    for (const cesr::Message& message : Must(cesr::ParseStream(stream))) {
      at = stream.find(message.bytes, at);
      for (const size_t end = at + message.bytes.size(); at < end; ++at) {
        const char was = std::exchange(stream[at], stream[at] ^ 1 << at % 7);
        ASSERT_NE(vvp::Verify(sound, uncached).status(), "VALID") << url << " at " << at;
        stream[at] = was;
      }
    }
  }
  EXPECT_EQ(vvp::Verify(sound, uncached).status(), "VALID");
}

}  // namespace
}  // namespace vtr::test
