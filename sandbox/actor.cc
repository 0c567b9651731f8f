#include "sandbox/actor.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/definition.h"
#include "lib/credential/jwt.h"
#include "lib/crypto/digest.h"
#include "lib/crypto/multikey.h"
#include "lib/did/webvh_writer.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "sandbox/ecosystem.h"
#include "sandbox/schemas.h"

namespace vtr::sandbox {
namespace {

constexpr absl::Duration kDay = absl::Hours(24);
constexpr absl::Duration kUsualAge = absl::Hours(30 * 24);

std::string MethodId(const std::string& did, const crypto::PrivateKey& key) {
  return did + "#" + crypto::EncodeMultikey(key.public_key());
}

json::Object StatusEntryOf(const StatusSlot& slot) {
  return {{"id", fmt::format("{}#{}", slot.list_url, slot.index)},
          {"type", "BitstringStatusListEntry"},
          {"statusPurpose", slot.purpose},
          {"statusListIndex", std::to_string(slot.index)},
          {"statusListCredential", slot.list_url}};
}

// The context of data model 1.1 protects terms that 2.0 redefines, so it cannot enclose that.
bool NeedsV2Presentation(const json::Value& credential) {
  const auto contexts = credential["@context"].elements();
  return !contexts.empty() && contexts.front() == ContextOf(DataModel::kV2).array().front();
}

Suite SuiteToCarry(std::span<const json::Value> credentials, Suite preferred) {
  if (std::ranges::any_of(credentials, &json::Value::is_string)) return Suite::kJwt;
  const bool fits = UsualModel(preferred) == DataModel::kV2 ||
                    std::ranges::none_of(credentials, NeedsV2Presentation);
  return fits ? preferred : Suite::kEddsaRdfc;
}

}  // namespace

bool IsDnsLabel(std::string_view name) {
  const auto fits = [](char c) { return IsDigit(c) || (c >= 'a' && c <= 'z') || c == '-'; };
  return !name.empty() && name.size() <= 63 && std::ranges::all_of(name, fits);
}

std::string AddressOf(std::string_view name) {
  return "verana1" + HexEncode(crypto::Sha256(name).substr(0, 19));
}

Actor::Actor(Web& web, std::string name, const ActorOptions& options, absl::Time now)
    : web_(web), name_(std::move(name)), host_(web.HostOf(name_)), options_(options), now_(now) {
  if (!IsDnsLabel(name_)) throw std::invalid_argument(Quote(name_) + " is not a DNS label");
  account_ = AddressOf(name_);
  AddKey(UsualCurve(options.suite));
  if (options.method == did::Method::kWeb) {
    did_ = web_did();
  } else if (options.method == did::Method::kWebvh) {
    did_ = "did:webvh:{SCID}:" + PercentEncode(host_);
  } else {
    throw std::invalid_argument("an actor is a did:web or a did:webvh");
  }
  Publish();
}

Actor::~Actor() = default;

std::string Actor::web_did() const { return "did:web:" + PercentEncode(host_); }

std::string Actor::Url(std::string_view path) const {
  return fmt::format("https://{}/{}", host_, path);
}

std::string Actor::document_url() const {
  return Url(log_ ? ".well-known/did.jsonl" : ".well-known/did.json");
}

std::string Actor::PresentationUrl(std::string_view name) const {
  return Url(fmt::format("presentations/{}.json", name));
}

void Actor::AddKey(crypto::Curve curve) {
  const std::string seed = fmt::format("{} key {}", name_, generation_);
  keys_.push_back({crypto::PrivateKey::FromSeed(curve, seed), generation_});
}

Seal Actor::SealFor(Suite suite, std::optional<crypto::Curve> curve) {
  const crypto::Curve wanted = curve.value_or(UsualCurve(suite));
  for (const auto& [key, generation] : keys_) {
    if (generation == generation_ && key.public_key().curve == wanted) {
      return {.suite = suite, .key = key, .method_id = MethodId(did_, key)};
    }
  }
  AddKey(wanted);
  Publish();
  return SealFor(suite, wanted);
}

template <typename Options>
json::Value Actor::Sign(json::Value document, Suite suite, const Options& options,
                        absl::Time created, std::string purpose) {
  if (options.edit) options.edit(document);
  Seal seal = (options.signer ? options.signer : this)->SealFor(suite, options.curve);
  if (options.impersonate) seal.method_id = SealFor(suite, options.curve).method_id;
  seal.created = created;
  seal.purpose = std::move(purpose);
  return Secure(std::move(document), seal, web_, options.tamper);
}

json::Value Actor::Attest(const json::Object& members, const CredentialOptions& options) {
  const Suite suite = options.suite.value_or(options.status ? Suite::kEddsaRdfc : options_.suite);
  const DataModel model = options.model.value_or(UsualModel(suite));
  const bool is_v2 = model == DataModel::kV2;
  const absl::Time issued = options.issued.value_or(now_ - kUsualAge);
  const absl::Time expires = options.expires.value_or(std::max(now_, issued) + 730 * kDay);
  json::Object credential = With({{"@context", ContextOf(model)}}, members);
  credential.Set("issuer", did_);
  credential.Set(is_v2 ? "validFrom" : "issuanceDate", vtr::FormatTime(issued));
  credential.Set(is_v2 ? "validUntil" : "expirationDate", vtr::FormatTime(expires));
  if (options.status) credential.Set("credentialStatus", StatusEntryOf(*options.status));
  return Embeddable(Sign(std::move(credential), suite, options, issued, "assertionMethod"), suite);
}

json::Value Actor::IssueTo(const Schema& schema, const std::string& subject,
                           const CredentialOptions& options) {
  json::Value credential =
      Attest({{"id", fmt::format("{}#credential-{}", did_, ++issued_)},
              {"type", json::Array{"VerifiableCredential", "VerifiableTrustCredential"}},
              {"credentialSubject", With({{"id", subject}}, options.claims)},
              {"credentialSchema",
               json::Object{{"id", schema.vtjsc_id}, {"type", "JsonSchemaCredential"}}}},
             options);
  if (options.anchor && schema.ecosystem.ledger != nullptr && schema.ecosystem.ledger->is_v4()) {
    Anchor(schema, credential,
           options.anchored.value_or(options.issued.value_or(now_ - kUsualAge)));
  }
  return credential;
}

void Actor::Anchor(const Schema& schema, const json::Value& credential, absl::Time time,
                   AnchorForm form) const {
  Ledger& ledger = *schema.ecosystem.ledger;
  json::Value body = credential;
  if (credential.is_string() || credential.Find("issuer") == nullptr) {
    const auto jwt = credential::ReadJwt(PageOf(credential), credential::kCredentialJwt);
    if (jwt.ok()) body = jwt->document;
  }
  if (form == AnchorForm::kSriWithoutProof) body.mutable_object().Erase("proof");
  const bool is_sha512 =
      ledger.Find<ledger::CredentialSchema>(schema.id).value().digest_algorithm == "sha512";
  const std::string sri =
      crypto::Sri(is_sha512 ? crypto::HashAlgorithm::kSha512 : crypto::HashAlgorithm::kSha384,
                  json::Canonicalize(body));
  ledger.Put(Digest{form == AnchorForm::kWhole ? sri.substr(sri.find('-') + 1) : sri, time});
}

std::string Actor::Define(const Schema& schema, const CredentialOptions& options) {
  const std::string tag = fmt::format("definition-{}", definitions_.size() + 1);
  const json::Object content =
      With({{"issuerId", did_},
            {"schemaId", schema.uri},
            {"type", "CL"},
            {"tag", tag},
            {"value", json::Object{{"primary", json::Object{{"n", "1"}}}}}},
           options.claims);
  std::string id = credential::ResourceIdOf(did_, content);
  const json::Object resource = {
      {"@context", json::Array{"https://identity.foundation/did-attested-resources/context/v0.1",
                               "https://w3id.org/security/data-integrity/v2"}},
      {"type", json::Array{"AttestedResource"}},
      {"id", id},
      {"content", content},
      {"metadata", json::Object{{"resourceId", id.substr(id.rfind('/') + 1)},
                                {"resourceType", "anonCredsCredDef"},
                                {"resourceName", tag},
                                {"relatedJsonSchemaCredentialId", schema.vtjsc_id}}}};
  definitions_.push_back(Sign(resource, Suite::kEddsaJcs, options, now_, "assertionMethod"));
  web_.Put(Url("resources"), json::Write(definitions_));
  Publish();
  return id;
}

std::string Actor::Present(const std::string& name, const json::Value& credentials,
                           const PresentationOptions& options) {
  const std::span<const json::Value> held = credentials.elements();
  const Suite suite = options.suite.value_or(SuiteToCarry(held, options_.suite));
  const bool needs_v2 = std::ranges::any_of(held, NeedsV2Presentation);
  std::string url = PresentationUrl(name);
  json::Object presentation = {
      {"@context",
       ContextOf(options.model.value_or(needs_v2 ? DataModel::kV2 : UsualModel(suite)))},
      {"id", url},
      {"type", json::Array{"VerifiablePresentation"}},
      {"holder", did_}};
  presentation.Append("verifiableCredential", json::Array(held.begin(), held.end()));
  const json::Value secured = Sign(std::move(presentation), suite, options, now_, options.purpose);
  web_.Put(url, PageOf(secured), secured.is_string() ? "application/vp+jwt" : "application/json");
  linked_[name] = {
      .fragment = options.fragment.empty() ? "vpr-schemas-" + name + "-c-vp" : options.fragment,
      .url = url,
      .first_credential = held.empty() ? "" : json::Write(held.front())};
  Publish();
  return url;
}

json::Value Actor::Presented(const std::string& name) const {
  return *json::Parse(linked_.at(name).first_credential);
}

void Actor::Link(const std::string& name, std::string url) {
  linked_[name] = {.fragment = "vpr-schemas-" + name + "-c-vp", .url = std::move(url)};
  Publish();
}

void Actor::Withdraw(const std::string& name) {
  if (linked_.erase(name) == 0) {
    throw std::invalid_argument(fmt::format("{} presents no {}", name_, Quote(name)));
  }
  Publish();
  web_.Remove(PresentationUrl(name));
}

json::Value Actor::DocumentOf(const std::string& did) const {
  json::Array methods;
  json::Array method_ids;
  for (const OwnKey& own : keys_) {
    method_ids.emplace_back(MethodId(did, own.key));
    methods.emplace_back(
        json::Object{{"id", method_ids.back()},
                     {"type", "Multikey"},
                     {"controller", did},
                     {"publicKeyMultibase", crypto::EncodeMultikey(own.key.public_key())}});
  }
  json::Array services;
  for (const auto& [name, linked] : linked_) {
    services.emplace_back(json::Object{{"id", did + "#" + linked.fragment},
                                       {"type", "LinkedVerifiablePresentation"},
                                       {"serviceEndpoint", linked.url}});
  }
  if (!definitions_.empty()) {
    services.emplace_back(json::Object{
        {"id", did + "#files"}, {"type", "relativeRef"}, {"serviceEndpoint", Url("")}});
  }
  json::Value document = json::Object{
      {"@context",
       json::Array{"https://www.w3.org/ns/did/v1", "https://w3id.org/security/multikey/v1"}},
      {"id", did},
      {"authentication", method_ids},
      {"assertionMethod", method_ids}};
  document.Set("verificationMethod", std::move(methods));
  document.Set("service", std::move(services));
  if (has_alias()) document.Set("alsoKnownAs", json::Array{did == did_ ? web_did() : did_});
  if (edit_document_) edit_document_(document);
  return document;
}

json::Value Actor::Document() const { return DocumentOf(did_); }

// Entries must be in the past, and at least a second apart however fast they are made.
absl::Time Actor::NextVersionTime() { return now_ - 400 * kDay + absl::Seconds(++versions_); }

void Actor::Publish() {
  if (options_.method == did::Method::kWeb)
    return web_.Put(document_url(), json::Write(Document()));
  if (log_) {
    log_->Update(Document(), NextVersionTime());
  } else {
    const auto update_key = crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, name_ + " log");
    log_ = std::make_unique<did::WebvhWriter>(PercentEncode(host_), update_key, NextVersionTime(),
                                              Document());
    did_ = log_->did();
  }
  web_.Put(document_url(), log_->log(), "text/jsonl");
  if (has_alias()) web_.Put(Url(".well-known/did.json"), json::Write(DocumentOf(web_did())));
}

void Actor::EditDocument(Edit edit) {
  edit_document_ = std::move(edit);
  Publish();
}

void Actor::TamperWithDocument(const Edit& tamper) {
  const std::string page = web_.Find(document_url()).value();
  // The last line is a log's last entry, and the whole of a did.json.
  const size_t start = page.rfind('\n', page.size() - 2) + 1;
  json::Value last = *json::Parse(page.substr(start));
  tamper(log_ ? *last.mutable_object().Find("state") : last);
  web_.Put(document_url(), page.substr(0, start) + json::Write(last) + "\n");
}

void Actor::RotateKeys(bool keep_old) {
  if (!keep_old) keys_.clear();
  ++generation_;
  AddKey(UsualCurve(options_.suite));
  Publish();
}

void Actor::Deactivate() {
  web_.Remove(Url(".well-known/did.json"));
  if (!log_) return;
  log_->Deactivate(NextVersionTime());
  web_.Put(document_url(), log_->log(), "text/jsonl");
}

}  // namespace vtr::sandbox
