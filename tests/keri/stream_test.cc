#include "lib/cesr/stream.h"

#include <gmock/gmock.h>

#include "lib/base/encoding.h"
#include "lib/cesr/primitive.h"
#include "lib/cesr/said.h"
#include "lib/crypto/blake3.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"
#include "tests/telephony/controller.h"

namespace vtr::test {
namespace {

constexpr char kBareMessage[] = R"({"v":"KERI10JSON000019_"})";

TEST(Blake3Test, GivesThePublishedDigests) {
  SKIP_WITHOUT_SHARED();
  const json::Value vectors = SharedJson("vvp/vectors/blake3/test_vectors.json");
  EXPECT_EQ(vectors["cases"].array().size(), 35U);
  for (const json::Value& each : vectors["cases"].array()) {
    std::string input(static_cast<size_t>(each["input_len"].number()), '\0');
    for (size_t i = 0; i < input.size(); ++i) input[i] = static_cast<char>(i % 251);
    EXPECT_EQ(HexEncode(crypto::Blake3(input)), each["hash"].string().substr(0, 64));
  }
}

TEST(StreamTest, APrimitiveHasOneSpelling) {
  const std::string digest = cesr::DigestOf("");
  EXPECT_EQ(digest, "EK8TSbn1-aGmoEBN6jbcyUmbyyXJrcESt8yak8rkHzJi");
  EXPECT_TRUE(cesr::IsDigest(digest));
  EXPECT_FALSE(cesr::IsDigest("Ea" + digest.substr(2)));
  EXPECT_FALSE(cesr::IsDigest(digest.substr(0, 43) + "="));
}

TEST(StreamTest, ReadsAStreamHoweverItWasSaved) {
  Controller alice("alice");
  const std::string first = alice.log();
  alice.Interact();
  const std::string text = first + "\r\n" + alice.log().substr(first.size()) + "\r\n";
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  for (const std::string& saved :
       {text, "\xEF\xBB\xBF" + text, wide, json::WritePretty(json::Object{{"details", text}})}) {
    EXPECT_TRUE(cesr::LooksLikeStream(saved));
    const std::vector<cesr::Message> messages = Must(cesr::ParseStream(saved));
    ASSERT_EQ(messages.size(), 2U);
    EXPECT_EQ(messages[1].attached.signatures.size(), 1U);
  }
  EXPECT_FALSE(cesr::LooksLikeStream(R"({"details": "of a W3C credential"})"));
}

TEST(StreamTest, TakesAllOrNothing) {
  const std::string log = Controller("alice").log();
  const size_t message_size = log.rfind('}') + 1;
  for (size_t size = 0; size < log.size(); ++size) {
    EXPECT_EQ(cesr::ParseStream(log.substr(0, size)).ok(), size == message_size) << size;
  }
  EXPECT_TRUE(Fails(cesr::ParseStream(log + "junk"), Code::kInvalid, "message 2"));
  EXPECT_TRUE(Fails(cesr::ParseStream(log + "-ZAB"), Code::kUnsupported, "-Z"));
  EXPECT_TRUE(Fails(cesr::ParseStream(R"({"v":"KERI10JSON00001f_","v":1})"), Code::kInvalid));
  for (const char* other :
       {"\xAD\x61vqKERI10CBOR0000fd_ and so on", R"({"v":"KERICAAJSONAAD0.","t":1})"}) {
    EXPECT_TRUE(Fails(cesr::ParseStream(other), Code::kUnsupported)) << other;
  }
}

TEST(StreamTest, KeepsItsLimits) {
  std::string many;
  for (size_t i = 0; i < cesr::kMostMessages; ++i) many += kBareMessage;
  EXPECT_TRUE(IsOk(cesr::ParseStream(many)));
  EXPECT_TRUE(Fails(cesr::ParseStream(many + kBareMessage), Code::kLimitExceeded, "messages"));
  EXPECT_TRUE(Fails(cesr::ParseStream(kBareMessage + std::string(cesr::kLargestStream, ' ')),
                    Code::kLimitExceeded, "bytes"));
  const std::string bare = kBareMessage;
  EXPECT_TRUE(IsOk(cesr::ParseStream(bare + "-VAE-VAD-VAC-VAB-VAA")));
  EXPECT_TRUE(Fails(cesr::ParseStream(bare + "-VAF-VAE-VAD-VAC-VAB-VAA"), Code::kLimitExceeded));
}

TEST(StreamTest, FindsABlockAtTheTopLevelOnly) {
  EXPECT_EQ(cesr::BlockOf(R"({"x":{"a":{}},"y":"\"a\":{","a":{"b":"}\""},"z":1})", "a"),
            R"({"b":"}\""})");
  EXPECT_EQ(cesr::BlockOf(R"({"x":{"a":{}}})", "a"), "");
}

}  // namespace
}  // namespace vtr::test
