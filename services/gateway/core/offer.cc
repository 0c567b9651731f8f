#include "services/gateway/core/offer.h"

#include <array>
#include <mutex>

#include "lib/base/text.h"
#include "lib/credential/jwt.h"
#include "lib/store/evidence.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {

json::Value CredentialIn(const std::string& text) {
  Result<json::Value> parsed = credential::ParseJsonOrJwt(text);
  return parsed.ok() ? *std::move(parsed) : text;
}

Status SupplyDocument(trust::Offer& offer, const std::string& url, std::string bytes) {
  if (!trust::MayBeSupplied(url)) {
    return Fail(Code::kInvalid,
                "documents takes HTTPS URLs other than those of a DID's own files, unlike {}",
                Quote(url));
  }
  offer.documents[url] = std::move(bytes);
  return {};
}

Status SetSubject(trust::Offer& offer, const std::string& subject) {
  if (!subject.empty()) RETURN_IF_ERROR(RequireDid("subjectDid", subject));
  offer.subject = subject;
  return {};
}

Result<OfferVerdict> VerifyOffer(Reader& reader, const trust::Offer& offer) {
  static std::mutex large_documents;
  const Snapshot& snapshot = reader.snapshot();
  RETURN_IF_ERROR(reader.patience().Check());
  ASSIGN_OR_RETURN(store::Database* const database, reader.database());
  store::StoredEvidence evidence(*database, snapshot.revision, large_documents);
  bool stale = false;
  const auto is_verifiable = [&](const std::string& did) {
    const Result<TrustSummary> issuer = Summarize(reader, did);
    stale = issuer.ok() && issuer->stale;
    return issuer.ok() && issuer->verdict->IsVerifiableService();
  };
  trust::JudgedOffer judged =
      trust::JudgeOffer(offer, evidence, snapshot.view->head.rules, snapshot.time, is_verifiable);
  RETURN_IF_ERROR(evidence.status());
  return OfferVerdict{std::move(judged), stale};
}

std::string_view Name(TimeSource source) {
  constexpr std::array<std::string_view, 3> kNames = {"ASSERTED", "ANCHORED", "SUPPLIED"};
  return kNames.at(static_cast<size_t>(source));
}

TimeSource TimeSourceOf(const trust::JudgedCredential& credential) {
  return credential.trail.anchored_at ? TimeSource::kAnchored : TimeSource::kAsserted;
}

TimeSource TimeSourceOf(const trust::JudgedOffer& judged) {
  return judged.is_anchor_supplied ? TimeSource::kSupplied : TimeSourceOf(judged.credential);
}

}  // namespace vtr::gateway
