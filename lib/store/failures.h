#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/store/lists.h"
#include "lib/trust/link.h"

// The resources whose last try failed. They are not versioned, so the scope's revision plays no
// part: each call reads them as they are now.
namespace vtr::store {

struct FailingResource {
  std::string url;
  trust::Link::Kind kind = trust::Link::Kind::kDidDocument;
  // Whose document, witness file or presentation it is; empty for the kinds that DIDs share.
  std::string did;
  std::string error;
  // Whether the failure is of a kind that may clear by itself, such as a time-out.
  bool passing = false;
  // Whether the last good copy is still in use.
  bool has_copy = false;
  // Nothing while it has only been passed over, because its DID ran out of time.
  OptionalTime first_failure_at;
  absl::Time last_retry_at;
  // Nothing once it is given up.
  OptionalTime next_retry_at;

  bool given_up() const { return !next_retry_at; }
};

// All that is given must match.
struct FailureFilter {
  std::optional<std::string> did;
  std::optional<std::string> url_prefix;
  std::optional<trust::Link::Kind> kind;
  std::optional<bool> passing;
  // Chooses those past their retry window, in place of those that are still tried.
  bool given_up = false;
};

// By URL, which is the whole position.
Result<std::vector<FailingResource>> ListFailures(const Scope& scope, const FailureFilter& filter,
                                                  const Window& window);
Result<int64_t> CountFailures(const Scope& scope, const FailureFilter& filter);

}  // namespace vtr::store
