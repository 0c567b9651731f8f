#include "services/gateway/core/refresh_permit.h"

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "services/gateway/core/refusals.h"

namespace vtr::gateway {
namespace {

// Digests are of one length, and every byte of them is looked at.
bool IsSameSecret(std::string_view one, std::string_view other) {
  const std::string left = crypto::Sha256(one);
  const std::string right = crypto::Sha256(other);
  int difference = 0;
  for (size_t i = 0; i < left.size(); ++i) difference |= left[i] ^ right[i];
  return difference == 0;
}

}  // namespace

Result<RefreshPermit> RefreshPermit::Check(std::string_view token, std::string_view authorization) {
  constexpr std::string_view kScheme = "bearer ";
  if (token.empty()) return RefreshPermit();
  if (LowerAscii(authorization.substr(0, kScheme.size())) != kScheme) {
    return Fail(kUnauthenticated, "a refresh needs the header Authorization: Bearer <token>");
  }
  if (!IsSameSecret(Trim(authorization.substr(kScheme.size())), token)) {
    return Fail(kUnauthenticated, "the token is not this resolver's REFRESH_TOKEN");
  }
  return RefreshPermit();
}

}  // namespace vtr::gateway
