#include "lib/did/document.h"

#include <gtest/gtest.h>

#include "lib/base/encoding.h"
#include "lib/crypto/multikey.h"
#include "lib/did/did.h"
#include "lib/did/jwk.h"
#include "lib/did/resolve.h"
#include "tests/support/results.h"

namespace vtr::did {
namespace {

using crypto::Curve;
using crypto::PublicKey;
using json::Array;
using json::Object;
using test::Fails;
using test::IsOk;
using test::Must;

constexpr auto kCurves = {Curve::kEd25519, Curve::kP256, Curve::kP384, Curve::kSecp256k1};
constexpr std::string_view kSite = "did:web:a.example";

PublicKey PublicKeyOf(std::string_view name, Curve curve = Curve::kEd25519) {
  return crypto::PrivateKey::FromSeed(curve, name).public_key();
}

Object MethodFor(std::string_view id, std::string_view owner) {
  return {
      {"id", id}, {"type", "Multikey"}, {"publicKeyMultibase", EncodeMultikey(PublicKeyOf(owner))}};
}

Result<Document> ResolveSite(Object members) {
  members.Set("id", kSite);
  return Resolve(kSite, {json::Write(members)}, {*ParseTime("2026-06-01T00:00:00Z")});
}

// The key of a document whose only assertion method is `method`.
Result<PublicKey> KeyOf(Object method) {
  method.Set("id", "#key");
  return Must(ResolveSite({{"assertionMethod", Array{method}}}))
      .KeyFor("#key", Purpose::kAssertion);
}

TEST(DidTest, KnowsBareDidsFromOtherText) {
  for (const char* good : {"did:web:a.example%3A80:x", "did:ion2:a::b_c-d"}) {
    EXPECT_TRUE(IsDid(good)) << good;
  }
  for (const char* bad : {"", "did:", "did:web", "did:web:", "did::a", "DID:web:a", "did:Web:a",
                          "did:web:a:", "did:web:a#k", "did:web:a/b", "did:web:a?b", "did:web:a b",
                          "did:web:%4", "did:web:%zz", "did:web:é"}) {
    EXPECT_FALSE(IsDid(bad)) << bad;
  }
  EXPECT_TRUE(IsDid("did:x:" + std::string(1018, 'a')));
  EXPECT_FALSE(IsDid("did:x:" + std::string(1019, 'a')));
  EXPECT_EQ(DidOf("did:web:a.example/p?q#f"), kSite);
}

TEST(DidTest, MapsADidToItsAddress) {
  EXPECT_EQ(Must(DocumentUrl(kSite)), "https://a.example/.well-known/did.json");
  EXPECT_EQ(Must(DocumentUrl("did:web:A.example%3a8443:x:y")),
            "https://a.example:8443/x/y/did.json");
  EXPECT_EQ(Must(DocumentUrl("did:web:b%C3%BCcher.example:%c3%a9%3f:%252e")),
            "https://xn--bcher-kva.example/%C3%A9%3F/%252e/did.json");
  const std::string log = Must(DocumentUrl("did:webvh:Qm" + std::string(44, 'a') + ":a.example:x"));
  EXPECT_EQ(log, "https://a.example/x/did.jsonl");
  EXPECT_EQ(WitnessUrl(log), "https://a.example/x/did-witness.json");
  EXPECT_TRUE(Fails(DocumentUrl("did:webvh:Qm:a.example"), Code::kInvalid, "SCID"));
  EXPECT_TRUE(Fails(DocumentUrl("did:webvh:Qm" + std::string(44, 'a')), Code::kInvalid));
  EXPECT_TRUE(Fails(DocumentUrl("did:key:z6Mk"), Code::kUnsupported));
}

TEST(DidTest, RefusesIpAddressesInAnySpelling) {
  for (const std::string host :
       {"127.0.0.1", "127.0.0.1%3A443", "127.1", "2130706433", "0x7f000001", "0x7f.0X1", "1.0x",
        "0177.0.0.01", "127.0.0.1.", "127%2E0%2E0%2E%31", "%5B%3A%3A1%5D", "127.0.0.%EF%BC%91",
        "127%E3%80%820.0.1"}) {
    EXPECT_TRUE(Fails(DocumentUrl("did:web:" + host), Code::kInvalid)) << host;
  }
  EXPECT_TRUE(IsOk(DocumentUrl("did:web:127.0.0.1.example")));
}

TEST(DidTest, RefusesHostsAndPathsThatWouldMeanSomethingElse) {
  for (const std::string location : {"localhost",
                                     "a..example",
                                     "-a.example",
                                     "a.example%40b.example",
                                     "a.example%2Fx",
                                     "a.example%23.b.example",
                                     "a.example%00.b.example",
                                     "a%252Eb.example",
                                     "a.example%3A",
                                     "a.example%3A0",
                                     "a.example%3A65536",
                                     "a.example%3A1%3A2",
                                     "%FF.example",
                                     "a.example::x",
                                     "a.example:.",
                                     "a.example:..",
                                     "a.example:%2e%2E",
                                     "a.example:x%2Fy",
                                     "a.example:x%5Cy",
                                     "a.example:x%00",
                                     "a.example:%20x",
                                     "a.example:x%0A"}) {
    EXPECT_TRUE(Fails(DocumentUrl("did:web:" + location), Code::kInvalid)) << location;
  }
}

TEST(DocumentTest, MustBeTheDidsOwn) {
  for (const char* bytes : {R"({"id":"did:web:b.example"})", R"({"id":"did:web:a.example#x"})",
                            "{}", "[]", "", "<html>"}) {
    EXPECT_TRUE(Fails(Resolve(kSite, {bytes}, {}), Code::kInvalid)) << bytes;
    EXPECT_TRUE(Fails(Skim(kSite, bytes), Code::kInvalid)) << bytes;
  }
  EXPECT_TRUE(Fails(Resolve("did:ion:abc", {}, {}), Code::kUnsupported));
}

TEST(DocumentTest, AKeyServesOnlyThePurposesThatListIt) {
  const Document document = Must(ResolveSite({
      {"verificationMethod", Array{MethodFor("#a", "a"), MethodFor("did:web:a.example#b", "b"),
                                   MethodFor("#idle", "idle")}},
      {"assertionMethod", Array{"did:web:a.example#a", "#b", "#undefined"}},
      {"authentication", Array{MethodFor("#login", "login")}},
  }));
  EXPECT_EQ(Must(document.KeyFor("#a", Purpose::kAssertion)), PublicKeyOf("a"));
  EXPECT_EQ(Must(document.KeyFor("did:web:a.example#b", Purpose::kAssertion)), PublicKeyOf("b"));
  EXPECT_EQ(document.KeysFor(Purpose::kAuthentication), std::vector{PublicKeyOf("login")});
  EXPECT_EQ(document.KeysFor(Purpose::kAssertion).size(), 2);
  for (const std::string_view id : {"#idle", "#login", "#undefined", "", "did:web:a.example",
                                    "did:web:b.example#a", "did:web:a.example.org#a"}) {
    EXPECT_TRUE(Fails(document.KeyFor(id, Purpose::kAssertion), Code::kKeyNotAuthorized)) << id;
  }
}

TEST(DocumentTest, AnotherDidsKeyCountsOnlyWhenEmbedded) {
  const std::string did_key = fmt::format("did:key:{0}#{0}", EncodeMultikey(PublicKeyOf("k")));
  const Document document = Must(
      ResolveSite({{"assertionMethod", Array{MethodFor("did:web:b.example#k", "b"), did_key}}}));
  EXPECT_EQ(Must(document.KeyFor("did:web:b.example#k", Purpose::kAssertion)), PublicKeyOf("b"));
  EXPECT_TRUE(Fails(document.KeyFor("#k", Purpose::kAssertion), Code::kKeyNotAuthorized));
  EXPECT_TRUE(Fails(document.KeyFor(did_key, Purpose::kAssertion), Code::kKeyNotAuthorized));
}

TEST(DocumentTest, AnIdGivenToDifferentKeysNamesNone) {
  const Document document = Must(ResolveSite({
      {"verificationMethod", Array{MethodFor("#same", "a"), MethodFor("#clash", "b")}},
      {"assertionMethod", Array{MethodFor("#same", "a"), "#clash"}},
      {"authentication", Array{MethodFor("did:web:a.example#clash", "c")}},
  }));
  EXPECT_EQ(document.KeysFor(Purpose::kAssertion), std::vector{PublicKeyOf("a")});
  EXPECT_TRUE(Fails(document.KeyFor("#clash", Purpose::kAuthentication), Code::kKeyNotAuthorized,
                    "different keys"));
}

TEST(DocumentTest, RevokedAndExpiredKeysAreUnusable) {
  for (const char* member : {"revoked", "expires"}) {
    Object method = MethodFor("#key", "a");
    for (const json::Value& date : Array{"2026-06-01T00:00:00Z", "yesterday", true}) {
      method.Set(member, date);
      EXPECT_TRUE(Fails(KeyOf(method), Code::kKeyNotAuthorized, "revoked or has expired"));
    }
    method.Set(member, "2026-06-01T00:00:01Z");
    EXPECT_TRUE(IsOk(KeyOf(method)));
    EXPECT_EQ(Must(ResolveSite({{"assertionMethod", Array{method}}})).next_key_expiry(),
              ParseTime("2026-06-01T00:00:01Z"));
  }
}

TEST(DocumentTest, ReadsEachWayOfWritingAKey) {
  const PublicKey ed = PublicKeyOf("a");
  const PublicKey k1 = PublicKeyOf("a", Curve::kSecp256k1);
  const auto read = [](const char* type, const char* member, const json::Value& value) {
    return Must(KeyOf({{"type", type}, {member, value}}));
  };
  EXPECT_EQ(read("Ed25519VerificationKey2018", "publicKeyBase58", Base58Encode(ed.bytes)), ed);
  EXPECT_EQ(read("Ed25519VerificationKey2020", "publicKeyMultibase", EncodeMultikey(ed)), ed);
  EXPECT_EQ(read("Ed25519VerificationKey2020", "publicKeyMultibase", 'z' + Base58Encode(ed.bytes)),
            ed);
  EXPECT_EQ(read("EcdsaSecp256k1VerificationKey2019", "publicKeyHex", HexEncode(k1.bytes)), k1);
  EXPECT_EQ(read("EcdsaSecp256k1VerificationKey2019", "publicKeyJwk", EncodeJwk(k1)), k1);
  for (const Curve curve : kCurves) {
    const PublicKey key = PublicKeyOf("a", curve);
    EXPECT_EQ(read("Multikey", "publicKeyMultibase", EncodeMultikey(key)), key);
    EXPECT_EQ(read("JsonWebKey", "publicKeyJwk", EncodeJwk(key)), key);
  }
}

TEST(DocumentTest, RefusesKeysThatAreNotWhatTheyClaim) {
  Object two_keys = MethodFor("#key", "a");
  two_keys.Set("publicKeyJwk", EncodeJwk(PublicKeyOf("b")));
  Object wrong_curve = MethodFor("#key", "a");
  wrong_curve.Set("type", "EcdsaSecp256k1VerificationKey2019");
  for (const Object& method : {two_keys, wrong_curve, Object{{"type", "Multikey"}}}) {
    EXPECT_TRUE(Fails(KeyOf(method), Code::kKeyNotAuthorized)) << json::Write(method);
  }
  EXPECT_TRUE(Fails(KeyOf({{"type", "RsaVerificationKey2018"}}), Code::kUnsupported));
}

TEST(DocumentTest, TheKeysDigestFollowsTheKeysAndNothingElse) {
  const auto digest = [](const Object& members) { return Must(ResolveSite(members)).KeysDigest(); };
  const std::string base = digest({{"assertionMethod", Array{MethodFor("#a", "a")}}});
  EXPECT_EQ(base,
            digest({{"verificationMethod", Array{MethodFor("#idle", "b"), MethodFor("#a", "a")}},
                    {"assertionMethod", Array{"#undefined", "did:web:a.example#a"}},
                    {"alsoKnownAs", Array{"did:web:b.example"}}}));
  EXPECT_NE(base, digest({{"assertionMethod", Array{MethodFor("#a", "b")}}}));
  EXPECT_NE(base, digest({{"assertionMethod", Array{MethodFor("#b", "a")}}}));
  EXPECT_NE(base, digest({{"authentication", Array{MethodFor("#a", "a")}}}));
}

TEST(DocumentTest, ListsEachLinkedPresentationOnceWithItsFallbacks) {
  constexpr std::string_view kText =
      R"({"id": "did:web:a.example", "alsoKnownAs": ["x", 1], "service": [
    {"id": "#one", "type": "LinkedVerifiablePresentation", "serviceEndpoint": "u"},
    {"id": "#whois", "type": "LinkedVerifiablePresentation", "serviceEndpoint": ["u"]},
    {"type": ["Other", "LinkedVerifiablePresentation"], "serviceEndpoint": ["a", {}, "b", "c", "d", "e"]},
    {"type": "LinkedVerifiablePresentation", "serviceEndpoint": {"uri": "v"}},
    {"type": "LinkedDomains", "serviceEndpoint": "w"}, 7]})";
  const std::vector<std::vector<std::string>> expected = {{"u"}, {"a", "b", "c", "d"}};
  const Document document = Must(Resolve(kSite, {kText}, {}));
  EXPECT_EQ(document.LinkedPresentations(), expected);
  EXPECT_EQ(document.services().front().id, "did:web:a.example#one");
  EXPECT_EQ(Must(Skim(kSite, kText)).presentations, expected);
  EXPECT_EQ(Must(Skim(kSite, kText)).also_known_as, std::vector<std::string>{"x"});
}

