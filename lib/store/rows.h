#pragma once

#include <string>
#include <vector>

#include "lib/trust/evidence.h"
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
  // Whether the last try failed in a way that leaves the last good copy in use.
  bool passing = false;
};

// What a registry said of one credential's digests.
struct AnchorRow : trust::AwaitedAnchor, trust::Anchor {
  // The first of the digests.
  std::string digest;
  trust::Input input = 0;
  int64_t asked_height = -1;
  // The first that may rest on the answer.
  Revision revision = 0;

  bool is_answered() const { return asked_height >= 0; }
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

// Sums over the ledger rows of a DID or an ecosystem, in any state.
struct Totals {
  int64_t row_count = 0;
  int64_t permissions = 0;
  // In the base denomination.
  int64_t deposit = 0;
  int64_t slashed_deposit = 0;
  int64_t repaid_deposit = 0;
  // How many permissions have been slashed.
  int64_t slashes = 0;
  // Credentials, as the Indexer counts them.
  int64_t issued = 0;
  int64_t verified = 0;

  bool operator==(const Totals&) const = default;
};

struct DidTotals : Totals {
  std::string did;

  bool operator==(const DidTotals&) const = default;
};

struct EcosystemTotals : Totals {
  std::string registry;
  int64_t id = 0;

  bool operator==(const EcosystemTotals&) const = default;
};

// What follows from the text of a schema, or from a trust registry's aka.
struct Heading {
  std::string registry;
  int64_t id = 0;
  std::string kind;  // "schema" or "ecosystem".
  std::string title;
  std::string description;
  trust::EcsType resembles = trust::EcsType::kNone;
  // As in search::CredentialFacts.
  std::string name_key;
  std::string name_words;
  std::string words;

  bool operator==(const Heading&) const = default;
};

}  // namespace vtr::store
