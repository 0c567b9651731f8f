#include "lib/trust/judge.h"

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/ledger/permission.h"
#include "lib/trust/validity.h"

namespace vtr::trust {
namespace {

using credential::Credential;

Check CheckSubject(Holder& holder, const Credential& credential) {
  if (holder.As(credential.subject_id()) != nullptr) return {};
  return Refuse(ErrorCode::kSubjectMismatch, "its subject is {}, not the DID that presents it",
                Quote(credential.subject_id()));
}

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

// [TR-5] Some permission must have been in force at issuance. One that still stands is preferred.
Ruling<Grounds> FindIssuerPermission(Inquiry& inquiry, const Credential& credential,
                                     const SchemaAddress& schema) {
  constexpr ErrorCode kNotAuthorized = ErrorCode::kIssuerNotAuthorized;
  const OptionalTime issued_at = credential.issued_at();
  if (!issued_at) return Refuse(kNotAuthorized, "it has no signed time of issuance");
  if (!did::IsDid(credential.issuer())) {
    return Refuse(kNotAuthorized, "its issuer {} is not a DID", Quote(credential.issuer()));
  }

  std::optional<Grounds> withdrawn;
  for (const auto& permission : inquiry.IssuerPermissions(credential.issuer(), schema)) {
    if (ledger::StateAt(permission, *issued_at) != ledger::PermissionState::kActive) continue;
    Grounds grounds{.permission_id = permission.id, .warning = Withdrawal(inquiry, permission)};
    if (grounds.warning.empty()) return grounds;
    withdrawn = std::move(grounds);
  }
  if (!withdrawn) {
    return Refuse(kNotAuthorized, "{} had no ISSUER permission for schema {} in force at {}",
                  credential.issuer(), schema.id, vtr::FormatTime(*issued_at));
  }
  if (inquiry.rules().reject_revoked_issuer_credentials) {
    return Refuse(kNotAuthorized, "{}", withdrawn->warning);
  }
  return *withdrawn;
}

Check CheckProof(Inquiry& inquiry, const Credential& credential, const did::Document& issuer) {
  const auto verified = credential::VerifyCredential(credential, issuer);
  if (!verified.ok()) return Refuse("its proof", verified.error());
  if (inquiry.rules().reject_unsigned_claims && !credential.unsigned_claims().empty()) {
    return Refuse(ErrorCode::kSignatureInvalid, "its proof does not cover the claims {}",
                  Quote(Join(credential.unsigned_claims(), ", ")));
  }
  return {};
}

Check CheckAgainstSchema(const Credential& credential, const CitedSchema& schema) {
  const auto& compiled = schema.text->compiled;
  if (!compiled.ok()) {
    return Refuse(ErrorCode::kSchemaMismatch, "schema {} cannot be used: {}", schema.address.id,
                  compiled.error().message);
  }
  if (const Status valid = compiled->Validate(credential.body()); !valid.ok()) {
    return Refuse(ErrorCode::kSchemaMismatch, "it does not fit schema {}: {}", schema.address.id,
                  valid.error().message);
  }
  return {};
}

Issuance IssuanceOf(Holder& holder, const Credential& credential, const CitedSchema& schema) {
  if (holder.As(credential.issuer()) != nullptr) return Issuance::kByHolder;
  const bool root = schema.in_ecs_ecosystem && credential.issuer() == schema.ecosystem;
  return root ? Issuance::kByTrustRoot : Issuance::kByAnother;
}

// The rules that need the issuer's keys.
Check CheckWithIssuer(Inquiry& inquiry, const Credential& credential, const CitedSchema& schema,
                      const did::Document& issuer) {
  RETURN_IF_ERROR(CheckProof(inquiry, credential, issuer));
  RETURN_IF_ERROR(CheckAgainstSchema(credential, schema));
  return CheckStatus(inquiry, credential, issuer);
}

Check CheckIssued(Inquiry& inquiry, Holder& holder, const Credential& credential,
                  const CitedSchema& schema) {
  if (const did::Document* own = holder.As(credential.issuer())) {
    return CheckWithIssuer(inquiry, credential, schema, *own);
  }
  const auto issuer = ResolveSigner(inquiry, credential.issuer());
  if (!issuer->document.ok()) return Refuse("its issuer", issuer->document.error());
  return CheckWithIssuer(inquiry, credential, schema, *issuer->document);
}

Status VerifyAsHolder(Inquiry& inquiry, Holder& holder, const credential::Presentation& presentation) {
  std::optional<Status> status;
  for (const std::string& signer : presentation.signers()) {
    const did::Document* document = holder.As(signer);
    if (document == nullptr) continue;
    status = credential::VerifyPresentation(presentation, *document, inquiry);
    if (status->ok()) break;
  }
  // When no proof names the holder, this says what is wrong with the ones that there are.
  return status ? *status : credential::VerifyPresentation(presentation, holder.document(), inquiry);
}

}  // namespace

Check CheckPresentation(Inquiry& inquiry, Holder& holder,
                        const credential::Presentation& presentation) {
  const Status proof = VerifyAsHolder(inquiry, holder, presentation);
  if (!proof.ok()) return Refuse("its presentation", proof.error());
  return CheckDates(inquiry, presentation);
}

Ruling<Grounds> Judge(Inquiry& inquiry, Holder& holder, const Credential& credential,
                      const Check& presentation, const Ruling<CitedSchema>& schema) {
  RETURN_IF_ERROR(presentation);
  RETURN_IF_ERROR(CheckSubject(holder, credential));
  RETURN_IF_ERROR(CheckDates(inquiry, credential));
  RETURN_IF_ERROR(schema);
  RETURN_IF_ERROR(CheckSchemaCredential(inquiry, *schema));
  ASSIGN_OR_RETURN(Grounds grounds, FindIssuerPermission(inquiry, credential, schema->address));
  RETURN_IF_ERROR(CheckIssued(inquiry, holder, credential, *schema));
  grounds.issuance = IssuanceOf(holder, credential, *schema);
  return grounds;
}

}  // namespace vtr::trust
