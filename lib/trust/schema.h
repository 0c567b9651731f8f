#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/jsonschema/schema.h"

namespace vtr::trust {

// The Essential Credential Schemas. The database stores these numbers.
enum class EcsType {
  kNone = 0,
  kService = 1,
  kOrganization = 2,
  kPersona = 3,
  kUserAgent = 4,
  kBadge = 5,
};

// Whether it identifies who answers for a service.
constexpr bool IsOperator(EcsType type) {
  return type == EcsType::kOrganization || type == EcsType::kPersona;
}

// Where a credential schema is.
struct SchemaAddress {
  std::string registry;
  int64_t id = 0;

  bool operator==(const SchemaAddress&) const = default;
};

// Reads "vpr:verana:<chain>/cs/v1/js/<id>" or "vpr:verana:<chain>:cs:<id>".
std::optional<SchemaAddress> ParseSchemaUri(std::string_view uri);

// What follows from the text of a schema alone.
struct SchemaText {
  // The JCS form without "$id". Empty when the text is not JSON.
  std::string canonical;
  // The essential schema that it looks like. It is one only in a configured ECS ecosystem.
  EcsType resembles = EcsType::kNone;
  Result<jsonschema::Schema> compiled;
};

SchemaText ReadSchemaText(std::string_view text);

// Its `resembles` alone, which is much cheaper.
EcsType EssentialSchemaLike(std::string_view text);

}  // namespace vtr::trust
