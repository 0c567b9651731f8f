#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/trust/input.h"
#include "lib/trust/link.h"
#include "lib/trust/verdict.h"

namespace vtr::trust {

// A governance document of the active framework, set against its digest.
struct GovernanceCheck {
  std::string url;
  std::string digest_sri;
  // The hash of what the URL serves; empty while it cannot be fetched.
  std::string document;
  bool matches = false;

  bool operator==(const GovernanceCheck&) const = default;
};

// A credential that is not known to be anchored.
struct AwaitedAnchor {
  std::string registry;
  std::vector<std::string> digests;
  // Whether an issuer of its schema signed it. Anyone can make the others, by the thousand.
  bool is_genuine = false;
};

// The small result of assessing one subject: what the ingestor needs to commit it.
struct Finding {
  std::string subject;
  // Sorted.
  std::vector<Input> inputs;
  // Documents that it needed and that Pass1 never tried. Fetch them and assess it again.
  std::vector<Link> wanted;
  // Ask their registries, now and at later blocks.
  std::vector<AwaitedAnchor> awaited;
  // Until this time the same inputs give the same finding.
  absl::Time changes_at = absl::InfiniteFuture();

  // Of a DID.
  std::string assessment;  // The hash under which its Assessment is stored.
  Basis basis;
  // As `changes_at`, for the part of the basis that other DIDs' verdicts read.
  absl::Time basis_changes_at = absl::InfiniteFuture();
  std::string keys;  // Changes whenever input::Keys of this DID does.
  std::vector<std::string> cited_vtjscs;
  std::vector<std::string> status_lists;

  // Of a VTJSC: its schema, if it is trusted.
  std::optional<SchemaAddress> schema;

  // Of a governance framework.
  std::vector<GovernanceCheck> governance;
};

}  // namespace vtr::trust