TEST(DocumentTest, NamesTheLimitThatItExceeds) {
  EXPECT_TRUE(Fails(ResolveSite({{"assertionMethod", Array(1025, MethodFor("#a", "a"))}}),
                    Code::kLimitExceeded, "1024 keys"));
  EXPECT_TRUE(Fails(ResolveSite({{"service", Array(10'001)}}), Code::kLimitExceeded, "services"));
  EXPECT_TRUE(
      Fails(Resolve(kSite, {std::string((8 << 20) + 1, ' ')}, {}), Code::kLimitExceeded, "8 MiB"));
}

TEST(JwkTest, RefusesKeysThatMustNotVerify) {
  const auto with = [](const char* member, const json::Value& value) {
    json::Value jwk = EncodeJwk(PublicKeyOf("a", Curve::kP256));
    jwk.Set(member, value);
    return DecodeJwk(jwk);
  };
  EXPECT_TRUE(IsOk(with("use", "sig")));
  EXPECT_TRUE(IsOk(with("key_ops", Array{"verify"})));
  EXPECT_TRUE(Fails(with("use", "enc"), Code::kInvalid));
  EXPECT_TRUE(Fails(with("key_ops", Array{"deriveKey"}), Code::kInvalid));
  EXPECT_TRUE(Fails(with("d", "AAAA"), Code::kInvalid, "private"));
  EXPECT_TRUE(Fails(with("y", Base64UrlEncode(std::string(32, 'y'))), Code::kInvalid));
  EXPECT_TRUE(Fails(with("y", nullptr), Code::kInvalid));
  EXPECT_TRUE(Fails(with("crv", "P-521"), Code::kUnsupported));
  EXPECT_TRUE(Fails(with("kty", "OKP"), Code::kUnsupported));
}

TEST(SingleKeyDidTest, ResolvesToItsOwnKey) {
  for (const Curve curve : kCurves) {
    const PublicKey key = PublicKeyOf("a", curve);
    const std::string did_key = "did:key:" + EncodeMultikey(key);
    const std::string did_jwk = "did:jwk:" + Base64UrlEncode(json::Write(EncodeJwk(key)));
    const std::string method_id = did_key + '#' + EncodeMultikey(key);
    EXPECT_EQ(Must(Must(Resolve(did_key, {}, {})).KeyFor(method_id, Purpose::kAssertion)), key);
    EXPECT_EQ(Must(Must(Resolve(did_jwk, {}, {})).KeyFor(did_jwk + "#0", Purpose::kAuthentication)),
              key);
  }
  for (const char* bad : {"did:key:z0", "did:key:abc", "did:jwk:a", "did:jwk:e30"}) {
    EXPECT_TRUE(Fails(Resolve(bad, {}, {}), Code::kInvalid)) << bad;
  }
}

}  // namespace
}  // namespace vtr::did
