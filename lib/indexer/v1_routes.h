#pragma once

#include "lib/indexer/requests.h"

namespace vtr::indexer::v1 {

inline constexpr Table kTrustRegistries{Kind::kTrustRegistry, "/verana/tr/v1/get", "trust_registry",
                                        "/verana/tr/v1/list", "trust_registries"};
inline constexpr Table kSchemas{Kind::kSchema, "/verana/cs/v1/get", "schema", "/verana/cs/v1/list",
                                "schemas"};
inline constexpr Table kPermissions{Kind::kPermission, "/verana/perm/v1/get", "permission",
                                    "/verana/perm/v1/list", "permissions"};
inline constexpr Table kSessions{Kind::kSession, "/verana/perm/v1/permission-session", "session",
                                 "/verana/perm/v1/permission-sessions", "sessions"};
inline constexpr Table kDirectory{Kind::kDirectoryEntry, "/verana/dd/v1/get", "did",
                                  "/verana/dd/v1/list", "dids"};
// It has no list.
inline constexpr Table kDeposits{Kind::kDeposit, "/verana/td/v1/get", "trust_deposit"};

// The route ignores the height in the header, but checks it. An Indexer that is behind then
// refuses, where it would have called the block empty.
inline Endpoint::Query Changes(At at) {
  return {fmt::format("/verana/indexer/v1/changes/{}", at.height), {at.tip, at.tip}};
}

}  // namespace vtr::indexer::v1
