#pragma once

#include <memory>
#include <string>

#include "lib/trust/failure.h"
#include "lib/trust/inquiry.h"

// The rules on a VTJSC: the credential by which an ecosystem vouches for one of its schemas.
namespace vtr::trust {

// The schema that a VTJSC names. Nothing has shown yet that the VTJSC may be believed.
struct CitedSchema {
  std::string vtjsc_url;
  std::shared_ptr<const SharedCredential> vtjsc;
  SchemaAddress address;
  const ledger::CredentialSchema* row = nullptr;
  std::shared_ptr<const SchemaText> text;
  std::string ecosystem;
  bool in_ecs_ecosystem = false;
  bool production = false;

  EcsType ecs_type() const { return in_ecs_ecosystem ? text->resembles : EcsType::kNone; }
};

// Follows the VTJSC that `url` serves to a schema in a configured registry.
Ruling<CitedSchema> FindCitedSchema(Inquiry& inquiry, const std::string& url);

// Checks that the schema's own ecosystem signed the VTJSC for this very schema, and stands by it.
Check CheckSchemaCredential(Inquiry& inquiry, const CitedSchema& schema);

}  // namespace vtr::trust
