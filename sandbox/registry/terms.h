#pragma once

#include <initializer_list>

#include "lib/ledger/permission.h"
#include "sandbox/registry/transaction.h"

// What the messages on permissions read alike.
namespace vtr::sandbox::vpr {

inline ledger::Role RoleIn(Fields& fields, std::initializer_list<ledger::Role> roles) {
  std::vector<std::string> names;
  for (const ledger::Role role : roles) names.emplace_back(ledger::Name(role));
  return ledger::ParseRole(fields.Choice("type", names));
}

// Those that are not given stay as they are.
inline void ReadFeesAndCountry(Fields& fields, ledger::Permission& terms) {
  for (auto [name, fee] : {std::pair("validation_fees?", &terms.validation_fees),
                           std::pair("issuance_fees?", &terms.issuance_fees),
                           std::pair("verification_fees?", &terms.verification_fees)}) {
    *fee = fields.Number(name, 0, kLargestPrice, *fee);
  }
  if (fields.Has("country")) terms.country = fields.Country("country");
}

// The permission that "id" names. Checks the fields too, so it comes after the last is read.
inline Ruling<Permission> NamedPermission(Transaction& tx) {
  const int64_t id = tx.fields.Id("id");
  RETURN_IF_ERROR(tx.CheckFields());
  return tx.GetPermission(id, "id");
}

}  // namespace vtr::sandbox::vpr
