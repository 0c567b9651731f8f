#pragma once

#include <string>
#include <vector>

#include "lib/trust/finding.h"
#include "lib/trust/link.h"

// The rows of the tables that are not the ledger's (migrations/ has their columns).
namespace vtr::store {

// Counts commits. A refresh makes a new revision at the same height; an empty block makes none.
using Revision = int64_t;

// What a URL served when it was last tried.
struct Resource {
  std::string url;
  trust::Link link;
  // The hash of the copy in use; empty for none.
  std::string document;
  std::vector<trust::Link> links;
  std::string etag;
  // Empty unless the last try failed.
  std::string error;
  absl::Time tried_at;
  OptionalTime failing_since;
  absl::Time due_at;
};

// When a verdict was last computed, and how long it may be relied on.
struct Clock {
  absl::Time evaluated_at;
  int64_t evaluated_at_block = 0;
  absl::Time expires_at;
};

struct SubjectRow : Clock {
  std::string key;
  int64_t id = 0;
  trust::Finding finding;
  // A refresh request keeps a DID tracked until then.
  OptionalTime requested_until;
  // The revision that last set the clock, and the one that last changed the verdict.
  Revision revision = 0;
  Revision verdict_revision = 0;
  // The first known time at which its standing, or that of an issuer behind it, may change.
  absl::Time standing_changes_at = absl::InfiniteFuture();
  absl::Time due_at;
};

struct VerdictRow : trust::Verdict, Clock {
  std::string did;
  bool listed = false;
  std::string assessment;
};

struct SchemaCredentialRow {
  std::string url;
  std::string registry;
  int64_t schema_id = 0;

  bool operator==(const SchemaCredentialRow&) const = default;
};

struct FrameworkRow {
  std::string registry;
  int64_t trust_registry_id = 0;
  std::vector<trust::GovernanceCheck> documents;

  bool operator==(const FrameworkRow&) const = default;
};

}  // namespace vtr::store
