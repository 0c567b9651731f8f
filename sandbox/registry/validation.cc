// The validation process, by which one permission grants another.

#include <algorithm>

#include "sandbox/registry/handlers.h"
#include "sandbox/registry/terms.h"

namespace vtr::sandbox::vpr {
namespace {

using ledger::Role;

// kUnknown when the schema's mode leaves no room for such an applicant.
Role ValidatorRoleFor(Role applicant, const Schema& schema) {
  const bool issues = applicant == Role::kIssuer || applicant == Role::kIssuerGrantor;
  const std::string& mode = issues ? schema.issuer_mode : schema.verifier_mode;
  const bool has_grantors = mode == "GRANTOR_VALIDATION";
  if (mode == "OPEN") return Role::kUnknown;
  if (applicant == Role::kHolder) return Role::kIssuer;
  if (applicant == Role::kIssuerGrantor || applicant == Role::kVerifierGrantor) {
    return has_grantors ? Role::kEcosystem : Role::kUnknown;
  }
  if (!has_grantors) return Role::kEcosystem;
  return issues ? Role::kIssuerGrantor : Role::kVerifierGrantor;
}

Check CheckValidatorRole(const Transaction& tx, Role applicant, const Permission& validator,
                         const Schema& schema) {
  const Role needed = ValidatorRoleFor(applicant, schema);
  if (needed == validator.role) return {};
  if (needed == Role::kUnknown) {
    return tx.Refuse(kPermission,
                     "schema {} validates no {}: its modes are {} for issuers and {} for verifiers "
                     "and holders",
                     schema.id, ledger::Name(applicant), schema.issuer_mode, schema.verifier_mode);
  }
  return tx.Refuse(
      kPermission,
      "under schema {}, {} needs a validator of type {}, and permission {} is of type {}",
      schema.id, ledger::Name(applicant), ledger::Name(needed), validator.id,
      ledger::Name(validator.role));
}

Ruling<Permission> ValidatorOf(const Transaction& tx, const Permission& permission) {
  ASSIGN_OR_RETURN(Permission validator,
                   tx.GetPermission(permission.validator_id, "validator_perm_id"));
  RETURN_IF_ERROR(tx.RequireValid(kPermission, validator));
  if (Covers(validator, permission.country)) return validator;
  return tx.Refuse(kPermission, "permission {} is valid only for the country {}", validator.id,
                   validator.country);
}

Check RequireProcess(const Transaction& tx, const Permission& permission, Process state) {
  if (permission.vp_state == state) return {};
  if (permission.vp_state == Process::kNone) {
    return tx.Blame("id", "permission {} has no validation process", permission.id);
  }
  return tx.Blame("id", "permission {} is {}, not {}", permission.id, Name(permission.vp_state),
                  Name(state));
}

void MoveTo(const Transaction& tx, Process state, Permission& permission) {
  permission.vp_state = state;
  permission.vp_last_state_change = tx.now;
}

Check OpenRequest(Transaction& tx, const Permission& validator, Permission permission) {
  permission.vp_current_fees = tx.PriceOf(validator.validation_fees);
  permission.vp_current_deposit = tx.DepositFor(permission.vp_current_fees);
  RETURN_IF_ERROR(tx.Pay(tx.signer, kEscrow, permission.vp_current_fees));
  RETURN_IF_ERROR(Adjust(tx, tx.signer, permission.vp_current_deposit));
  permission.deposit += permission.vp_current_deposit;
  MoveTo(tx, Process::kPending, permission);
  tx.Put(std::move(permission));
  return {};
}

void CloseRequest(Transaction& tx, Process state, Permission permission) {
  permission.vp_current_fees = permission.vp_current_deposit = 0;
  MoveTo(tx, state, permission);
  tx.Put(std::move(permission));
}

// What an ecosystem has slashed, and nobody has repaid, is not there to be freed.
Check FreeDeposit(Transaction& tx, int64_t amount, Permission& permission) {
  amount = std::min(amount, permission.deposit - permission.unrepaid());
  permission.deposit -= amount;
  return Adjust(tx, permission.grantee, -amount);
}

Check Terminate(Transaction& tx, Permission permission, bool frees_validator) {
  RETURN_IF_ERROR(FreeDeposit(tx, permission.deposit, permission));
  if (frees_validator) {
    RETURN_IF_ERROR(Adjust(tx, tx.FindPermission(permission.validator_id)->grantee,
                           -std::exchange(permission.vp_validator_deposit, 0)));
  }
  permission.terminated = tx.now;
  permission.terminated_by = tx.signer;
  if (!permission.revoked) {
    permission.revoked = tx.now;
    permission.revoked_by = tx.signer;
  }
  MoveTo(tx, Process::kTerminated, permission);
  tx.Put(std::move(permission));
  return {};
}

void ReadValidatedTerms(Fields& fields, ledger::Permission& terms) {
  ReadFeesAndCountry(fields, terms);
  for (auto [name, discount] :
       {std::pair("issuance_fee_discount", &terms.issuance_fee_discount),
        std::pair("verification_fee_discount", &terms.verification_fee_discount)}) {
    if (fields.Has(name)) *discount = fields.Fraction(name).ToDouble();
  }
}

Check CheckDiscount(const Transaction& tx, const char* name, double ledger::Permission::* discount,
                    Role payer, Role grantor, const Permission& permission,
                    const Permission& validator) {
  if (permission.*discount > 0 && permission.role != payer && permission.role != grantor) {
    return tx.Blame(name, "type {} takes no {}", ledger::Name(permission.role), name);
  }
  if (validator.role != grantor || permission.*discount <= validator.*discount) return {};
  return tx.Blame(name, "{} may not exceed the grantor's, {}", name, validator.*discount);
}

Check SetValidity(const Transaction& tx, OptionalTime until, Permission& permission) {
  const auto& periods = tx.state.schemas.at(permission.schema_id).validity_days;
  const int64_t days = periods.contains(permission.role) ? periods.at(permission.role) : 0;
  permission.vp_exp =
      days > 0 ? OptionalTime(permission.vp_exp.value_or(tx.now) + absl::Hours(24) * days)
               : std::nullopt;
  const absl::Time earliest = permission.effective_until.value_or(tx.now);
  if (until && *until <= earliest) {
    return tx.Blame("effective_until", "effective_until must be after {}",
                    vtr::FormatTime(earliest));
  }
  if (permission.vp_exp && until > permission.vp_exp) {
    return tx.Blame("effective_until", "effective_until may not be after the validation's end, {}",
                    vtr::FormatTime(*permission.vp_exp));
  }
  permission.effective_until = until ? until : permission.vp_exp;
  if (!permission.effective_from) permission.effective_from = tx.now;
  return {};
}

}  // namespace

Check StartValidation(Transaction& tx) {
  Permission permission = {
      {.role = RoleIn(tx.fields, {Role::kIssuerGrantor, Role::kVerifierGrantor, Role::kIssuer,
                                  Role::kVerifier, Role::kHolder}),
       .did = tx.fields.Did("did?"),
       .grantee = tx.signer,
       .validator_id = tx.fields.Id("validator_perm_id")}};
  ReadFeesAndCountry(tx.fields, permission);
  RETURN_IF_ERROR(tx.CheckFields());
  ASSIGN_OR_RETURN(const Permission validator, ValidatorOf(tx, permission));
  const Schema& schema = tx.state.schemas.at(validator.schema_id);
  RETURN_IF_ERROR(CheckValidatorRole(tx, permission.role, validator, schema));
  RETURN_IF_ERROR(RequireNoDebt(tx, schema));
  permission.schema_id = schema.id;
  return OpenRequest(tx, validator, std::move(permission));
}

Check RenewValidation(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, permission.grantee, "the grantee"));
  RETURN_IF_ERROR(RequireProcess(tx, permission, Process::kValidated));
  RETURN_IF_ERROR(tx.RequireValid(kPermission, permission));
  ASSIGN_OR_RETURN(const Permission validator, ValidatorOf(tx, permission));
  return OpenRequest(tx, validator, std::move(permission));
}

