#pragma once

#include <string_view>

#include "lib/base/result.h"

namespace vtr::gateway {

// The right to ask for a refresh. Only Check makes one, so no API can refresh without the token.
class RefreshPermit {
 public:
  // Fails with kUnauthenticated unless `token` is empty or `authorization` is "Bearer" and the
  // token. The time that it takes says nothing of the token.
  static Result<RefreshPermit> Check(std::string_view token, std::string_view authorization);

 private:
  RefreshPermit() = default;
};

}  // namespace vtr::gateway
