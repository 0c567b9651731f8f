#pragma once

#include <string>
#include <string_view>

#include "lib/vvp/brand.h"
#include "lib/vvp/evidence.h"

namespace vtr::vvp {

struct Verdict {
  // "VALID", "INVALID", "INDETERMINATE", or "WARNING" for a valid call with a vetter out of scope.
  std::string_view status() const;

  Call::Party party = Call::Party::kCaller;
  // It has no name if VVP-Identity could not be read, and then holds only that finding.
  Claim claims;
  // Set once the signature holds.
  Evidence::Kept<Signer> signer;
  Evidence::Kept<Dossier> dossier;
  json::Object vetter_constraints;
  bool has_vetter_warning = false;
  Brand brand;
  bool cache_hit = false;
};

// The response of POST /verify and /verify-callee.
json::Value ToJson(const Verdict& verdict);

}  // namespace vtr::vvp