Check SetValidated(Transaction& tx) {
  const OptionalTime until = tx.fields.Time("effective_until?");
  const std::string digest = tx.fields.Sri("vp_summary_digest_sri?");
  Permission permission = tx.FindPermission(tx.fields.Id("id")).value_or(Permission());
  ReadValidatedTerms(tx.fields, permission);
  ASSIGN_OR_RETURN(const Permission before, NamedPermission(tx));
  RETURN_IF_ERROR(RequireProcess(tx, permission, Process::kPending));
  if (before.effective_from && permission != before) {
    return tx.Refuse(kBasic, "a renewal cannot change the fees, the discounts or the country");
  }
  if (permission.role == Role::kHolder && !digest.empty()) {
    return tx.Blame("vp_summary_digest_sri", "a HOLDER takes no vp_summary_digest_sri");
  }
  RETURN_IF_ERROR(SetValidity(tx, until, permission));
  ASSIGN_OR_RETURN(const Permission validator, ValidatorOf(tx, permission));
  RETURN_IF_ERROR(tx.RequireSigner(kPermission, validator.grantee, "the validator"));
  RETURN_IF_ERROR(CheckDiscount(tx, "issuance_fee_discount", &Permission::issuance_fee_discount,
                                Role::kIssuer, Role::kIssuerGrantor, permission, validator));
  RETURN_IF_ERROR(CheckDiscount(tx, "verification_fee_discount",
                                &Permission::verification_fee_discount, Role::kVerifier,
                                Role::kVerifierGrantor, permission, validator));

  const int64_t deposit = tx.DepositFor(permission.vp_current_fees);
  RETURN_IF_ERROR(tx.Pay(kEscrow, validator.grantee, permission.vp_current_fees));
  RETURN_IF_ERROR(Adjust(tx, validator.grantee, deposit));
  permission.vp_validator_deposit += deposit;
  permission.vp_summary_digest_sri = digest;
  CloseRequest(tx, Process::kValidated, std::move(permission));
  return {};
}

