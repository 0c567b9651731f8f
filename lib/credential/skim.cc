#include "lib/credential/skim.h"

#include <algorithm>
#include <utility>

#include "lib/base/containers.h"
#include "lib/credential/jwt.h"
#include "lib/credential/members.h"
#include "lib/credential/presentation.h"
#include "lib/credential/suite.h"
#include "lib/jsonld/context_loader.h"

namespace vtr::credential {
namespace {

constexpr size_t kMaxMentionedContexts = 32;
constexpr size_t kMaxMentionedUrls = 2 * kMaxCredentialsPerPresentation;
constexpr size_t kMaxMentionLength = 2048;

// The payload of a token or an envelope, out of its `vc` or `vp` claim if it has one.
json::Value PeekInside(const json::Value& wrapped, const JwtKind& kind) {
  const Result<std::string_view> token = Unwrap(wrapped, kind);
  if (!token.ok()) return nullptr;
  json::Value payload = PeekAtPayload(*token);
  json::Value document = payload[kind.claim].is_object() ? payload[kind.claim] : payload;
  if (document["id"].is_null()) document.Set("id", payload["jti"]);
  if (document[kind.signer].is_null()) document.Set(kind.signer, payload["iss"]);
  return document;
}

// The end of a term, a compact IRI or an IRI.
std::string_view LocalName(std::string_view key) { return key.substr(key.find_last_of("#/:") + 1); }

void Mention(std::string url, std::vector<std::string>& urls, size_t limit = kMaxMentionedUrls) {
  if (urls.size() < limit && url.size() <= kMaxMentionLength &&
      url.find("://") != std::string::npos && std::ranges::count(urls, url) == 0) {
    urls.push_back(std::move(url));
  }
}

// Looks at every member at any depth, and through inline aliases, because a credential may be
// respelled and its schema and status still count.
class Skimmer {
 public:
  // Contexts matter only inside a document whose statements are signed.
  void Visit(const json::Value& value, bool needs_contexts) {
    for (const json::Value& element : value.array()) Visit(element, needs_contexts);
    if (!value.is_object()) return;

    needs_contexts = needs_contexts || std::ranges::any_of(value["proof"].elements(), HasRdfSuite);
    if (needs_contexts) VisitContext(value["@context"]);
    const bool is_schema_credential = Includes(value["type"], "JsonSchemaCredential") &&
                                      Includes(value["type"], "VerifiableCredential");
    if (is_schema_credential) Mention(TextOf(value), mentions_.schema_credentials);

    for (const auto& [key, member] : value.object()) {
      if (key == "@context") continue;
      if (!is_schema_credential || key != "credentialSchema") NoteMember(key, member);
      Visit(member, needs_contexts);
    }
  }

  Mentions Finish() && { return std::move(mentions_); }

 private:
  void NoteMember(const std::string& key, const json::Value& values) {
    const auto alias = aliases_.find(key);
    const std::string name = alias == aliases_.end() ? std::string(LocalName(key)) : alias->second;
    for (const json::Value& value : values.elements()) {
      if (name == "credentialSchema") Mention(TextOf(value), mentions_.schema_credentials);
      if (name == "statusListCredential") Mention(TextOf(value), mentions_.status_lists);
      if (key == "verifiableCredential") VisitToken(value);
    }
  }

  // A token inside a credential's token is not followed, which bounds the depth and the work.
  void VisitToken(const json::Value& value) {
    if (is_in_token_ || !IsWrapped(value, kCredentialJwt)) return;
    is_in_token_ = true;
    Visit(PeekInside(value, kCredentialJwt), false);
    is_in_token_ = false;
  }

  void VisitContext(const json::Value& contexts) {
    for (const json::Value& context : contexts.elements()) {
      if (context.is_string() && jsonld::BuiltInContext(context.string()) == nullptr) {
        Mention(context.string(), mentions_.contexts, kMaxMentionedContexts);
      }
      for (const auto& [term, definition] : context.object()) {
        VisitContext(term == "@import" ? definition : definition["@context"]);
        const std::string iri = TextOf(definition);
        const std::string_view name = LocalName(iri);
        if (name == "credentialSchema" || name == "statusListCredential") aliases_[term] = name;
      }
    }
  }

  Mentions mentions_;
  StringMap<std::string> aliases_;
  bool is_in_token_ = false;
};

}  // namespace

Mentions Skim(std::string_view bytes) {
  const Result<json::Value> document = ParseJsonOrJwt(bytes);
  if (!document.ok()) return {};
  Skimmer skimmer;
  if (IsWrapped(*document, kCredentialJwt)) {
    skimmer.Visit(PeekInside(*document, kCredentialJwt), false);
  } else if (IsWrapped(*document, kPresentationJwt)) {
    skimmer.Visit(PeekInside(*document, kPresentationJwt), false);
  } else {
    const bool may_be_context = document->Find("proof") == nullptr;
    skimmer.Visit(*document, may_be_context);
  }
  return std::move(skimmer).Finish();
}

Label Glance(const json::Value& embedded) {
  const bool is_wrapped = IsWrapped(embedded, kCredentialJwt);
  const json::Value inside = is_wrapped ? PeekInside(embedded, kCredentialJwt) : json::Value();
  const json::Value& credential = is_wrapped ? inside : embedded;
  const auto first_id = [&](std::string_view member) {
    const auto values = credential[member].elements();
    return values.empty() ? "" : TextOf(values.front());
  };
  return {
      .id = credential["id"].string(),
      .issuer = TextOf(credential["issuer"]),
      .schema_id = first_id("credentialSchema"),
      .is_schema_credential = Includes(credential["type"], "JsonSchemaCredential"),
      .subject_id = first_id("credentialSubject"),
  };
}

Label GlanceAtDocument(std::string_view bytes) {
  const Result<json::Value> document = ParseJsonOrJwt(bytes);
  return document.ok() ? Glance(*document) : Label();
}

bool LooksLikeCredential(const json::Value& document) {
  return Includes(document["type"], "VerifiableCredential") || !document["issuer"].is_null() ||
         !document["credentialSubject"].is_null() || !document["vc"].is_null();
}

}  // namespace vtr::credential
