#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "lib/credential/credential.h"
#include "lib/credential/presentation.h"
#include "lib/credential/sign.h"
#include "lib/crypto/multikey.h"
#include "tests/support/results.h"

namespace vtr::credential {

using json::Array;
using json::Object;
using json::Value;
using test::Fails;
using test::IsOk;
using test::Json;
using test::Must;

inline constexpr char kV1[] = "https://www.w3.org/2018/credentials/v1";
inline constexpr char kV2[] = "https://www.w3.org/ns/credentials/v2";
inline constexpr char kOldTerms[] = "https://www.w3.org/2018/credentials/examples/v1";
inline constexpr char kAnyTerm[] = "https://www.w3.org/ns/credentials/examples/v2";
inline constexpr char kSchemaId[] = "https://ecosystem.example/org-jsc.json";
inline constexpr char kListUrl[] = "https://issuer.example/status/1";

inline absl::Time At(std::string_view day) { return *ParseTime(std::string(day) + "T00:00:00Z"); }

inline jsonld::ContextLoader& Contexts() {
  static jsonld::BuiltInContexts contexts;
  return contexts;
}

// The member at `key`, to be edited.
inline Value& In(Value& object, std::string_view key) { return *object.mutable_object().Find(key); }

inline Value Take(Value& object, std::string_view key) {
  Value taken = object[key];
  object.mutable_object().Erase(key);
  return taken;
}

// A DID with one key.
class Party {
 public:
  explicit Party(std::string_view name, crypto::Curve curve = crypto::Curve::kEd25519)
      : did_(fmt::format("did:web:{}.example", name)),
        signer_{crypto::PrivateKey::FromSeed(curve, name), did_ + "#key"} {}

  const std::string& did() const { return did_; }
  const Signer& signer() const { return signer_; }

  did::Document Document(std::string_view purpose = "assertionMethod") const {
    const Value method =
        Object{{"id", signer_.method_id},
               {"type", "Multikey"},
               {"controller", did_},
               {"publicKeyMultibase", crypto::EncodeMultikey(signer_.key.public_key())}};
    const Value document = Object{{"id", did_}, {std::string(purpose), Array{method}}};
    return Must(did::Document::Read(did_, document, At("2026-01-01")));
  }

  // An unsigned credential for did:web:holder.example.
  Value Draft(std::string_view model = kV1, std::string_view terms = kAnyTerm) const {
    return Object{
        {"@context", Array{model, terms}},
        {"id", "urn:example:credential"},
        {"type", Array{"VerifiableCredential", "VerifiableTrustCredential"}},
        {"issuer", did_},
        {model == kV1 ? "issuanceDate" : "validFrom", "2025-01-01T00:00:00Z"},
        {model == kV1 ? "expirationDate" : "validUntil", "2030-01-01T00:00:00Z"},
        {"credentialSubject",
         Object{{"id", "did:web:holder.example"}, {"name", "Acme"}, {"countryCode", "CH"}}},
        {"credentialSchema", Object{{"id", kSchemaId}, {"type", "JsonSchemaCredential"}}},
    };
  }

  Value DraftPresentation(Array credentials, std::string_view model = kV1) const {
    return Object{{"@context", Array{model, kAnyTerm}},
                  {"id", "urn:example:presentation"},
                  {"type", Array{"VerifiablePresentation"}},
                  {"holder", did_},
                  {"verifiableCredential", std::move(credentials)}};
  }

  Value Sign(Value document, ProofOptions options = {}) const {
    if (options.created == absl::UnixEpoch()) options.created = At("2025-02-02");
    return Must(AddProof(std::move(document), signer_, options, Contexts()));
  }

  std::string Token(const Value& payload, std::string_view type = "vc+jwt") const {
    return SignJwt(Object{{"typ", type}, {"kid", signer_.method_id}}, payload, signer_.key);
  }

  // Reads a credential and verifies it as this party's.
  Result<VerifiedCredential> Check(const Value& embedded) const {
    ASSIGN_OR_RETURN(const Credential credential, ReadCredential(embedded, Contexts()));
    return VerifyCredential(credential, Document());
  }

  Status CheckPresentation(const Value& fetched,
                           std::string_view purpose = "assertionMethod") const {
    ASSIGN_OR_RETURN(const Presentation presentation, ParsePresentation(json::Write(fetched)));
    return VerifyPresentation(presentation, Document(purpose), Contexts());
  }

 private:
  std::string did_;
  Signer signer_;
};

inline Value DraftStatus(std::string_view index) {
  return Object{{"id", fmt::format("{}#{}", kListUrl, index)},
                {"type", "BitstringStatusListEntry"},
                {"statusPurpose", "revocation"},
                {"statusListIndex", index},
                {"statusListCredential", kListUrl}};
}

}  // namespace vtr::credential