Check CancelLastRequest(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, permission.grantee, "the grantee"));
  RETURN_IF_ERROR(RequireProcess(tx, permission, Process::kPending));
  RETURN_IF_ERROR(tx.Pay(kEscrow, permission.grantee, permission.vp_current_fees));
  RETURN_IF_ERROR(FreeDeposit(tx, permission.vp_current_deposit, permission));
  // The specification asks for vp_exp here, and so would end a permission that has no expiry.
  const Process state = permission.effective_from ? Process::kValidated : Process::kTerminated;
  CloseRequest(tx, state, std::move(permission));
  return {};
}

Check RequestTermination(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(RequireProcess(tx, permission, Process::kValidated));
  const bool has_expired = permission.vp_exp && *permission.vp_exp < tx.now;
  if (!has_expired || tx.signer != tx.FindPermission(permission.validator_id)->grantee) {
    RETURN_IF_ERROR(tx.RequireSigner(kBasic, permission.grantee, "the grantee"));
  }
  permission.vp_term_requested = tx.now;
  if (has_expired || permission.role != Role::kHolder) {
    return Terminate(tx, std::move(permission), /*frees_validator=*/true);
  }
  MoveTo(tx, Process::kTerminationRequested, permission);
  tx.Put(std::move(permission));
  return {};
}

Check ConfirmTermination(Transaction& tx) {
  ASSIGN_OR_RETURN(Permission permission, NamedPermission(tx));
  RETURN_IF_ERROR(RequireProcess(tx, permission, Process::kTerminationRequested));
  const std::string validator = tx.FindPermission(permission.validator_id)->grantee;
  const bool is_overdue =
      *permission.vp_term_requested + tx.Days("validation_term_requested_timeout_days") < tx.now;
  if (!is_overdue || tx.signer != permission.grantee) {
    RETURN_IF_ERROR(tx.RequireSigner(kPermission, validator, "the validator"));
  }
  return Terminate(tx, std::move(permission), /*frees_validator=*/tx.signer == validator);
}

}  // namespace vtr::sandbox::vpr
