#include <gtest/gtest.h>

#include "lib/base/encoding.h"
#include "lib/crypto/digest.h"
#include "lib/crypto/key.h"
#include "lib/crypto/multikey.h"
#include "tests/support/results.h"

namespace vtr::crypto {
namespace {

using test::Fails;
using test::Must;

TEST(DigestTest, GivesTheKnownDigestsOfAbc) {
  EXPECT_EQ(HexEncode(Sha256("abc")),
            "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  EXPECT_EQ(Base64Encode(Sha384("abc")),
            "ywB1P0WjXou1oD1pmsZQBycsMqsO3tFjGotgWkP/W+2AhgcroefMI1i67KE0yCWn");
  EXPECT_EQ(Sri(HashAlgorithm::kSha512, "abc"),
            "sha512-3a81oZNherrMQXNJriBBMRLm+k6JqX6iCp7u5ktV05ohkpkqJ0/BqDa6PCOj/uu9RU1EI"
            "2Q86A4qmslPpUyknw==");
  EXPECT_EQ(static_cast<uint64_t>(Fingerprint("abc")), 0xba7816bf8f01cfea);
}

TEST(DigestTest, RandomBytesHaveTheLengthAskedForAndDoNotRepeat) {
  EXPECT_EQ(RandomBytes(0), "");
  EXPECT_EQ(RandomBytes(40).size(), 40);
  EXPECT_NE(RandomBytes(16), RandomBytes(16));
}

TEST(SriTest, MatchesOnlyTheBytesThatWereHashed) {
  for (const auto hash : {HashAlgorithm::kSha256, HashAlgorithm::kSha384, HashAlgorithm::kSha512}) {
    EXPECT_TRUE(MatchesSri(Sri(hash, "schema"), "schema"));
    EXPECT_TRUE(MatchesSri(Sri(hash, "schema") + "?option", "schema"));
    EXPECT_FALSE(MatchesSri(Sri(hash, "schema"), "schema\n"));
    EXPECT_FALSE(MatchesSri(Sri(hash, "schema").substr(0, 39), "schema"));
  }
}

TEST(SriTest, CountsOnlyTheStrongestAlgorithm) {
  const std::string weak_a = Sri(HashAlgorithm::kSha256, "a");
  const std::string strong_b = Sri(HashAlgorithm::kSha512, "b");
  const std::string strong_c = Sri(HashAlgorithm::kSha512, "c");
  const std::string sri = fmt::format(" {}  md5-AAAA\t{} {}", weak_a, strong_b, strong_c);
  EXPECT_FALSE(MatchesSri(sri, "a"));
  EXPECT_TRUE(MatchesSri(sri, "b"));
  EXPECT_TRUE(MatchesSri(sri, "c"));
  EXPECT_FALSE(MatchesSri(weak_a + " sha384-!", "a"));
}

TEST(SriTest, NeverMatchesWithoutAKnownAlgorithm) {
  const std::string digest = Base64Encode(Sha256(""));
  for (const char* prefix : {"", "-", "sha1-", "sha-256-", "sha384-"}) {
    EXPECT_FALSE(MatchesSri(prefix + digest, "")) << prefix;
  }
  EXPECT_FALSE(MatchesSri("", ""));
  EXPECT_FALSE(MatchesSri("sha256-", ""));
}

struct ForeignSignature {
  Curve curve;
  const char* key;
  const char* signature;
};

// Signatures over "verana" by Node's crypto module, in base64. The secp256k1 one has a high s.
constexpr ForeignSignature kForeignSignatures[] = {
    {Curve::kEd25519, "c/+8h+wZ3FhOGXO05J2zQmwCuzScIgVDb8ZVaqYOz+o=",
     "pNmy7wWCOjo2XDhDKgvetKS3fMvPuo2i/51mq33yuge4Z/w0gqVbW6ehCHXBgvg9fzpyMsROOCHN"
     "uWrUdxh6AQ=="},
    {Curve::kP256,
     "BNDf+3khQZwq7pjqO2q75awWD5aa2cwTewapv//taHdTC6u+vI56h4CV9DqtVf3Kd8FfdLg8wnSU"
     "LnMZF5yIDpw=",
     "zG6q7F/qRXf92Es+eA0epTN+GzXVMHucrf7ENcsJDB1sN8KCaFtxaaRSeH1LsmFRH/10b9bJ3v32"
     "vY0NfpUAqw=="},
    {Curve::kP384,
     "BFKjkpETNZcz0IL0n++NeHR//2Uz+TLeHLTRqTyhpV5GmLNHIIhU+UV2GtMpa4qBhIvfSOUcTW1L"
     "UTeyOFmLZcCcVFjQJcr4BIKdME05puhih0y65cQ9dkPlu5ZdIoCUpw==",
     "4p+f39Mfj1z8r5k9iAgYaUobFowNkqVwPJ12P7kGZ1tdXXEgfBqzq1xOdH4v4Jd4cZ5QMKyu+2X1"
     "ULAWp9hcWcMPi0Qf1QpuEORA/oOlnDHRML7IJpnv0oa9F3i/Ap6M"},
    {Curve::kSecp256k1,
     "BOQjYdXtJxlLx+0RZoB4AVc4xN4GQC9IQvCTGjd3cr1tsAJyfIqHxZQe89TeksbP3SWBpgqULKl6"
     "J52zQRvQC04=",
     "0evHXT5Vs6i4eOlXjdPZCFH0hHd0nUitnaJAyEQ7T1qfd6tuGYBfppOHPBLqyGYx/XYZHs9OH9ig"
     "QUAVxWJojg=="},
};

TEST(KeyTest, VerifiesSignaturesFromAnotherImplementation) {
  for (const auto& [curve, bytes, signature] : kForeignSignatures) {
    const PublicKey key = Must(MakePublicKey(curve, *Base64Decode(bytes)));
    EXPECT_TRUE(Verify(key, "verana", *Base64Decode(signature))) << CurveName(curve);
    EXPECT_FALSE(Verify(key, "Verana", *Base64Decode(signature))) << CurveName(curve);
  }
}

TEST(KeyTest, RefusesTheEd25519KeyThatWouldVerifyAnything) {
  const std::string neutral_point = '\x01' + std::string(31, '\0');
  EXPECT_FALSE(
      Verify({Curve::kEd25519, neutral_point}, "x", neutral_point + std::string(32, '\0')));
}

class CurveTest : public testing::TestWithParam<Curve> {
 protected:
  const PrivateKey signer_ = PrivateKey::FromSeed(GetParam(), "alice");
  const PublicKey key_ = signer_.public_key();
};

INSTANTIATE_TEST_SUITE_P(All, CurveTest,
                         testing::Values(Curve::kEd25519, Curve::kP256, Curve::kP384,
                                         Curve::kSecp256k1));

TEST_P(CurveTest, ASeedAlwaysGivesTheSameKey) {
  EXPECT_EQ(PrivateKey::FromSeed(GetParam(), "alice").public_key(), key_);
  EXPECT_NE(PrivateKey::FromSeed(GetParam(), "").public_key(), key_);
}

TEST_P(CurveTest, ASignatureHoldsOnlyForItsKeyAndMessage) {
  const std::string signature = signer_.Sign("message");
  EXPECT_TRUE(Verify(key_, "message", signature));
  EXPECT_TRUE(Verify(key_, {}, signer_.Sign({})));
  EXPECT_FALSE(Verify(key_, "massage", signature));
  EXPECT_FALSE(Verify(PrivateKey::FromSeed(GetParam(), "bob").public_key(), "message", signature));
}

TEST_P(CurveTest, DamagedSignaturesFail) {
  const std::string good = signer_.Sign("message");
  for (size_t i = 0; i < good.size(); i += 7) {
    std::string flipped = good;
    flipped[i] ^= 1;
    EXPECT_FALSE(Verify(key_, "message", flipped)) << i;
  }
  for (const std::string& bad :
       {std::string(), good.substr(1), good + '\0', std::string(good.size(), '\0'),
        std::string(good.size(), '\xff')}) {
    EXPECT_FALSE(Verify(key_, "message", bad)) << HexEncode(bad);
  }
}

TEST_P(CurveTest, MalformedKeysVerifyNothing) {
  const std::string too_large = '\x02' + std::string(key_.bytes.size() - 1, '\xff');
  for (const std::string& bad : {std::string(), key_.bytes + 'x', too_large}) {
    EXPECT_FALSE(Verify({GetParam(), bad}, "message", signer_.Sign("message")));
  }
  EXPECT_TRUE(Fails(MakePublicKey(GetParam(), key_.bytes.substr(1)), Code::kInvalid));
}

TEST_P(CurveTest, AnUncompressedPointMustBeOnItsCurve) {
  const Result<std::string> coordinates = Coordinates(key_);
  ASSERT_EQ(coordinates.ok(), GetParam() != Curve::kEd25519);
  if (!coordinates.ok()) return;
  std::string point = '\x04' + *coordinates;
  EXPECT_EQ(Must(MakePublicKey(GetParam(), point)), key_);
  point.back() ^= 2;
  EXPECT_TRUE(Fails(MakePublicKey(GetParam(), point), Code::kInvalid));
}

TEST_P(CurveTest, MultikeysRoundTrip) {
  EXPECT_EQ(Must(DecodeMultikey(EncodeMultikey(key_))), key_);
}

TEST(MultikeyTest, TellsUnsupportedKeysFromMalformedOnes) {
  const std::string x25519 = 'z' + Base58Encode("\xec\x01" + std::string(32, 'k'));
  const std::string short_key = 'z' + Base58Encode("\xed\x01" + std::string(31, 'k'));
  EXPECT_TRUE(Fails(DecodeMultikey(x25519), Code::kUnsupported));
  for (const std::string_view bad : {"", "z", "z0OIl", "uAAAA", short_key.c_str()}) {
    EXPECT_TRUE(Fails(DecodeMultikey(bad), Code::kInvalid)) << bad;
  }
}

}  // namespace
}  // namespace vtr::crypto
