#pragma once

#include <openssl/types.h>

#include <memory>
#include <string>

#include "lib/base/result.h"

namespace vtr::http {

// Shared by any number of TLS contexts, on any thread.
using TrustRoots = std::shared_ptr<X509_STORE>;

// The system's roots, and those in `extra_ca_file` unless that is empty.
Result<TrustRoots> LoadTrustRoots(const std::string& extra_ca_file);

}  // namespace vtr::http
