#include "services/gateway/core/offer.h"

#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/enums.h"
#include "services/gateway/rpc/nodes.h"
#include "services/gateway/rpc/values.h"

namespace vtr::gateway::rpc {
namespace {

Result<trust::Offer> ReadOffer(const v1::VerifyCredentialRequest& request) {
  if (request.credential().empty()) return Fail(Code::kInvalid, "credential is required");
  trust::Offer offer{.credential = CredentialIn(request.credential())};
  RETURN_IF_ERROR(SetSubject(offer, request.subject_did()));
  for (const auto& [url, bytes] : request.documents()) {
    RETURN_IF_ERROR(SupplyDocument(offer, url, bytes));
  }
  for (const auto& [digest, created] : request.anchors()) {
    ASSIGN_OR_RETURN(offer.anchors[digest], ReadTime("anchors", created));
  }
  return offer;
}

}  // namespace

Status Answer(Reader& reader, const v1::VerifyCredentialRequest& request,
              v1::VerifyCredentialResponse* out) {
  ASSIGN_OR_RETURN(const trust::Offer offer, ReadOffer(request));
  ASSIGN_OR_RETURN(const OfferVerdict verdict, VerifyOffer(reader, offer));
  out->set_status(Encode(verdict.status()));
  if (const std::optional<trust::Failure>& failure = verdict.credential.failure) {
    out->set_error_code(Encode(failure->code));
    out->set_error(Text(failure->message));
  } else {
    reader.Gather([&] {
      out->clear_credential();
      Write(reader, PresentedCredential{&verdict.credential, &verdict.subject},
            out->mutable_credential());
    });
    out->mutable_credential()->set_issuance_time_source(Encode(TimeSourceOf(verdict)));
  }
  AddTexts(verdict.missing_urls, out->mutable_missing_documents());
  for (const trust::AwaitedAnchor& anchor : verdict.missing_anchors) {
    auto* missing = out->add_missing_anchors();
    missing->set_registry(Text(anchor.registry));
    AddTexts(anchor.digests, missing->mutable_digests());
  }
  AddTexts(verdict.warnings, out->mutable_warnings());
  out->set_stale(verdict.stale);
  Write(reader.snapshot().time, out->mutable_evaluated_at());
  return {};
}

}  // namespace vtr::gateway::rpc
