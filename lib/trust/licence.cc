#include "lib/trust/licence.h"

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/ledger/permission.h"

namespace vtr::trust {
namespace {

// Says how a permission was taken away, if by now it has been.
std::string Withdrawal(Inquiry& inquiry, const ledger::Permission& permission) {
  for (const auto& [time, how] :
       {std::pair(permission.revoked, "revoked"), std::pair(permission.slashed, "slashed")}) {
    if (time && inquiry.HasCome(*time)) {
      return fmt::format("permission {} of {} was {} at {}, after the credential was issued",
                         permission.id, permission.did, how, vtr::FormatTime(*time));
    }
  }
  return "";
}

// Says what the issuer had instead, if it had anything.
std::string NearMiss(const std::vector<ledger::Permission>& permissions, absl::Time issued_at) {
  if (permissions.empty()) return "";
  const ledger::Permission& latest = permissions.back();
  const ledger::PermissionState state = ledger::StateAt(latest, issued_at);
  if (!latest.effective_from)
    return fmt::format("; permission {} has never been validated", latest.id);
  if (state == ledger::PermissionState::kFuture) {
    return fmt::format("; permission {} began only at {}", latest.id,
                       vtr::FormatTime(*latest.effective_from));
  }
  return fmt::format("; permission {} was {} by then", latest.id, ledger::Name(state));
}

}  // namespace

Ruling<Licence> FindIssuerPermission(Inquiry& inquiry, const std::string& issuer,
                                     const SchemaAddress& schema, OptionalTime issued_at) {
  constexpr ErrorCode kNotAuthorized = ErrorCode::kIssuerNotAuthorized;
  if (!did::IsDid(issuer))
    return Refuse(kNotAuthorized, "its issuer {} is not a DID", Quote(issuer));
  const std::vector<ledger::Permission> permissions = inquiry.IssuerPermissions(issuer, schema);
  if (!issued_at && permissions.empty()) {
    return Refuse(kNotAuthorized, "{} has no ISSUER permission for schema {}", issuer, schema.id);
  }
  if (!issued_at) return Refuse(kNotAuthorized, "it has no signed time of issuance");

  std::optional<Licence> withdrawn;
  for (const ledger::Permission& permission : permissions) {
    if (ledger::StateAt(permission, *issued_at) != ledger::PermissionState::kActive) continue;
    Licence licence{permission.id, Withdrawal(inquiry, permission)};
    if (licence.warning.empty()) return licence;
    withdrawn = std::move(licence);
  }
  if (!withdrawn) {
    return Refuse(kNotAuthorized, "{} had no ISSUER permission for schema {} in force at {}{}",
                  issuer, schema.id, vtr::FormatTime(*issued_at),
                  NearMiss(permissions, *issued_at));
  }
  if (inquiry.rules().reject_revoked_issuer_credentials) {
    return Refuse(kNotAuthorized, "{}", withdrawn->warning);
  }
  return *withdrawn;
}

}  // namespace vtr::trust
