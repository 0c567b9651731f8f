// DIDs, JWKs, DID documents, did:webvh logs and their witnesses. The input is tried as each. A line
// of "--" sets a log apart from its witness file.
//
// No changed log gets past its hashes, so a JSON array of {"parameters", "state"} is also signed as
// a log, which a DID's own controller is free to do.

#include "lib/did/did.h"

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/base/encoding.h"
#include "lib/crypto/multikey.h"
#include "lib/did/jwk.h"
#include "lib/did/resolve.h"
#include "lib/did/webvh_format.h"
#include "lib/did/webvh_writer.h"
#include "lib/http/url.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {
namespace {

constexpr absl::Time kLogStart = absl::FromUnixSeconds(1'750'000'000);
constexpr did::Options kLenient{absl::FromUnixSeconds(1'800'000'000), /*accept_legacy_logs=*/true};

struct LogKeys {
  crypto::PrivateKey controller = crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, "log");
  crypto::PrivateKey witness = crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, "witness");
};

const LogKeys& Keys() {
  static const LogKeys kKeys;
  return kKeys;
}

did::WebvhWriter SignLog(const json::Array& entries) {
  absl::Time time = kLogStart;
  did::WebvhWriter writer("a.example", Keys().controller, time, entries[0]["state"],
                          entries[0]["parameters"].object());
  for (const json::Value& entry : std::span(entries).subspan(1)) {
    writer.Update(entry["state"], time += absl::Hours(1), entry["parameters"].object());
  }
  return writer;
}

std::string WitnessFile(const did::WebvhWriter& writer) {
  return json::Write(json::Array{writer.Approval(Keys().witness)});
}

// A witnessed log that commits to its next key.
json::Array GenuineEntries() {
  const std::string key = crypto::EncodeMultikey(Keys().controller.public_key());
  const json::Value witness =
      json::Object{{"id", "did:key:" + crypto::EncodeMultikey(Keys().witness.public_key())}};
  const json::Value first = json::Object{
      {"portable", true},
      {"nextKeyHashes", json::Array{did::Multihash(key)}},
      {"witness", json::Object{{"threshold", 1}, {"witnesses", json::Array{witness}}}}};
  const json::Value second =
      json::Object{{"updateKeys", json::Array{key}}, {"nextKeyHashes", json::Array{}}, {"ttl", 60}};
  const json::Value state = json::Object{{"alsoKnownAs", json::Array{"did:web:genuine.example"}}};
  return {json::Object{{"parameters", first}, {"state", json::Object{}}},
          json::Object{{"parameters", second}, {"state", state}}};
}

void CheckResolved(std::string_view did, const did::Published& published) {
  const Result<did::Document> document = did::Resolve(did, published, kLenient);
  const Result<did::Outline> outline = did::Skim(did, published.document);
  if (!document.ok()) return;
  Ensure(document->id() == did, "a document is that of the DID asked for");
  Ensure(outline.ok() && outline->presentations == document->LinkedPresentations(),
         "skimming finds the presentations that resolving does");
  for (const crypto::PublicKey& key : document->KeysFor(did::Purpose::kAssertion)) {
    Ensure(!crypto::Verify(key, "text", std::string(64, '\0')), "no key takes a blank signature");
  }
}

void CheckDidSyntax(std::string_view did) {
  CheckResolved(did, {});
  const Result<std::string> url = did::DocumentUrl(did);
  if (!url.ok()) return;
  const Result<http::Url> parsed = http::ParseUrl(*url);
  Ensure(did::IsDid(did) && did::DidOf(did) == did, "only a bare DID has a document");
  Ensure(parsed.ok() && parsed->scheme == "https" && parsed->query.empty() &&
             (parsed->path.ends_with("/did.json") || parsed->path.ends_with("/did.jsonl")) &&
             parsed->path.find("/../") == std::string::npos,
         "a DID leads only to a DID document");
}

void CheckForgedLog(std::string_view input) {
  static const did::WebvhWriter kGenuine = SignLog(GenuineEntries());
  const std::string_view log = TakeUntil("\n--\n", input);
  const Result<did::Document> document = did::Resolve(kGenuine.did(), {log, input}, kLenient);
  if (!document.ok()) return;
  // Only the last entry was approved.
  Ensure(document->also_known_as() == std::vector<std::string>{"did:web:genuine.example"} &&
             document->services().empty() && document->KeysFor(did::Purpose::kAssertion).empty(),
         "only the witnessed document resolves");
  Ensure(did::NeedsWitnesses(log), "a witnessed log is known to be");
}

void CheckJwk(const json::Value& jwk) {
  const Result<crypto::PublicKey> key = did::DecodeJwk(jwk);
  if (!key.ok()) return;
  const Result<crypto::PublicKey> again = did::DecodeJwk(did::EncodeJwk(*key));
  Ensure(again.ok() && *again == *key, "a JWK reads back");
}

}  // namespace

void FuzzDid(std::string_view input) {
  constexpr size_t kMostEntries = 6;
  CheckDidSyntax(input);
  CheckForgedLog(input);
  // The writer adds a level or two, and cannot fail.
  const Result<json::Value> value = json::Parse(input, {.depth = 32});
  if (!value.ok()) return;
  CheckJwk(*value);
  CheckResolved("did:web:a.example", {input});
  if (!value->array().empty() && value->array().size() <= kMostEntries) {
    const did::WebvhWriter writer = SignLog(value->array());
    CheckResolved(writer.did(), {writer.log(), WitnessFile(writer)});
  }
}

std::vector<std::string> DidSeeds() {
  const did::WebvhWriter writer = SignLog(GenuineEntries());
  std::vector<std::string> seeds = {json::Write(GenuineEntries()),
                                    writer.log() + "\n--\n" + WitnessFile(writer)};
  for (const crypto::Curve curve : {crypto::Curve::kEd25519, crypto::Curve::kP256,
                                    crypto::Curve::kP384, crypto::Curve::kSecp256k1}) {
    const crypto::PublicKey key = crypto::PrivateKey::FromSeed(curve, "seed").public_key();
    const std::string jwk = json::Write(did::EncodeJwk(key));
    const std::string multikey = crypto::EncodeMultikey(key);
    seeds.insert(seeds.end(), {jwk, "did:jwk:" + Base64UrlEncode(jwk), "did:key:" + multikey});
    seeds.push_back(fmt::format(
        R"({{"id": "did:web:a.example", "assertionMethod": ["#a", {{"id": "#b",
          "type": "JsonWebKey2020", "publicKeyJwk": {}, "expires": "2030-01-01T00:00:00Z"}}],
          "verificationMethod": [{{"id": "did:web:a.example#a", "type": "Multikey",
          "controller": "did:web:a.example", "publicKeyMultibase": "{}"}}]}})",
        jwk, multikey));
  }
  return seeds;
}

}  // namespace vtr::fuzz
