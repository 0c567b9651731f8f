#pragma once

#include <string>

#include "lib/vvp/authority.h"

namespace vtr::vvp {

// What a card would show. Each is empty if it has none.
struct Brand {
  std::string name;
  std::string logo_url;
  std::string logo_hash;
};

Brand BrandOn(const std::vector<std::string>& card);

// brand_verified: each line of the card must be in the brand's credential.
Claim CheckBrand(const Case& given);

// Whether `licensed` claims nothing that `owned` does not.
bool IsSameBrand(const acdc::Credential& licensed, const acdc::Credential& owned);

}  // namespace vtr::vvp
