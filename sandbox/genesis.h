#pragma once

#include <absl/time/time.h>

#include <string>

#include "lib/base/result.h"
#include "lib/http/certificate.h"

namespace vtr::sandbox {

// When a network was made, and what its web is known by. Keys come from names.
struct Genesis {
  absl::Time time;
  http::LocalCertificates certificates;
};

Result<Genesis> NewGenesis();
// The genesis that `folder` holds, or else a new one. Fails when the saved one is damaged, or so
// old that its certificates are about to expire.
Result<Genesis> FindGenesis(const std::string& folder);
Status SaveGenesis(const Genesis& genesis, const std::string& folder);

}  // namespace vtr::sandbox
