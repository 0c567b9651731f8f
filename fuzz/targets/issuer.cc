#include "fuzz/targets/issuer.h"

#include "fuzz/targets/target.h"
#include "lib/crypto/multikey.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {
namespace {

using credential::Suite;

constexpr std::string_view kIssuerDid = "did:web:issuer.example";
constexpr std::string_view kAnyTerm = "https://www.w3.org/ns/credentials/examples/v2";
constexpr absl::Time kSigningTime = absl::FromUnixSeconds(1'750'000'000);

credential::Signer SignerOn(crypto::Curve curve, std::string_view name) {
  return {crypto::PrivateKey::FromSeed(curve, name), fmt::format("{}#{}", kIssuerDid, name)};
}

did::Document DocumentWith(std::initializer_list<credential::Signer> signers) {
  json::Array methods;
  for (const auto& [key, id] : signers) {
    methods.emplace_back(
        json::Object{{"id", id},
                     {"type", "Multikey"},
                     {"publicKeyMultibase", crypto::EncodeMultikey(key.public_key())}});
  }
  return *did::Document::Read(
      kIssuerDid, json::Object{{"id", kIssuerDid}, {"assertionMethod", methods}}, kSigningTime);
}

json::Value DraftPresentation(std::string_view data_model, json::Array credentials) {
  return json::Object{{"@context", json::Array{data_model, kAnyTerm}},
                      {"type", "VerifiablePresentation"},
                      {"holder", kIssuerDid},
                      {"verifiableCredential", std::move(credentials)}};
}

json::Value JwtHeader(std::string_view type) {
  return json::Object{{"typ", type}, {"kid", "#ed25519"}};
}

}  // namespace

json::Value DraftCredential(std::string_view data_model) {
  json::Value draft = *json::Parse(R"({
    "id": "https://issuer.example/1",
    "type": ["VerifiableCredential", "VerifiableTrustCredential"],
    "issuer": "did:web:issuer.example",
    "credentialSubject": {"id": "did:web:holder.example", "name": "Acme", "countryCode": "CH",
                          "owner": {"name": "Alice", "shares": [1, 2.5]}},
    "credentialSchema": {"id": "https://issuer.example/jsc", "type": "JsonSchemaCredential"},
    "credentialStatus": {"type": "BitstringStatusListEntry", "statusPurpose": "revocation",
                         "statusListIndex": "7", "statusListCredential": "https://issuer.example/1"}
  })");
  draft.Set("@context", json::Array{data_model, kAnyTerm});
  draft.Set(data_model == kDataModel1 ? "issuanceDate" : "validFrom", "2025-01-01T00:00:00Z");
  draft.Set(data_model == kDataModel1 ? "expirationDate" : "validUntil", "2030-01-01T00:00:00Z");
  return draft;
}

json::Value DraftStatusList() {
  constexpr int64_t kRevoked[] = {7};
  json::Value draft = DraftCredential(kDataModel2);
  draft.Set("type", json::Array{"VerifiableCredential", "BitstringStatusListCredential"});
  draft.Set("credentialSubject",
            json::Object{{"type", "BitstringStatusList"},
                         {"statusPurpose", "revocation"},
                         {"encodedList", credential::EncodeStatusList(kRevoked)}});
  return draft;
}

Issuer::Issuer()
    : ed25519_(SignerOn(crypto::Curve::kEd25519, "ed25519")),
      p256_(SignerOn(crypto::Curve::kP256, "p256")),
      document_(DocumentWith({ed25519_, p256_})),
      keyless_(DocumentWith({})) {
  for (const auto& [suite, data_model] :
       {std::pair(Suite::kEd25519Signature2018, kDataModel1),
        std::pair(Suite::kEd25519Signature2020, kDataModel1),
        std::pair(Suite::kEddsaRdfc2022, kDataModel2), std::pair(Suite::kEddsaJcs2022, kDataModel2),
        std::pair(Suite::kEcdsaRdfc2019, kDataModel2)}) {
    const json::Value issued = Issue(*Sign(DraftCredential(data_model), suite));
    published_.push_back(json::Write(*Sign(DraftPresentation(data_model, {issued}), suite)));
  }
  const json::Value old_token =
      Issue(Token(JwtHeader("JWT"), json::Object{{"vc", DraftCredential(kDataModel1)}}));
  const json::Value envelope = Issue(
      credential::EnvelopeCredential(Token(JwtHeader("vc+jwt"), DraftCredential(kDataModel2))));
  const json::Value presentation = DraftPresentation(kDataModel2, {old_token, envelope});
  published_.push_back(Token(JwtHeader("vp+jwt"), presentation));
  published_.push_back(json::Write(*Sign(presentation, Suite::kEddsaRdfc2022)));
}

Result<json::Value> Issuer::Sign(json::Value draft, Suite suite) {
  const credential::Signer& signer = FitsCurve(suite, crypto::Curve::kP256) ? p256_ : ed25519_;
  credential::ProofOptions options{.suite = suite, .created = kSigningTime};
  if (suite == Suite::kEddsaRdfc2022) options.extra.Set("expires", "2030-01-01T00:00:00Z");
  return AddProof(std::move(draft), signer, options, contexts_);
}

std::string Issuer::Token(json::Value header, const json::Value& payload) const {
  return credential::SignJwt(std::move(header), payload, ed25519_.key);
}

json::Value Issuer::Issue(json::Value secured) {
  issued_.push_back(*credential::ReadCredential(secured, contexts_));
  Ensure(VerifyCredential(issued_.back(), document_).ok(), "a genuine credential verifies");
  published_.push_back(secured.is_string() ? secured.string() : json::Write(secured));
  return secured;
}

}  // namespace vtr::fuzz
