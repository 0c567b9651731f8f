// Permissions that need no validation, and what can befall any permission.

#include <algorithm>

#include "sandbox/registry/handlers.h"
#include "sandbox/registry/terms.h"

namespace vtr::sandbox::vpr {
namespace {

// Checks the fields too.
Ruling<Permission> NewPermissionIn(Transaction& tx, ledger::Role role) {
  Permission permission = {{.schema_id = tx.fields.Id("schema_id"),
                            .role = role,
                            .did = tx.fields.Did("did"),
                            .grantee = tx.signer,
                            .effective_from = tx.fields.Time("effective_from?"),
                            .effective_until = tx.fields.Time("effective_until?")}};
  ReadFeesAndCountry(tx.fields, permission);
  RETURN_IF_ERROR(tx.CheckFields());
  RETURN_IF_ERROR(tx.GetSchema(permission.schema_id, "schema_id"));
  if (permission.effective_from && *permission.effective_from <= tx.now) {
    return tx.Blame("effective_from", "effective_from must be after the block's time, {}",
                    vtr::FormatTime(tx.now));
  }
  permission.effective_from = permission.effective_from.value_or(tx.now);
  if (permission.effective_until && permission.effective_until <= permission.effective_from) {
    return tx.Blame("effective_until", "effective_until must be after {}",
                    vtr::FormatTime(*permission.effective_from));
  }
  return permission;
}

Check RequireOverseer(const Transaction& tx, const Permission& permission,
                      std::string_view others) {
  const auto is_signers = [&](const Permission& ancestor) {
    return ancestor.grantee == tx.signer && tx.IsValid(ancestor, tx.now);
  };
  if (std::ranges::any_of(tx.AncestorsOf(permission), is_signers)) return {};
  return tx.RequireSigner(
      kPermission, tx.ControllerOf(permission.schema_id),
      fmt::format("{}the grantee of a valid ancestor, or the registry's controller", others));
}

}  // namespace

Check RequireNoDebt(Transaction& tx, const Schema& schema) {
  for (const int64_t id : tx.state.EverSlashedOf(tx.signer)) {
    const Permission& slashed = tx.state.permissions.at(id);
    if (slashed.unrepaid() > 0 && slashed.slashed <= tx.now &&
        tx.state.schemas.at(slashed.schema_id).trust_registry_id == schema.trust_registry_id) {
      return tx.Refuse(kPermission, "the slashed deposit of permission {} must be repaid first",
                       id);
    }
  }
  return {};
}

Check CreateRootPermission(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission root, NewPermissionIn(tx, ledger::Role::kEcosystem));
  RETURN_IF_ERROR(
      tx.RequireSigner(kPermission, tx.ControllerOf(root.schema_id), "the registry's controller"));
  RETURN_IF_ERROR(RequireNoDebt(tx, tx.state.schemas.at(root.schema_id)));
  tx.Put(std::move(root));
  return {};
}

Check CreatePermission(Transaction& tx) {
  const ledger::Role role = RoleIn(tx.fields, {ledger::Role::kIssuer, ledger::Role::kVerifier});
  ASSIGN_OR_RETURN(Permission permission, NewPermissionIn(tx, role));
  const Schema& schema = tx.state.schemas.at(permission.schema_id);
  const bool issues = role == ledger::Role::kIssuer;
  if (const std::string& mode = issues ? schema.issuer_mode : schema.verifier_mode;
      mode != "OPEN") {
    return tx.Blame("type", "the mode of schema {} for {} is {}, not OPEN: use StartPermissionVP",
                    schema.id, ledger::Name(role), mode);
  }
  if (permission.issuance_fees > 0) return tx.Blame("issuance_fees", "it takes no issuance_fees");
  if (!issues && permission.validation_fees + permission.verification_fees > 0) {
    return tx.Refuse(kBasic, "only an ISSUER may set fees");
  }
  RETURN_IF_ERROR(RequireNoDebt(tx, schema));
  for (const int64_t id : tx.state.RootsOf(schema.id)) {
    const Permission& root = tx.state.permissions.at(id);
    if (!tx.IsValid(root, tx.now) || !Covers(root, permission.country)) continue;
    permission.validator_id = id;
    tx.Put(std::move(permission));
    return {};
  }
  return tx.Refuse(kPermission, "schema {} has no valid root permission", schema.id);
}

Check ExtendPermission(Transaction& tx) {
  const OptionalTime until = tx.fields.Time("effective_until");
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(tx.RequireValid(kBasic, permission));
  if (const absl::Time old = permission.effective_until.value_or(tx.now); *until <= old) {
    return tx.Blame("effective_until", "effective_until must be after {}", vtr::FormatTime(old));
  }
  if (permission.vp_exp && until > permission.vp_exp) {
    return tx.Blame("effective_until", "effective_until may not be after the validation's end, {}",
                    vtr::FormatTime(*permission.vp_exp));
  }
  const std::optional<Permission> validator = tx.FindPermission(permission.validator_id);
  if (validator) RETURN_IF_ERROR(tx.RequireValid(kPermission, *validator));
  RETURN_IF_ERROR(permission.vp_state == Process::kNone
                      ? tx.RequireSigner(kPermission, permission.grantee, "the grantee")
                      : tx.RequireSigner(kPermission, validator->grantee, "the validator"));
  permission.effective_until = until;
  permission.extended = tx.now;
  permission.extended_by = tx.signer;
  tx.Put(std::move(permission));
  return {};
}

Check RevokePermission(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(tx.RequireValid(kBasic, permission));
  if (tx.signer != permission.grantee) {
    RETURN_IF_ERROR(RequireOverseer(tx, permission, "the grantee, "));
  }
  permission.revoked = tx.now;
  permission.revoked_by = tx.signer;
  tx.Put(std::move(permission));
  return {};
}

Check SlashPermission(Transaction& tx) {
  const int64_t amount = tx.fields.Number("amount", 0, kMostTokens);
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  if (const int64_t left = permission.deposit - permission.unrepaid(); amount > left) {
    return tx.Blame("amount", "amount may be at most the permission's deposit, {}", left);
  }
  RETURN_IF_ERROR(RequireOverseer(tx, permission, ""));
  RETURN_IF_ERROR(BurnFromDeposit(tx, permission.grantee, amount));
  // A later date would revive the credentials issued since the first slash.
  permission.slashed = permission.slashed.value_or(tx.now);
  permission.slashed_by = tx.signer;
  permission.slashed_deposit += amount;
  tx.Put(std::move(permission));
  return {};
}

Check RepayPermission(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  if (permission.unrepaid() == 0) {
    return tx.Blame("id", "permission {} has no slashed deposit to repay", permission.id);
  }
  RETURN_IF_ERROR(PayIntoDeposit(tx, permission.grantee, permission.unrepaid()));
  permission.repaid_deposit = permission.slashed_deposit;
  permission.repaid = tx.now;
  permission.repaid_by = tx.signer;
  tx.Put(std::move(permission));
  return {};
}

}  // namespace vtr::sandbox::vpr
