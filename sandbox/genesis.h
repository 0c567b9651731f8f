#pragma once

#include <absl/time/time.h>

#include <string>

#include "lib/base/result.h"
#include "lib/http/certificate.h"

namespace vtr::sandbox {

// All that differs between two demo networks on the same ports: keys come from names, and dates
// and heights from `time`.
struct Genesis {
  absl::Time time;
  http::LocalCertificates certificates;
};

// The genesis that `folder` holds, or else a new one, which is saved there. Fails when the saved
// one is damaged, or so old that its certificates are about to expire.
Result<Genesis> KeepGenesis(const std::string& folder);

}  // namespace vtr::sandbox
