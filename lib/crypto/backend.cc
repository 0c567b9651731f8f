#include "lib/crypto/backend.h"

#include <sodium/core.h>

#include <cstdlib>

#include "lib/base/log.h"

namespace vtr::crypto {

void StartSodium() {
  static const bool kStarted = sodium_init() >= 0;
  Require(kStarted, "start libsodium");
}

void Require(bool succeeded, std::string_view action) {
  if (succeeded) return;
  log::Error("cannot {}: out of memory, or the cryptographic library is misconfigured", action);
  std::abort();
}

}  // namespace vtr::crypto
