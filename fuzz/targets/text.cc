// Encodings, times, saved text, multikeys and integrity values.

#include "lib/base/text.h"

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/base/encoding.h"
#include "lib/base/time.h"
#include "lib/crypto/digest.h"
#include "lib/crypto/multikey.h"

namespace vtr::fuzz {
namespace {

std::string_view Unpadded(std::string_view text) {
  return text.substr(0, text.find_last_not_of('=') + 1);
}

void CheckEncodings(std::string_view input) {
  Ensure(HexDecode(HexEncode(input)) == input, "hex reads back");
  Ensure(Base64Decode(Base64Encode(input)) == input, "base64 reads back");
  Ensure(Base64UrlDecode(Base64UrlEncode(input)) == input, "base64url reads back");
  Ensure(PercentDecode(PercentEncode(input)) == input, "percent-encoding reads back");
  const std::string_view start = input.substr(0, 64);
  Ensure(Base58Decode(Base58Encode(start)) == start, "base58 reads back");

  if (const auto bytes = HexDecode(input)) {
    Ensure(HexEncode(*bytes) == LowerAscii(input), "hex has one spelling but for case");
  }
  if (const auto bytes = Base64Decode(input)) {
    Ensure(Unpadded(Base64Encode(*bytes)) == Unpadded(input), "base64 has one spelling");
  }
  if (const auto bytes = Base64UrlDecode(input)) {
    Ensure(Base64UrlEncode(*bytes) == Unpadded(input), "base64url has one spelling");
  }
  if (const auto bytes = Base58Decode(input)) {
    Ensure(Base58Encode(*bytes) == input, "base58 has one spelling");
  }
  if (const auto bytes = PercentDecode(input)) {
    Ensure(bytes->size() + 2 * std::ranges::count(input, '%') == input.size(),
           "each percent sign starts an escape");
  }
}

void CheckSavedText(std::string_view input) {
  const std::string clean = CleanUtf8(input);
  Ensure(IsUtf8(clean) && clean.find('\0') == std::string::npos, "clean text is UTF-8 with no NUL");
  Ensure(CleanUtf8(clean) == clean, "clean text stays as it is");

  std::string converted;
  const std::string_view decoded = DecodeText(input, converted);
  Ensure(converted.empty() ? input.ends_with(decoded) : IsUtf8(decoded), "UTF-16 becomes UTF-8");

  const std::string quoted = Quote(input);
  Ensure(IsUtf8(quoted) && quoted.size() < 256 &&
             std::ranges::none_of(quoted, [](unsigned char c) { return c < ' '; }),
         "a quotation is one short line");
}

void CheckTime(std::string_view input) {
  const OptionalTime time = ParseTime(input);
  if (!time) return;
  absl::Time expected;
  Ensure(absl::ParseTime(absl::RFC3339_full, std::string(input), &expected, nullptr) &&
             absl::ToUnixSeconds(expected) == absl::ToUnixSeconds(*time),
         "Abseil reads the same second");
}

void CheckMultikey(std::string_view input) {
  const Result<crypto::PublicKey> key = crypto::DecodeMultikey(input);
  if (!key.ok()) return;
  const Result<crypto::PublicKey> again = crypto::DecodeMultikey(crypto::EncodeMultikey(*key));
  Ensure(again.ok() && *again == *key, "a multikey reads back");
}

void CheckIntegrity(std::string_view input) {
  const std::string digest = Base64Encode(crypto::Sha256(""));
  // Both alphabets of base64 spell this part of the empty text's digest alike.
  const bool may_match = input.find(digest.substr(0, 11)) != std::string_view::npos;
  Ensure(!crypto::MatchesSri(input, "") || may_match, "only the right digest matches");
}

}  // namespace

void FuzzText(std::string_view input) {
  CheckEncodings(input);
  CheckSavedText(input);
  CheckTime(input);
  CheckMultikey(input);
  CheckIntegrity(input);
  if (const auto number = ParseInt(input)) {
    Ensure(*number == std::stoll(std::string(input)), "the C library reads the same integer");
  }
}

}  // namespace vtr::fuzz
