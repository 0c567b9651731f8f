#include "lib/trust/advice.h"

#include <array>

#include "lib/base/text.h"
#include "lib/credential/presentation.h"
#include "lib/did/did.h"
#include "lib/trust/link.h"

namespace vtr::trust::advice {
namespace {

struct Wording {
  const char* name;
  const char* reference;
  const char* title;
};

constexpr std::array<Wording, std::size(kRules)> kWordings = {{
    {"format", "VT-CRED-W3C", "Its format and proof suite are known"},
    {"presentation-proof", "VT-CRED-W3C-LINKED-VP", "The holder signed the presentation"},
    {"subject", "VT-CRED-W3C-LINKED-VP", "Its subject is the holder"},
    {"dates", "VT-CRED-W3C", "It is within its dates"},
    {"presentation-dates", "VT-CRED-W3C-LINKED-VP", "The presentation is within its dates"},
    {"schema-known", "TR-3", "Its schema is in a known registry"},
    {"schema-credential", "TR-3", "The ecosystem vouches for the schema"},
    {"issuer-permission", "TR-5", "The issuer had permission when it issued it"},
    {"proof", "TR-2", "The issuer signed it"},
    {"claims", "VT-CRED-W3C", "It fits its schema"},
    {"status", "VT-CRED-W3C", "It is not revoked"},
    {"anchor", "TR-4", "Its digest is anchored in the registry"},
}};

std::string OrElse(const std::string& name, const char* otherwise) {
  return name.empty() ? otherwise : name;
}

std::string Reissue(const JudgedCredential& credential, std::string_view how) {
  return fmt::format("Have {} issue it again {}, and publish that at {}.",
                     OrElse(credential.issuer, "an authorized issuer"), how,
                     credential.presentation_url);
}

std::string SignAgain(const JudgedCredential& credential, std::string_view how) {
  return fmt::format("Sign the presentation again {}, and publish it at {}.", how,
                     credential.presentation_url);
}

std::string ForUnavailable(std::optional<Rule> rule, const JudgedCredential& credential) {
  if (rule == Rule::kAnchor) {
    return fmt::format("Wait for the Indexer of {} to answer, or present fewer credentials.",
                       credential.schema.registry);
  }
  std::string whose = "whoever serves the document named here";
  if (rule == Rule::kProof || rule == Rule::kStatus) whose = credential.issuer;
  if (rule == Rule::kSchemaCredential) whose = credential.ecosystem;
  return fmt::format(
      "Ask {} to serve a sound and current {} over public HTTPS, and then request a refresh.",
      whose,
      rule == Rule::kStatus  ? "status list"
      : rule == Rule::kProof ? "DID document"
                             : "copy of it");
}

std::string ForUnknownRegistry(const JudgedCredential& credential, const Rules& rules) {
  std::vector<std::string> ids;
  for (const Rules::Registry& registry : rules.registries) ids.push_back(registry.id);
  return Reissue(credential,
                 fmt::format("with a credentialSchema that is the VTJSC of a schema on {}",
                             Join(ids, " or "))) +
         " If it is of another network, ask a resolver that follows that one.";
}

}  // namespace

Explanation Describe(Rule rule, const JudgedCredential& credential) {
  const Wording& wording = kWordings.at(static_cast<size_t>(rule));
  Explanation check{.rule = wording.name, .reference = wording.reference, .title = wording.title};
  Explanation::Evidence& evidence = check.evidence;
  if (rule == Rule::kSchemaKnown || rule == Rule::kSchemaCredential) {
    evidence = {.did = credential.ecosystem, .url = credential.vtjsc_id};
  } else if (rule == Rule::kIssuerPermission) {
    evidence = {.did = credential.issuer,
                .registry = credential.schema.registry,
                .permission_id = credential.trail.permission_id};
  } else if (rule == Rule::kAnchor) {
    evidence.digest_sri = credential.digest_sri;
    if (const OptionalTime time = credential.trail.anchored_at) {
      check.detail = "it counts as issued at " + vtr::FormatTime(*time);
    }
  } else if (rule == Rule::kProof) {
    evidence = {.did = credential.issuer, .digest_sri = credential.digest_sri};
    if (!credential.unsigned_claims.empty()) {
      check.detail = "the proof does not cover " + Quote(Join(credential.unsigned_claims, ", "));
    }
  } else if (rule == Rule::kStatus && !credential.trail.status_lists.empty()) {
    evidence.url = credential.trail.status_lists[0];
  } else if (rule == Rule::kPresentationProof) {
    evidence.url = credential.presentation_url;
  }
  return check;
}

std::string KindOf(const JudgedCredential& credential) {
  constexpr std::array<const char*, 6> kKinds = {"",         "Service ",    "Organization ",
                                                 "Persona ", "User Agent ", "Badge "};
  if (credential.ecs_type == EcsType::kNone && credential.schema.id != 0) {
    return fmt::format("credential of schema {}", credential.schema.id);
  }
  return fmt::format("{}credential", kKinds.at(static_cast<size_t>(credential.ecs_type)));
}

std::string ForCredential(std::optional<Rule> rule, ErrorCode code,
                          const JudgedCredential& credential, const std::string& holder,
                          const Rules& rules) {
  const bool of_presentation = rule == Rule::kPresentationProof || rule == Rule::kPresentationDates;
  switch (code) {
    case ErrorCode::kUnsupportedFormat:
      return fmt::format(
          "Publish a well-formed W3C presentation of at most {} credentials at {}. Each needs an "
          "Ed25519Signature2018 or 2020 proof, an eddsa or ecdsa Data Integrity proof, or a JWT.",
          credential::kMaxCredentialsPerPresentation, credential.presentation_url);
    case ErrorCode::kSignatureInvalid:
      if (of_presentation) return SignAgain(credential, "after the last change to it");
      return Reissue(credential, "with a proof that covers all of it") +
             " Change nothing in it after it is signed.";
    case ErrorCode::kKeyNotAuthorized:
      if (!of_presentation) return Reissue(credential, "with one of its assertionMethod keys");
      return SignAgain(credential, "with a key of " + holder) +
             " Its DID document must list that key for the proof's purpose.";
    case ErrorCode::kSubjectMismatch:
      return Reissue(credential, "with the credentialSubject.id " + holder);
    case ErrorCode::kExpired:
      return of_presentation ? SignAgain(credential, "with a later expiry")
                             : Reissue(credential, "with a later expiry");
    case ErrorCode::kNotYetValid:
      return "Wait until then. If the date is wrong, check the signer's clock. " +
             (of_presentation ? SignAgain(credential, "with today's date")
                              : Reissue(credential, "with today's date"));
    case ErrorCode::kRegistryUnknown:
      return ForUnknownRegistry(credential, rules);
    case ErrorCode::kSchemaCredentialInvalid:
      return fmt::format(
          "Only {} can vouch for this schema. Ask it to mend the VTJSC at {}, or have the "
          "credential issued again under the VTJSC that it does publish.",
          OrElse(credential.ecosystem, "the schema's ecosystem"), credential.vtjsc_id);
    case ErrorCode::kIssuanceTimeUnproven:
      return fmt::format(
          "Have {} anchor its digest on {}, and present it exactly as it was issued. The anchor is "
          "noticed without a refresh.",
          OrElse(credential.issuer, "its issuer"), credential.schema.registry);
    case ErrorCode::kIssuerNotAuthorized:
      if (rule && !credential.effective_issuance())
        return Reissue(credential, "with an issuanceDate or validFrom");
      return fmt::format(
          "Get the credential from an issuer that has an active ISSUER permission for schema {} of "
          "{}. Or let {} obtain one first, and then issue it again: a permission does not reach "
          "back.",
          credential.schema.id, credential.schema.registry,
          OrElse(credential.issuer, "its issuer"));
    case ErrorCode::kSchemaMismatch:
      return Reissue(credential, fmt::format("with claims that fit schema {} of {}",
                                             credential.schema.id, credential.schema.registry)) +
             " If the schema itself is at fault, only its ecosystem can publish a new one.";
    case ErrorCode::kRevoked:
      return fmt::format("Ask {} why, and for a new credential. Publish that at {}.",
                         credential.issuer, credential.presentation_url);
    case ErrorCode::kIssuerNotVerifiable:
      return fmt::format(
          "Ask {} to become a Verifiable Service, or get the credential from an issuer that is "
          "one.",
          credential.issuer);
    case ErrorCode::kUnavailable:
      break;
  }
  return ForUnavailable(rule, credential);
}

std::string ForDid(Unresolved cause, const std::string& did) {
  const auto found = did::DocumentUrl(did);
  const std::string url = found.ok() ? *found : "the DID's address";
  switch (cause) {
    case Unresolved::kUnfetched:
      return ForUrl(url);
    case Unresolved::kUnsupported:
      return "Use a did:web or a did:webvh 1.0.";
    case Unresolved::kDeactivated:
      return "A deactivated DID cannot come back. Create a new one, and get its credentials anew.";
    case Unresolved::kBadProof:
      return fmt::format(
          "Restore the log at {} as it was signed. To change the document, append an entry that an "
          "update key signs and any witnesses approve.",
          url);
    case Unresolved::kDatedAhead:
      return "Check the clock that dated the log. It resolves by itself once that time has come.";
    case Unresolved::kMalformed:
      break;
  }
  if (did::MethodOf(did) == did::Method::kWebvh) {
    return ForDid(Unresolved::kBadProof, did) +
           " If it was written with this fault, only a new DID helps.";
  }
  return fmt::format("Serve a well-formed DID document whose id is {} at {}.", did, url);
}

std::string ForUrl(const std::string& url) {
  return fmt::format(
      "Make {} answer 200 with at most {} MiB, from a public address, over HTTPS with a trusted "
      "certificate. Then request a refresh.",
      url, SizeLimit(url) >> 20);
}

std::string ForMissing(std::string_view kind, const std::string& holder, const Rules& rules) {
  std::vector<std::string> dids;
  for (const Rules::Ecosystem& ecosystem : rules.ecs_ecosystems) dids.push_back(ecosystem.did);
  return fmt::format(
      "Get {} for {} under the schemas of {}. Publish it in a presentation, and link that from the "
      "DID document as a LinkedVerifiablePresentation service.",
      kind, holder, Join(dids, " or "));
}

}  // namespace vtr::trust::advice
