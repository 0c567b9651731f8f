// Documents that other implementations signed.

#include <gtest/gtest.h>

#include "lib/base/text.h"
#include "lib/credential/jwt.h"
#include "lib/credential/proof.h"
#include "lib/did/did.h"
#include "lib/did/jwk.h"
#include "lib/did/resolve.h"
#include "tests/credential/party.h"
#include "tests/support/shared.h"

namespace vtr::credential {
namespace {

Value Vector(const std::string& path) { return test::SharedJson("vectors/" + path); }

// Serves the contexts that come with the vectors.
class VectorContexts : public jsonld::ContextLoader {
 public:
  Result<std::shared_ptr<const jsonld::RemoteContext>> Load(const std::string& url) override {
    const std::string file = Vector("contexts/index.json")[url]["file"].string();
    return jsonld::ParseRemoteContext(test::SharedText("vectors/contexts/" + file));
  }
};

did::Document SignerIn(const Value& set, const Value& proof) {
  const std::string_view signer = did::DidOf(proof["verificationMethod"].string());
  const std::string text = test::SharedText("vectors/verana/" + set["dids"][signer].string());
  return Must(did::Resolve(signer, {text}, {At("2026-09-01"), true}));
}

Status VerifyAnyKind(const Value& document, const did::Document& signer) {
  if (document.Find("verifiableCredential") != nullptr) {
    return VerifyPresentation(Must(ParsePresentation(json::Write(document))), signer, Contexts());
  }
  RETURN_IF_ERROR(VerifyCredential(Must(ReadCredential(document, Contexts())), signer));
  return {};
}

void ExpectIndexedResult(const Value& set, Value document, const Value& indexed) {
  if (!indexed["pointer"].string().empty()) document = document["verifiableCredential"].array()[0];
  const Status status = VerifyAnyKind(document, SignerIn(set, indexed));
  if (!indexed["keyInDidDocument"].is_true()) {
    EXPECT_TRUE(Fails(status, Code::kKeyNotAuthorized));
  } else if (!indexed["signatureValid"].is_true() || indexed["documentQuads"].number() == 0) {
    EXPECT_TRUE(Fails(status, Code::kBadSignature));
  } else {
    EXPECT_TRUE(IsOk(status));
  }
}

TEST(VectorsTest, EveryVeranaProofGivesItsIndexedResult) {
  SKIP_WITHOUT_SHARED();
  const Value index = Vector("verana/index.json");
  int count = 0;
  for (const Value& set : index["sets"].array()) {
    for (const Value& document : set["documents"].array()) {
      for (const Value& proof : document["proofs"].array()) {
        SCOPED_TRACE(document["file"].string() + "#" + proof["pointer"].string());
        ExpectIndexedResult(set, Vector("verana/" + document["file"].string()), proof);
        ++count;
      }
    }
  }
  EXPECT_EQ(count, 50);
}

TEST(VectorsTest, OldAgentsLeaveMostClaimsUnsignedAndNewOnesNone) {
  SKIP_WITHOUT_SHARED();
  const auto old =
      Must(ReadCredential(Vector("verana/agent-2025-11/service-jsc.json"), Contexts()));
  EXPECT_TRUE(old.HasType("JsonSchemaCredential"));
  EXPECT_EQ(Join(old.unsigned_claims(), " "), "type jsonSchema.$ref digestSRI");

  for (const char* file : {"child.v4.example/vt/schemas-service-vtc-vp.json",
                           "ecosystem.v4.example/vt/schemas-1-vtjsc-vp.json"}) {
    const Value presentation = Vector(std::string("verana/generated-v4/") + file);
    const auto current =
        Must(ReadCredential(presentation["verifiableCredential"].array()[0], Contexts()));
    EXPECT_EQ(Join(current.unsigned_claims(), " "), "") << file;
  }
}

// Their issuers are not DIDs, so each proof is checked with the did:key that it names.
TEST(VectorsTest, EveryDataIntegrityProofVerifies) {
  SKIP_WITHOUT_SHARED();
  VectorContexts contexts;
  int count = 0;
  for (const std::string folder : {"vc-di-eddsa/", "vc-di-ecdsa/"}) {
    const Value index = Vector(folder + "index.json");
    for (const Value& entry : index.array()) {
      SCOPED_TRACE(entry["file"].string());
      Value document = Vector(folder + entry["file"].string());
      EXPECT_TRUE(IsOk(ReadCredential(document, contexts)));
      const Value proofs = DetachProof(document);
      SecuredDocument secured(document, proofs.elements(), contexts);
      for (const Value& proof : proofs.elements()) {
        const Signature signature = Must(secured.ReadProof(proof));
        const auto key = Must(crypto::DecodeMultikey(Split(*signature.method_id, '#').back()));
        EXPECT_TRUE(IsSignedBy(signature, key));
        ++count;
      }
    }
  }
  EXPECT_EQ(count, 20);
}

bool AcceptsToken(const std::string& name, const crypto::PublicKey& key) {
  const std::string text = test::SharedText("vectors/vc-jose/" + name);
  const bool is_presentation = name.starts_with("presentation");
  const auto jwt = ReadJwt(Trim(text), is_presentation ? kPresentationJwt : kCredentialJwt);
  if (!jwt.ok() || !IsSignedBy(jwt->signature, key)) return false;
  if (!is_presentation) return ParseCredential(text, Contexts()).ok();
  // Later credentials are SD-JWT and COSE, which we do not read.
  return ReadCredential(Must(ParsePresentation(text)).credentials()[0], Contexts()).ok();
}

TEST(VectorsTest, EveryJoseCaseGivesItsVerdict) {
  SKIP_WITHOUT_SHARED();
  const Value index = Vector("vc-jose/index.json");
  ASSERT_EQ(index.array().size(), 11);
  for (const Value& entry : index.array()) {
    const Value method = Vector("vc-jose/" + entry["key"].string());
    EXPECT_EQ(AcceptsToken(entry["input"].string(), Must(did::DecodeJwk(method["publicKeyJwk"]))),
              entry["expected"].string() == "success")
        << entry["input"].string();
  }
}

// The list, if it is good in 2026.
Result<StatusList> OpenListFixture(const Value& document) {
  ASSIGN_OR_RETURN(const Credential credential, ReadCredential(document, Contexts()));
  const absl::Time now = At("2026-01-01");
  if (credential.valid_from() > now || credential.valid_until().value_or(now) < now) {
    return Fail(Code::kInvalid, "out of date");
  }
  ASSIGN_OR_RETURN(
      const auto verified,
      VerifyCredential(credential, Must(did::Resolve(credential.issuer(), {}, {now}))));
  return ReadStatusList(verified, credential.id());
}

TEST(VectorsTest, OneStatusListIsGoodAndFourAreNot) {
  SKIP_WITHOUT_SHARED();
  const auto open = [](const std::string& name) {
    return OpenListFixture(Vector("status-list/" + name + ".json"));
  };
  EXPECT_TRUE(Fails(open("expired"), Code::kInvalid, "out of date"));
  EXPECT_TRUE(Fails(open("notYetValid"), Code::kInvalid, "out of date"));
  EXPECT_TRUE(Fails(open("missingBitStringType"), Code::kInvalid, "no status list"));
  EXPECT_TRUE(Fails(open("tampered"), Code::kBadSignature));

  const Value good = Vector("status-list/e5WK8CbZ1GjycuPombrj.json");
  const StatusList list = Must(OpenListFixture(good));
  ASSERT_EQ(list.bit_count(), 100'000);
  std::vector<int64_t> set;
  StatusEntry entry{"BitstringStatusListEntry", "revocation", good["id"].string()};
  for (entry.index = 0; entry.index < 100'000; ++entry.index) {
    if (Must(IsSet(list, entry))) set.push_back(entry.index);
  }
  EXPECT_EQ(set, (std::vector<int64_t>{2, 6, 8}));
}

}  // namespace
}  // namespace vtr::credential
