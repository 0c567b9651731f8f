#pragma once

#include <string>

#include "lib/trust/inquiry.h"

namespace vtr::trust {

// The permission under which a credential was issued.
struct Licence {
  int64_t permission_id = 0;
  // Says how it has since been taken away; empty if it stands.
  std::string warning;
};

// [TR-5] Some ISSUER permission must have been in force at issuance. One that still stands is
// preferred. Fails with kIssuerNotAuthorized.
Ruling<Licence> FindIssuerPermission(Inquiry& inquiry, const std::string& issuer,
                                     const SchemaAddress& schema, OptionalTime issued_at);

}  // namespace vtr::trust
