#include "lib/credential/presentation.h"

#include <algorithm>
#include <array>
#include <optional>

#include "lib/credential/jwt.h"
#include "lib/credential/members.h"
#include "lib/credential/proof.h"
#include "lib/credential/skim.h"
#include "lib/credential/stated_credentials.h"
#include "lib/did/did.h"

namespace vtr::credential {

struct Presentation::State {
  json::Value document;  // Without its embedded proofs.
  json::Value proofs;
  std::optional<Signature> jwt_signature;
  OptionalTime not_before;
  std::string holder;
  std::vector<std::string> signers;

  Status Open(json::Value fetched);
  void AddSigner(const std::optional<std::string>& method_id);
};

Status Presentation::State::Open(json::Value fetched) {
  if (!IsWrapped(fetched, kPresentationJwt)) {
    document = std::move(fetched);
    proofs = DetachProof(document);
    return {};
  }
  ASSIGN_OR_RETURN(const std::string_view token, Unwrap(fetched, kPresentationJwt));
  ASSIGN_OR_RETURN(Jwt jwt, ReadJwt(token, kPresentationJwt));
  document = std::move(jwt.document);
  jwt_signature = std::move(jwt.signature);
  not_before = jwt.not_before;
  return {};
}

void Presentation::State::AddSigner(const std::optional<std::string>& method_id) {
  const std::string_view signer = SignerOf(method_id, holder);
  if (did::IsDid(signer) && std::ranges::count(signers, signer) == 0) signers.emplace_back(signer);
}

namespace {

Status CheckShape(const json::Value& presentation, const json::Value& proofs) {
  if (!Includes(presentation["type"], "VerifiablePresentation")) {
    return Fail(Code::kInvalid, "the document is not a VerifiablePresentation");
  }
  if (presentation["verifiableCredential"].elements().size() > kMaxCredentialsPerPresentation) {
    return Fail(Code::kLimitExceeded, "a presentation holds more than {} credentials",
                kMaxCredentialsPerPresentation);
  }
  if (proofs.elements().size() > kMaxProofsPerDocument) {
    return Fail(Code::kLimitExceeded, "a presentation has more than {} proofs",
                kMaxProofsPerDocument);
  }
  return {};
}

Result<std::vector<Signature>> ReadPresentationProofs(const json::Value& presentation,
                                                      std::span<const json::Value> proofs,
                                                      jsonld::ContextLoader& loader) {
  RETURN_IF_ERROR(CheckProofSuites(proofs));
  SecuredDocument secured(presentation, proofs, loader);
  std::optional<Status> coverage;
  std::vector<Signature> signatures;
  for (const json::Value& proof : proofs) {
    if (!SuiteOf(proof)) continue;
    ASSIGN_OR_RETURN(Signature signature, secured.ReadProof(proof));
    if (HasRdfSuite(proof) && !signature.flaw) {
      ASSIGN_OR_RETURN(const Statements* statements, secured.GetStatements());
      if (!coverage) coverage = CheckCredentialsAreStated(presentation, *statements, loader);
      if (!coverage->ok()) signature.flaw = coverage->error();
    }
    signatures.push_back(std::move(signature));
  }
  return signatures;
}

}  // namespace

const std::string& Presentation::holder() const { return state_->holder; }
const std::vector<std::string>& Presentation::signers() const { return state_->signers; }
OptionalTime Presentation::valid_from() const { return state_->not_before; }

OptionalTime Presentation::valid_until() const {
  if (state_->jwt_signature) return state_->jwt_signature->expires;
  OptionalTime end;
  for (const json::Value& proof : state_->proofs.elements()) {
    const OptionalTime expires = ParseDate(proof["expires"].string());
    if (!expires) return std::nullopt;
    end = Latest(end, expires);
  }
  return end;
}

std::span<const json::Value> Presentation::credentials() const {
  return state_->document["verifiableCredential"].elements();
}

bool Presentation::PosesAsCredential() const { return LooksLikeCredential(state_->document); }

Result<Presentation> ParsePresentation(std::string_view bytes) {
  ASSIGN_OR_RETURN(json::Value fetched, ParseJsonOrJwt(bytes));
  auto state = std::make_shared<Presentation::State>();
  RETURN_IF_ERROR(state->Open(std::move(fetched)));
  RETURN_IF_ERROR(CheckShape(state->document, state->proofs));

  state->holder = TextOf(state->document["holder"]);
  if (state->jwt_signature) state->AddSigner(state->jwt_signature->method_id);
  for (const json::Value& proof : state->proofs.elements()) {
    state->AddSigner(TextOf(proof["verificationMethod"]));
  }
  return Presentation(std::move(state));
}

Status VerifyPresentation(const Presentation& presentation, const did::Document& holder,
                          jsonld::ContextLoader& loader) {
  constexpr std::array kPurposes = {did::Purpose::kAssertion, did::Purpose::kAuthentication,
                                    did::Purpose::kCapabilityInvocation,
                                    did::Purpose::kCapabilityDelegation};
  const Presentation::State& state = *presentation.state_;
  if (state.jwt_signature) {
    return CheckSignatures({&*state.jwt_signature, 1}, holder, std::span(kPurposes).first(2));
  }
  ASSIGN_OR_RETURN(const std::vector<Signature> signatures,
                   ReadPresentationProofs(state.document, state.proofs.elements(), loader));
  return CheckSignatures(signatures, holder, kPurposes);
}

}  // namespace vtr::credential
