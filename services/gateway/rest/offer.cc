#include "services/gateway/core/offer.h"

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/credentials.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

Status ReadSupplied(const json::Value& body, trust::Offer& offer) {
  for (const char* name : {"documents", "anchors"}) {
    if (!body[name].is_null() && !body[name].is_object()) {
      return Fail(Code::kInvalid, "{} must be an object", name);
    }
  }
  for (const auto& [url, document] : body["documents"].object()) {
    RETURN_IF_ERROR(SupplyDocument(
        offer, url, document.is_string() ? document.string() : json::Write(document)));
  }
  for (const auto& [digest, created] : body["anchors"].object()) {
    const OptionalTime time = ParseTime(created.string());
    if (!time) {
      return Fail(Code::kInvalid, "the anchor {} must be a time such as 2026-01-31T12:00:00Z",
                  Quote(digest));
    }
    offer.anchors[digest] = *time;
  }
  return {};
}

Result<trust::Offer> OfferIn(const http::Request& request) {
  // The credential may be as deep as one that is fetched.
  const auto body = json::Parse(request.body, {.depth = json::ParseLimits().depth + 2});
  if (!body.ok()) {
    return Fail(Code::kInvalid, R"(the body must be {{"credential": …}}: {})",
                body.error().message);
  }
  trust::Offer offer{.credential = (*body)["credential"]};
  if (!offer.credential.is_object() && offer.credential.string().empty()) {
    return Fail(Code::kInvalid, "credential is required: an object, or a JWT as a string");
  }
  if (offer.credential.is_string()) offer.credential = CredentialIn(offer.credential.string());
  const json::Value& subject = (*body)["subjectDid"];
  if (!subject.is_null() && subject.string().empty())
    return Fail(Code::kInvalid, "subjectDid must be a DID");
  RETURN_IF_ERROR(SetSubject(offer, subject.string()));
  RETURN_IF_ERROR(ReadSupplied(*body, offer));
  return offer;
}

json::Object MissingJson(const OfferVerdict& verdict) {
  json::Array anchors;
  for (const trust::AwaitedAnchor& anchor : verdict.missing_anchors) {
    anchors.emplace_back(
        json::Object{{"registry", anchor.registry}, {"digests", Strings(anchor.digests)}});
  }
  return {{"documents", Strings(verdict.missing_urls)}, {"anchors", std::move(anchors)}};
}

Result<json::Object> AnswerOffer(Reader& reader, const trust::Offer& offer) {
  ASSIGN_OR_RETURN(const OfferVerdict verdict, VerifyOffer(reader, offer));
  json::Object body = {{"status", Name(verdict.status())}};
  if (const std::optional<trust::Failure>& failure = verdict.credential.failure) {
    body.Append("errorCode", Name(failure->code));
    body.Append("error", failure->message);
  } else {
    body.Append("credential",
                reader.Gather([&] { return CredentialJson(reader, verdict.credential, nullptr); }))
        .Set("issuanceTimeSource", Name(TimeSourceOf(verdict)));
    SetIfAny(body, "subjectDid", verdict.subject);
  }
  if (verdict.status() == trust::Validity::kIndeterminate)
    body.Append("missing", MissingJson(verdict));
  body.Append("warnings", Strings(verdict.warnings));
  if (verdict.stale) body.Append("stale", true);
  body.Append("evaluatedAt", vtr::FormatTime(reader.snapshot().time));
  body.Append("evaluatedAtBlock", reader.snapshot().height);
  return body;
}

}  // namespace

void VerifyCredential(Core& core, const http::Request& request, http::Responder respond) {
  const auto min_height = MinHeightOf(request);
  if (!min_height.ok()) return respond(Refusal(min_height.error()));
  Result<trust::Offer> offer = OfferIn(request);
  if (!offer.ok()) return respond(Refusal(offer.error()));
  const auto read = [offer = std::make_shared<const trust::Offer>(*std::move(offer)),
                     respond](Reader& reader) {
    const Result<json::Object> body = reader.Finish(AnswerOffer(reader, *offer));
    if (!body.ok()) return respond(Refusal(body.error()));
    http::Response response = JsonResponse(*body);
    response.headers.push_back({"Cache-Control", "no-store"});
    respond(AtBlock(std::move(response), reader.snapshot()));
  };
  core.Read({.min_height = *min_height}, read,
            [respond](const Error& error) { respond(Refusal(error)); });
}

}  // namespace vtr::gateway::rest
