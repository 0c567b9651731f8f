#include "lib/did/did.h"

#include <unicode/uidna.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::did {
namespace {

constexpr size_t kLongestDid = 1024;
constexpr size_t kLongestDomain = 253;
constexpr size_t kLongestLabel = 63;
constexpr std::string_view kWebvhPrefix = "did:webvh:";

bool IsMethodCharacter(char c) { return (c >= 'a' && c <= 'z') || IsDigit(c); }

bool IsIdCharacter(char c) {
  return IsAlpha(c) || IsDigit(c) || c == '.' || c == '-' || c == '_' || c == ':' || c == '%';
}

bool IsScid(std::string_view text) {
  const std::optional<std::string> bytes = Base58Decode(text);
  return bytes && bytes->size() == 34 && bytes->starts_with("\x12\x20");
}

// The lower-case ASCII form of a domain name; empty if it has none.
std::string ToAsciiDomain(std::string_view name) {
  if (std::ranges::all_of(name, [](unsigned char c) { return c < 0x80; })) return LowerAscii(name);
  static const UIDNA* const kIdna = [] {
    UErrorCode ignored = U_ZERO_ERROR;
    return uidna_openUTS46(UIDNA_NONTRANSITIONAL_TO_ASCII | UIDNA_USE_STD3_RULES |
                               UIDNA_CHECK_BIDI | UIDNA_CHECK_CONTEXTJ,
                           &ignored);
  }();
  if (kIdna == nullptr) return {};
  std::array<char, kLongestDomain + 1> ascii{};
  UIDNAInfo info = UIDNA_INFO_INITIALIZER;
  UErrorCode status = U_ZERO_ERROR;
  const int32_t size = uidna_nameToASCII_UTF8(kIdna, name.data(), name.size(), ascii.data(),
                                              ascii.size(), &info, &status);
  if (U_FAILURE(status) || info.errors != 0) return {};
  return {ascii.data(), static_cast<size_t>(size)};
}

bool IsLabel(std::string_view label) {
  return !label.empty() && label.size() <= kLongestLabel && label.front() != '-' &&
         label.back() != '-' &&
         std::ranges::all_of(label, [](char c) { return IsAlpha(c) || IsDigit(c) || c == '-'; });
}

// URL parsers read a host that ends in such a label as an IPv4 address: 127.1, 0x7f.0x1, 0177.1.
bool IsNumericLabel(std::string_view label) {
  if (!label.starts_with("0x")) return std::ranges::all_of(label, IsDigit);
  return label.find_first_not_of("0123456789abcdef", 2) == std::string_view::npos;
}

Result<std::string> UrlHost(std::string_view name) {
  std::string domain = ToAsciiDomain(name);
  const std::vector<std::string_view> labels = Split(domain, '.');
  if (domain.size() > kLongestDomain || labels.size() < 2 ||
      !std::ranges::all_of(labels, IsLabel)) {
    return Fail(Code::kInvalid, "the DID's host {} is not a domain name of two or more labels",
                Quote(name));
  }
  if (IsNumericLabel(labels.back())) {
    return Fail(Code::kInvalid, "the DID's host {} is an IP address", Quote(name));
  }
  return domain;
}

Result<std::string> UrlAuthority(std::string_view encoded) {
  const std::string authority = PercentDecode(encoded).value_or("");
  const size_t colon = authority.find(':');
  ASSIGN_OR_RETURN(std::string host, UrlHost(authority.substr(0, colon)));
  if (colon == std::string::npos) return host;
  const std::string digits = authority.substr(colon + 1);
  const int64_t port = ParseInt(digits).value_or(0);
  if (port < 1 || port > 65535) {
    return Fail(Code::kInvalid, "the DID's port {} is not from 1 to 65535", Quote(digits));
  }
  return fmt::format("{}:{}", host, port);
}

Result<std::string> UrlPath(std::span<const std::string_view> segments) {
  if (segments.empty()) return "/.well-known";
  constexpr std::string_view kForbidden("/\\\0", 3);
  std::string path;
  for (const std::string_view encoded : segments) {
    const std::string segment = PercentDecode(encoded).value_or("");
    if (segment.empty() || segment == "." || segment == ".." || Trim(segment) != segment ||
        segment.find_first_of(kForbidden) != std::string::npos) {
      return Fail(Code::kInvalid, "the DID's path segment {} is not allowed", Quote(encoded));
    }
    path += '/' + PercentEncode(segment);
  }
  return path;
}

}  // namespace

bool IsDid(std::string_view text) {
  if (text.size() > kLongestDid || !text.starts_with("did:")) return false;
  text.remove_prefix(4);
  const size_t colon = text.find(':');
  if (colon == 0 || colon == std::string_view::npos || text.ends_with(':')) return false;
  return std::ranges::all_of(text.substr(0, colon), IsMethodCharacter) &&
         std::ranges::all_of(text, IsIdCharacter) && PercentDecode(text).has_value();
}

std::string_view DidOf(std::string_view did_url) {
  return did_url.substr(0, did_url.find_first_of("/?#"));
}

Method MethodOf(std::string_view did) {
  if (did.starts_with("did:web:")) return Method::kWeb;
  if (did.starts_with(kWebvhPrefix)) return Method::kWebvh;
  if (did.starts_with("did:key:")) return Method::kKey;
  if (did.starts_with("did:jwk:")) return Method::kJwk;
  return Method::kOther;
}

std::string_view ScidOf(std::string_view did) {
  if (!did.starts_with(kWebvhPrefix)) return {};
  did.remove_prefix(kWebvhPrefix.size());
  return did.substr(0, did.find(':'));
}

Result<std::string> DocumentUrl(std::string_view did) {
  if (!IsDid(did)) return Fail(Code::kInvalid, "{} is not a DID", Quote(did));
  const bool has_log = MethodOf(did) == Method::kWebvh;
  if (!has_log && MethodOf(did) != Method::kWeb) {
    return Fail(Code::kUnsupported, "{} is neither a did:web nor a did:webvh", Quote(did));
  }
  const std::vector<std::string_view> parts = Split(did, ':');
  const auto location = std::span(parts).subspan(has_log ? 3 : 2);
  if (has_log && (location.empty() || !IsScid(ScidOf(did)))) {
    return Fail(Code::kInvalid, "{} is not of the form did:webvh:<SCID>:<domain>", Quote(did));
  }
  ASSIGN_OR_RETURN(const std::string authority, UrlAuthority(location.front()));
  ASSIGN_OR_RETURN(const std::string path, UrlPath(location.subspan(1)));
  return fmt::format("https://{}{}/{}", authority, path, has_log ? "did.jsonl" : "did.json");
}

std::string WitnessUrl(std::string_view log_url) {
  return std::string(log_url.substr(0, log_url.rfind('/') + 1)) + "did-witness.json";
}

}  // namespace vtr::did
