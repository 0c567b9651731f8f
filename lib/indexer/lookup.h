#pragma once

#include <compare>
#include <string>

namespace vtr::indexer {

// One question about a few rows, for a reader that keeps no mirror.
struct Lookup {
  enum What {
    // By id, account or DID.
    kTrustRegistry,
    kSchema,
    kDeposit,
    // On v4, the corporations that have the DID.
    kDirectoryEntry,
    // All that name a DID.
    kPermissionsOf,
    kTrustRegistriesOf,
  };

  What what;
  std::string key;

  auto operator<=>(const Lookup&) const = default;
};

}  // namespace vtr::indexer
