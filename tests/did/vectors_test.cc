#include <gtest/gtest.h>

#include <map>

#include "lib/did/did.h"
#include "lib/did/resolve.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::did {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;
using test::SharedJson;
using test::SharedText;

Options AfterTheVectorsWereMade(bool accept_legacy_logs) {
  return {*ParseTime("2027-01-01T00:00:00Z"), accept_legacy_logs};
}

void ExpectSameDocument(const Document& document, const json::Value& expected_json) {
  const Document expected = Must(Document::Read(document.id(), expected_json, absl::UnixEpoch()));
  EXPECT_EQ(document.KeysDigest(), expected.KeysDigest());
  EXPECT_EQ(document.also_known_as(), expected.also_known_as());
}

TEST(DidVectorsTest, PassesTheWebvhSuite) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vectors/did-webvh/index.json");
  EXPECT_EQ(index.array().size(), 64);
  for (const json::Value& item : index.array()) {
    const std::string folder = "vectors/did-webvh/" + item["folder"].string();
    SCOPED_TRACE(folder);
    const std::string log = SharedText(folder + "/did.jsonl");
    std::optional<std::string> witnesses;
    EXPECT_EQ(NeedsWitnesses(log), item["witnessFile"].is_true());
    if (NeedsWitnesses(log)) witnesses = SharedText(folder + "/did-witness.json");

    const auto document =
        Resolve(item["did"].string(), {log, witnesses}, AfterTheVectorsWereMade(false));
    if (!item["remarks"].array().empty()) {
      EXPECT_TRUE(Fails(document, Code::kBadSignature, "witness") ||
                  Fails(document, Code::kInvalid, "witness"));
    } else if (item["deactivated"].is_true()) {
      EXPECT_TRUE(Fails(document, Code::kNotFound, "deactivated"));
    } else {
      ASSERT_TRUE(IsOk(document));
      ExpectSameDocument(*document, SharedJson(folder + "/resolutionResult.json")["didDocument"]);
    }
  }
}

TEST(DidVectorsTest, PassesTheDidKeySuiteOnTheSupportedCurves) {
  SKIP_WITHOUT_SHARED();
  int supported = 0;
  for (const char* file : {"ed25519-x25519", "nist-curves", "secp256k1", "rsa", "x25519"}) {
    const json::Value cases = SharedJson(fmt::format("vectors/did-key/{}.json", file));
    const bool bare = cases.Find("didDocument") != nullptr;
    for (const auto& [did, item] : (bare ? cases["didDocument"] : cases).object()) {
      SCOPED_TRACE(did);
      const auto expected =
          Document::Read(did, bare ? item : item["didDocument"], absl::UnixEpoch());
      const Result<Document> document = Resolve(did, {}, {});
      if (Must(expected).KeysFor(Purpose::kAssertion).empty()) {
        EXPECT_TRUE(Fails(document, Code::kUnsupported));
        continue;
      }
      ++supported;
      EXPECT_EQ(Must(document).KeysDigest(), expected->KeysDigest());
    }
  }
  EXPECT_EQ(supported, 16);
}

TEST(DidVectorsTest, ResolvesTheLogsOfVeranaAgents) {
  SKIP_WITHOUT_SHARED();
  const json::Value logs = SharedJson("vectors/verana/index.json")["logs"];
  EXPECT_EQ(logs.array().size(), 8);
  for (const json::Value& item : logs.array()) {
    const std::string& did = item["did"].string();
    SCOPED_TRACE(did);
    const std::string log = SharedText("vectors/verana/" + item["file"].string());
    const int faults = (item["entryHashesPlaceholderForm"].number() > 0) +
                       (item["entriesWithSameTimeAsPrevious"].number() > 0);
    EXPECT_EQ(Must(DocumentUrl(did)), item["url"].string());
    EXPECT_EQ(Resolve(did, {log}, AfterTheVectorsWereMade(false)).ok(),
              item["validUnderStrictSpec"].is_true());
    const Document document = Must(Resolve(did, {log}, AfterTheVectorsWereMade(true)));
    EXPECT_EQ(document.warnings().size(), faults);
    EXPECT_EQ(Must(Skim(did, log)).presentations, document.LinkedPresentations());
  }
}

TEST(DidVectorsTest, FindsTheKeysThatVeranaAgentsSignWith) {
  SKIP_WITHOUT_SHARED();
  const json::Value sets = SharedJson("vectors/verana/index.json")["sets"];
  int proofs = 0;
  for (const json::Value& set : sets.array()) {
    std::map<std::string, Document, std::less<>> documents;
    for (const auto& [did, file] : set["dids"].object()) {
      const std::string bytes = SharedText("vectors/verana/" + file.string());
      documents.emplace(did, Must(Resolve(did, {bytes}, AfterTheVectorsWereMade(true))));
    }
    for (const json::Value& signed_document : set["documents"].array()) {
      for (const json::Value& proof : signed_document["proofs"].array()) {
        const std::string& method = proof["verificationMethod"].string();
        const Purpose purpose = *ParsePurpose(proof["proofPurpose"].string());
        const auto signer = documents.find(DidOf(method));
        EXPECT_EQ(signer != documents.end() && signer->second.KeyFor(method, purpose).ok(),
                  proof["keyInDidDocument"].is_true())
            << signed_document["file"].string();
        ++proofs;
      }
    }
  }
  EXPECT_EQ(proofs, 50);
}

}  // namespace
}  // namespace vtr::did
