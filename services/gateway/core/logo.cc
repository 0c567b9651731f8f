#include "services/gateway/core/logo.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::gateway {
namespace {

struct InlineImage {
  std::string_view media_type;
  std::string_view base64;
};

const std::string& LogoClaimOf(const trust::JudgedCredential& credential) {
  const json::Value& claims = credential.signed_claims();
  for (const char* name : {"logoUri", "avatarUri", "logo"}) {
    if (claims[name].is_string()) return claims[name].string();
  }
  return claims["avatar"].string();
}

std::optional<InlineImage> InlineImageIn(std::string_view claim) {
  for (const std::string_view type :
       {"image/png", "image/jpeg", "image/svg+xml", "image/webp", "image/gif"}) {
    const std::string start = fmt::format("data:{};base64,", type);
    if (claim.starts_with(start)) return InlineImage{type, claim.substr(start.size())};
  }
  return std::nullopt;
}

}  // namespace

std::string LogoUrlOf(Reader& reader, const PresentedCredential& presented) {
  if (presented.credential == nullptr) return "";
  const std::string& claim = LogoClaimOf(*presented.credential);
  if (trust::IsFetchable(claim)) return claim;
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(*presented.presented_by));
  if (verdict == nullptr || !InlineImageIn(claim)) return "";
  // The last part changes with the image, so that browsers may keep it.
  return fmt::format("/v1/logo?did={}&credential={}&v={}", PercentEncode(verdict->did),
                     presented.credential - reader.AssessmentOf(*verdict).credentials.data(),
                     verdict->assessment.substr(0, 8));
}

std::string LogoDigestOf(const trust::JudgedCredential& credential) {
  const json::Value& claims = credential.signed_claims();
  if (claims["logoUri"].is_string()) return claims["logoDigestSri"].string();
  return claims["avatarUri"].is_string() ? claims["avatarDigestSri"].string() : "";
}

Result<Logo> FindLogo(Reader& reader, const std::string& did, int64_t position) {
  ASSIGN_OR_RETURN(const TrustSummary summary, Summarize(reader, did));
  const auto& credentials = reader.AssessmentOf(*summary.verdict).credentials;
  if (position >= 0 && position < std::ssize(credentials) &&
      summary.verdict->IsTrustable(credentials[position])) {
    const auto image = InlineImageIn(LogoClaimOf(credentials[position]));
    if (auto bytes = image ? Base64Decode(Trim(image->base64)) : std::nullopt) {
      return Logo{std::string(image->media_type), *std::move(bytes)};
    }
  }
  return Fail(Code::kNotFound, "{} presents no such logo", did);
}

}  // namespace vtr::gateway
