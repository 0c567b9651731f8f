#include "lib/trust/judge.h"

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/ledger/permission.h"
#include "lib/trust/validity.h"

namespace vtr::trust {
namespace {

using credential::Credential;

// UNAVAILABLE is the last of the codes: a rule that cannot be applied lets the later ones speak.
class Unavailability {
 public:
  // `check`, unless all that is wrong is that something is unavailable.
  Check Postpone(const Check& check) {
    if (check.ok() || check.error().code != ErrorCode::kUnavailable) return check;
    if (first_.ok()) first_ = check;
    return {};
  }

  const Check& first() const { return first_; }

 private:
  Check first_;
};

Check CheckSubject(Holder& holder, const Credential& credential) {
  const auto subject = holder.As(credential.subject_id());
  if (!subject.ok()) return Refuse("its subject", subject.error());
  if (*subject != nullptr) return {};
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

// Says what the issuer had instead, if it had anything.
std::string NearMiss(Inquiry& inquiry, const std::string& issuer, const SchemaAddress& schema,
                     absl::Time issued_at) {
  const auto permissions = inquiry.IssuerPermissions(issuer, schema);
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
    return Refuse(kNotAuthorized, "{} had no ISSUER permission for schema {} in force at {}{}",
                  credential.issuer(), schema.id, vtr::FormatTime(*issued_at),
                  NearMiss(inquiry, credential.issuer(), schema, *issued_at));
  }
  if (inquiry.rules().reject_revoked_issuer_credentials) {
    return Refuse(kNotAuthorized, "{}", withdrawn->warning);
  }
  return *withdrawn;
}

// The document lives as long as the inquiry and the holder do.
Ruling<const did::Document*> FindIssuer(Inquiry& inquiry, Holder& holder,
                                        const Credential& credential) {
  if (holder.Is(credential.issuer())) return *holder.As(credential.issuer());
  const Result<did::Document>& document = ResolveSigner(inquiry, credential.issuer()).document;
  if (!document.ok()) return Refuse("its issuer", document.error());
  return &*document;
}

Check CheckAgainstSchema(Inquiry& inquiry, const Credential& credential,
                         const CitedSchema& schema) {
  const auto& compiled = schema.text->compiled;
  if (!compiled.ok()) {
    return Refuse(ErrorCode::kSchemaMismatch, "schema {} cannot be used: {}", schema.address.id,
                  compiled.error().message);
  }
  for (const json::Value* body : {&credential.body(), credential.restored_body()}) {
    const Status valid = body != nullptr ? compiled->Validate(*body) : Status();
    inquiry.SpendIfOverLimit(valid);
    if (valid.ok()) continue;
    return Refuse(ErrorCode::kSchemaMismatch, "{} does not fit schema {}: {}",
                  body == &credential.body() ? "it" : "with the claims that it hides, it",
                  schema.address.id, valid.error().message);
  }
  return {};
}

Issuance IssuanceOf(Holder& holder, const Credential& credential, const CitedSchema& schema) {
  if (holder.Is(credential.issuer())) return Issuance::kByHolder;
  const bool root = schema.in_ecs_ecosystem && credential.issuer() == schema.ecosystem;
  return root ? Issuance::kByTrustRoot : Issuance::kByAnother;
}

Status VerifyAsHolder(Inquiry& inquiry, Holder& holder,
                      const credential::Presentation& presentation) {
  std::optional<Status> status;
  for (const std::string& signer : presentation.signers()) {
    const auto document = holder.As(signer);
    if (!document.ok()) {
      status = document.error();
    } else if (*document != nullptr) {
      status = credential::VerifyPresentation(presentation, **document, inquiry);
      if (status->ok()) break;
    }
  }
  // When no proof names the holder, this says what is wrong with the ones that there are.
  return status ? *status
                : credential::VerifyPresentation(presentation, holder.document(), inquiry);
}

}  // namespace

Check CheckProof(Inquiry& inquiry, const Credential& credential,
                 const Ruling<const did::Document*>& issuer) {
  RETURN_IF_ERROR(issuer);
  const auto verified = credential::VerifyCredential(credential, **issuer);
  if (!verified.ok()) return Refuse("its proof", verified.error());
  if (inquiry.rules().reject_unsigned_claims && !credential.unsigned_claims().empty()) {
    return Refuse(ErrorCode::kSignatureInvalid, "its proof does not cover the claims {}",
                  Quote(Join(credential.unsigned_claims(), ", ")));
  }
  return {};
}

Check CheckPresentation(Inquiry& inquiry, Holder& holder,
                        const credential::Presentation& presentation) {
  const Status proof = VerifyAsHolder(inquiry, holder, presentation);
  inquiry.SpendIfOverLimit(proof);
  if (!proof.ok()) return Refuse("its presentation", proof.error());
  return {};
}

Ruling<Grounds> Judge(Inquiry& inquiry, Holder& holder, const Presented& presented, Trail& trail) {
  using enum Rule;
  if (!presented.credential.ok()) {
    const Failure unread = Refuse("it cannot be read", presented.credential.error());
    if (unread.code != ErrorCode::kUnsupportedFormat) {
      RETURN_IF_ERROR(trail.Note(kPresentationProof, presented.proof));
    }
    return trail.Note<Grounds>(kFormat, unread);
  }
  trail.passed.push_back(kFormat);
  const Credential& credential = *presented.credential;
  Unavailability unavailable;
  const auto apply = [&](Rule rule, const Check& check) {
    return unavailable.Postpone(trail.Note(rule, check));
  };
  RETURN_IF_ERROR(apply(kPresentationProof, presented.proof));
  RETURN_IF_ERROR(apply(kSubject, CheckSubject(holder, credential)));
  RETURN_IF_ERROR(trail.Note(kDates, CheckDates(inquiry, credential)));
  RETURN_IF_ERROR(trail.Note(kPresentationDates, CheckDates(inquiry, presented.presentation)));
  ASSIGN_OR_RETURN(const CitedSchema schema, trail.Note(kSchemaKnown, presented.schema));
  RETURN_IF_ERROR(apply(kSchemaCredential, CheckSchemaCredential(inquiry, schema)));
  ASSIGN_OR_RETURN(
      Grounds grounds,
      trail.Note(kIssuerPermission, FindIssuerPermission(inquiry, credential, schema.address)));
  trail.permission_id = grounds.permission_id;
  const auto issuer = FindIssuer(inquiry, holder, credential);
  RETURN_IF_ERROR(apply(kProof, CheckProof(inquiry, credential, issuer)));
  RETURN_IF_ERROR(trail.Note(kClaims, CheckAgainstSchema(inquiry, credential, schema)));
  if (issuer.ok()) {
    for (const auto& entry : credential.statuses())
      trail.status_lists.push_back(Clip(entry.list_url));
    RETURN_IF_ERROR(trail.Note(kStatus, CheckStatus(inquiry, credential, **issuer)));
  }
  RETURN_IF_ERROR(unavailable.first());
  grounds.issuance = IssuanceOf(holder, credential, schema);
  return grounds;
}

}  // namespace vtr::trust
