#pragma once

#include <optional>
#include <string>

#include "lib/keri/log.h"
#include "lib/vvp/passport.h"

namespace vtr::vvp {

// What an OOBI answered.
struct Signer {
  std::string stream;
  // The log, or the findings that say why there is none.
  std::optional<keri::Log> log;
  Claim objection = ClaimOf("signature_valid");
};

Signer ReadSigner(const Oobi& oobi, Result<std::string> answer);

struct Signing {
  Claim claim;
  // For an older key, that rotation.
  std::optional<cesr::EventName> ended_by;
};

// By the latest key, or by an older one if the rotation that ended it was first seen after `iat`.
Signing CheckSignature(const Passport& passport, const keri::Log& log);

// The caller chose the OOBI, and whoever stole an old key can have it leave a rotation out, or
// misdate it. So a signature that holds by `log` must also hold by `other`, the copy that others
// gave.
Claim CrossCheck(const Passport& passport, Signing signing, const keri::Log& log,
                 const keri::Log& other);

}  // namespace vtr::vvp
