#pragma once

#include <string>
#include <string_view>

#include "lib/base/encoding.h"
#include "lib/indexer/dialect.h"

namespace vtr::indexer::v1 {

// Where one kind of entity is served, and the members that wrap it in the replies.
struct Table {
  Kind kind;
  std::string_view get_route;
  std::string_view row_member;
  std::string_view list_route;
  std::string_view rows_member;
  // The list's "modified later than" parameter.
  std::string_view after_parameter = "modified_after";

  std::string PathOf(std::string_view key) const {
    return fmt::format("{}/{}", get_route, PercentEncode(key));
  }
};

inline constexpr Table kTrustRegistries{Kind::kTrustRegistry, "/verana/tr/v1/get", "trust_registry",
                                        "/verana/tr/v1/list", "trust_registries"};
inline constexpr Table kSchemas{Kind::kSchema, "/verana/cs/v1/get", "schema", "/verana/cs/v1/list",
                                "schemas"};
inline constexpr Table kPermissions{Kind::kPermission, "/verana/perm/v1/get", "permission",
                                    "/verana/perm/v1/list", "permissions"};
inline constexpr Table kSessions{Kind::kSession, "/verana/perm/v1/permission-session", "session",
                                 "/verana/perm/v1/permission-sessions", "sessions"};
inline constexpr Table kDirectory{
    Kind::kDirectoryEntry, "/verana/dd/v1/get", "did", "/verana/dd/v1/list", "dids", "modified"};
// It has no list.
inline constexpr Table kDeposits{Kind::kDeposit, "/verana/td/v1/get", "trust_deposit"};

inline std::string ChangesPath(ledger::Height height) {
  return fmt::format("/verana/indexer/v1/changes/{}", height);
}

}  // namespace vtr::indexer::v1
