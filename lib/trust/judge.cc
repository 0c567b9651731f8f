#include "lib/trust/judge.h"

#include "lib/base/text.h"
#include "lib/credential/anchor.h"
#include "lib/did/did.h"
#include "lib/trust/validity.h"

namespace vtr::trust {
namespace {

using credential::Credential;

Check CheckSubject(Holder& holder, const Credential& credential) {
  const auto subject = holder.As(credential.subject_id());
  if (!subject.ok()) return Refuse("its subject", subject.error());
  if (*subject != nullptr) return {};
  return Refuse(ErrorCode::kSubjectMismatch, "its subject is {}, not the DID that presents it",
                Quote(credential.subject_id()));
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

// Applies the rules to one credential, and notes each in the trail.
class Hearing {
 public:
  // `holder` is null for a credential on its own.
  Hearing(Inquiry& inquiry, Holder* holder, const Credential& credential, Trail& trail)
      : inquiry_(inquiry), holder_(holder), credential_(credential), trail_(trail) {
    trail.passed.push_back(Rule::kFormat);
  }

  // UNAVAILABLE is the last of the codes: a rule that cannot be applied lets the later ones speak.
  Check Apply(Rule rule, const Check& outcome) {
    Check check = trail_.Note(rule, outcome);
    if (check.ok() || check.error().code != ErrorCode::kUnavailable) return check;
    if (unavailable_.ok()) unavailable_ = check;
    return {};
  }

  // The rules from the one on its schema onwards.
  Ruling<Grounds> Conclude(const Ruling<CitedSchema>& cited) {
    using enum Rule;
    ASSIGN_OR_RETURN(const CitedSchema schema, trail_.Note(kSchemaKnown, cited));
    RETURN_IF_ERROR(Apply(kSchemaCredential, CheckSchemaCredential(inquiry_, schema)));
    const bool needs_anchor = !schema.row->digest_algorithm.empty();
    if (needs_anchor) RETURN_IF_ERROR(Apply(kAnchor, CheckAnchor(schema)));
    const OptionalTime issued_at = needs_anchor ? trail_.anchored_at : credential_.issued_at();

    // Until the anchor is known, only an issuer that has no permission at all can be refused.
    Licence licence;
    if (!needs_anchor || issued_at || !HasAnyPermission(schema)) {
      const auto found =
          FindIssuerPermission(inquiry_, credential_.issuer(), schema.address, issued_at);
      ASSIGN_OR_RETURN(licence, trail_.Note(kIssuerPermission, found));
    }
    trail_.permission_id = licence.permission_id;
    const auto issuer = FindIssuer();
    RETURN_IF_ERROR(Apply(kProof, CheckProof(inquiry_, credential_, issuer)));
    RETURN_IF_ERROR(trail_.Note(kClaims, CheckAgainstSchema(inquiry_, credential_, schema)));
    if (issuer.ok()) {
      for (const auto& entry : credential_.statuses())
        trail_.status_lists.push_back(Clip(entry.list_url));
      RETURN_IF_ERROR(trail_.Note(kStatus, CheckStatus(inquiry_, credential_, **issuer)));
    }
    RETURN_IF_ERROR(unavailable_);
    return Grounds{std::move(licence), IssuanceUnder(schema)};
  }

 private:
  // [TR-4] The issuer's own date is never a fallback.
  Check CheckAnchor(const CitedSchema& schema) {
    constexpr ErrorCode kUnproven = ErrorCode::kIssuanceTimeUnproven;
    const auto digests = credential::AnchorDigests(credential_, schema.row->digest_algorithm);
    if (digests.empty()) {
      return Refuse(kUnproven, "schema {} has the unknown digest algorithm {}", schema.address.id,
                    Quote(schema.row->digest_algorithm));
    }
    const Result<OptionalTime> anchored = inquiry_.FindAnchor(schema.address.registry, digests);
    if (!anchored.ok()) return Refuse("its anchor", anchored.error());
    trail_.anchored_at = *anchored;
    if (*anchored) return {};
    if (HasAnyPermission(schema) && CheckProof(inquiry_, credential_, FindIssuer()).ok()) {
      inquiry_.MarkGenuine(digests);
    }
    return Refuse(kUnproven, "its digest {} is not anchored on {}", digests[0],
                  schema.address.registry);
  }

  bool HasAnyPermission(const CitedSchema& schema) {
    return did::IsDid(credential_.issuer()) &&
           !inquiry_.IssuerPermissions(credential_.issuer(), schema.address).empty();
  }

  // The document lives as long as the inquiry and the holder do.
  Ruling<const did::Document*> FindIssuer() {
    const std::string& issuer = credential_.issuer();
    if (holder_ != nullptr && holder_->Is(issuer)) return *holder_->As(issuer);
    const Result<did::Document>& document = ResolveSigner(inquiry_, issuer).document;
    if (!document.ok()) return Refuse("its issuer", document.error());
    return &*document;
  }

  bool IsOwnIssuer() {
    if (holder_ != nullptr) return holder_->Is(credential_.issuer());
    return Holder(inquiry_, ResolveSigner(inquiry_, credential_.issuer()))
        .Is(credential_.subject_id());
  }

  Issuance IssuanceUnder(const CitedSchema& schema) {
    if (IsOwnIssuer()) return Issuance::kByHolder;
    const bool root = schema.in_ecs_ecosystem && credential_.issuer() == schema.ecosystem;
    return root ? Issuance::kByTrustRoot : Issuance::kByAnother;
  }

  Inquiry& inquiry_;
  Holder* const holder_;
  const Credential& credential_;
  Trail& trail_;
  // The first rule that could not be applied.
  Check unavailable_;
};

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
  const Credential& credential = *presented.credential;
  Hearing hearing(inquiry, &holder, credential, trail);
  RETURN_IF_ERROR(hearing.Apply(kPresentationProof, presented.proof));
  RETURN_IF_ERROR(hearing.Apply(kSubject, CheckSubject(holder, credential)));
  RETURN_IF_ERROR(trail.Note(kDates, CheckDates(inquiry, credential)));
  RETURN_IF_ERROR(trail.Note(kPresentationDates, CheckDates(inquiry, presented.presentation)));
  return hearing.Conclude(presented.schema);
}

Ruling<Grounds> JudgeAlone(Inquiry& inquiry, const Credential& credential,
                           const Ruling<CitedSchema>& schema, Trail& trail) {
  Hearing hearing(inquiry, nullptr, credential, trail);
  RETURN_IF_ERROR(trail.Note(Rule::kDates, CheckDates(inquiry, credential)));
  return hearing.Conclude(schema);
}

}  // namespace vtr::trust
