#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/gateway/core/amount.h"
#include "services/gateway/core/permissions.h"

// Trust questions 2 and 3: may this DID issue, or ask for, credentials of this schema? Results
// point into the Reader.
namespace vtr::gateway {

struct AuthorizationQuestion {
  ledger::Role role = ledger::Role::kIssuer;  // Or kVerifier.
  // For an issuer, a credential definition can stand for it.
  std::string did;
  // One of this and `definition_id` names the schema.
  std::string vtjsc_id;
  std::string session_id;  // Empty for none.
  std::string definition_id;
};

// The part of a session that pays for this issuance or verification.
struct Payment {
  const ledger::Session* session = nullptr;
  const ledger::SessionAuthorization* entry = nullptr;
  // Of a verification: the issuer whose credential it was, if the session says.
  const ledger::Permission* issuer = nullptr;
};

// In the schema's pricing asset, less the payer's discount.
struct Fees {
  struct Share {
    const ledger::Permission* beneficiary = nullptr;
    Amount amount;
  };

  // TU, COIN or FIAT, and the unit of the amounts.
  std::string asset_type = "TU";
  std::string asset = "tu";
  // Nearest first.
  std::vector<Share> shares;
  Amount total;
  // In the base denomination; nothing while no rate for the asset is in force.
  std::optional<Amount> native_total;
};

struct Authorization {
  enum class Outcome { kAuthorized, kPaymentRequired, kNoPermission };

  Outcome outcome = Outcome::kNoPermission;
  // Why it is not authorized.
  std::string reason;
  // From the DID's permission up to the ecosystem's; empty for kNoPermission.
  std::vector<const ledger::Permission*> chain;
  Fees fees;
  std::optional<Payment> payment;
  // With what its credential definition stands for filled in.
  AuthorizationQuestion question;
};

Result<Authorization> Authorize(Reader& reader, AuthorizationQuestion question);

// The DID's permissions of this role for this schema, in any state, oldest first.
std::vector<const ledger::Permission*> PermissionsFor(Reader& reader, const std::string& did,
                                                      ledger::Role role,
                                                      const ledger::CredentialSchema& schema);

// From 0 to 1.
double DiscountOf(const ledger::Permission& payer);

}  // namespace vtr::gateway
