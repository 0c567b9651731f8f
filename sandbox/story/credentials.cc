#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "sandbox/story/steps.h"

namespace vtr::sandbox::steps {
namespace {

constexpr std::pair<const char*, Suite> kSuiteNames[] = {
    {"Ed25519Signature2018", Suite::kEd25519Signature2018},
    {"Ed25519Signature2020", Suite::kEd25519Signature2020},
    {"eddsa-rdfc-2022", Suite::kEddsaRdfc},
    {"eddsa-jcs-2022", Suite::kEddsaJcs},
    {"ecdsa-rdfc-2019", Suite::kEcdsaRdfc},
    {"ecdsa-jcs-2019", Suite::kEcdsaJcs},
    {"vc+jwt", Suite::kJose},
    {"jwt", Suite::kJwt}};

// Of an essential schema, so that a story need give only those that it cares about.
json::Object UsualClaims(const Schema& schema, std::string_view name) {
  const json::Value title = (*json::Parse(schema.text))["title"];
  if (title == "ServiceCredential") return ServiceClaims(name);
  if (title == "OrganizationCredential") return OrganizationClaims(name);
  if (title == "PersonaCredential") return PersonaClaims(name);
  return title == "UserAgentCredential" ? UserAgentClaims(name) : json::Object();
}

// Checks the fields too. A resolver is told to look at the holder again.
Holding& AnnouncedHolding(Stage& stage, vpr::Fields& fields,
                          const std::function<const char*(const Holding&)>& objection) {
  const std::string name = fields.Text("credential");
  if (!stage.credentials.contains(name)) {
    fields.Complain("credential", "the name of an earlier credential");
  }
  Finish(fields);
  Holding& holding = stage.credentials.at(name);
  if (const char* why = objection(holding))
    Refuse("credential", fmt::format("{} {}", Quote(name), why));
  if (holding.holder != nullptr) stage.network.Touch(*holding.holder);
  return holding;
}

const char* UnlessRevocable(const Holding& holding) {
  return holding.slot ? nullptr : "has no status: issue it with `revocable: true`";
}

std::string Show(Holding& holding) {
  holding.is_presented = true;
  return holding.holder->Present(holding.page, holding.credential);
}

}  // namespace

std::optional<Suite> SuiteIn(vpr::Fields& fields) {
  std::vector<std::string> names;
  for (const auto& [name, suite] : kSuiteNames) names.emplace_back(name);
  const std::string chosen = fields.Choice("suite?", names);
  for (const auto& [name, suite] : kSuiteNames) {
    if (chosen == name) return suite;
  }
  return std::nullopt;
}

CredentialRequest::CredentialRequest(const Stage& stage, vpr::Fields& fields,
                                     std::optional<Suite> suite)
    : options{.expires = fields.Time("expires?"),
              .suite = suite,
              .signer = stage.HostIn(fields, "signed_by?")},
      is_revocable(fields.Flag("revocable?")) {
  if (is_revocable && suite && UsualModel(*suite) != DataModel::kV2) {
    fields.Complain("suite", "one of data model 2.0 when the credential is revocable");
  }
  if (!fields.Has("tamper")) return;
  options.tamper = [claims = fields.Object("tamper")](json::Value& credential) {
    json::Value& subject = *credential.mutable_object().Find("credentialSubject");
    subject = With(subject.object(), claims);
  };
}

CredentialOptions CredentialRequest::Fulfil(Stage& stage, Actor& issuer, Holding& holding) const {
  CredentialOptions fulfilled = options;
  if (!is_revocable) return fulfilled;
  StatusList*& list = stage.status_lists[&issuer];
  if (list == nullptr) list = &stage.network.AddStatusList(issuer);
  holding.list = list;
  fulfilled.status = holding.slot = list->NewSlot();
  return fulfilled;
}

json::Object Issue(Stage& stage, vpr::Fields& fields) {
  const int64_t schema_id = stage.IdIn(fields, "schema", "cs");
  Actor* issuer = stage.HostIn(fields, "by");
  const std::string subject = stage.DidIn(fields, "to");
  const json::Object& claims = fields.Object("claims?");
  const CredentialRequest request(stage, fields, SuiteIn(fields));
  const bool presents = fields.Flag("present?", true);
  const bool anchors = fields.Flag("anchor?", true);
  std::string name = fields.Text("as?");
  Finish(fields);
  const Schema schema = stage.SchemaAt(schema_id);
  if (schema.vtjsc_id.empty()) Refuse("schema", "the schema has no VTJSC: add a vtjsc step");

  Holding holding = {.holder = stage.HostOf(subject),
                     .page = fmt::format("credential-{}", stage.network.NextSerial())};
  if (name.empty()) name = holding.page;
  // It takes the place of an earlier one of that name.
  if (const auto old = stage.credentials.find(name); old != stage.credentials.end()) {
    if (old->second.holder != holding.holder) Refuse("as", Quote(name) + " is another holder's");
    holding.page = old->second.page;
    holding.is_presented = old->second.is_presented;
  }
  const bool is_shown = holding.holder != nullptr && (presents || holding.is_presented);
  if (is_shown) stage.network.Touch(*holding.holder);

  CredentialOptions options = request.Fulfil(stage, *issuer, holding);
  options.claims =
      With(UsualClaims(schema, holding.holder ? holding.holder->name() : "agent"), claims);
  options.issued = stage.time;
  options.anchor = anchors;
  holding.credential = issuer->IssueTo(schema, subject, options);
  json::Object made = {{"name", name}};
  made.Append(is_shown ? "presentation" : "credential",
              is_shown ? Show(holding) : holding.credential);
  stage.credentials[name] = std::move(holding);
  return made;
}

json::Object Present(Stage& stage, vpr::Fields& fields) {
  Holding& holding = AnnouncedHolding(stage, fields, [](const Holding& held) {
    return held.holder != nullptr ? nullptr : "is held by a DID that is hosted elsewhere";
  });
  return {{"presentation", Show(holding)}};
}

json::Object Withdraw(Stage& stage, vpr::Fields& fields) {
  Holding& holding = AnnouncedHolding(stage, fields, [](const Holding& held) {
    return held.is_presented ? nullptr : "is not presented";
  });
  holding.holder->Withdraw(holding.page);
  holding.is_presented = false;
  return {};
}

json::Object Revoke(Stage& stage, vpr::Fields& fields) {
  const Holding& holding = AnnouncedHolding(stage, fields, UnlessRevocable);
  holding.list->Revoke(*holding.slot);
  return {{"status_list", holding.list->url()}};
}

json::Object Reinstate(Stage& stage, vpr::Fields& fields) {
  const Holding& holding = AnnouncedHolding(stage, fields, UnlessRevocable);
  holding.list->Reinstate(*holding.slot);
  return {{"status_list", holding.list->url()}};
}

json::Object Anchor(Stage& stage, vpr::Fields& fields) {
  const std::string digest = fields.Text("digest");
  Finish(fields);
  Ledger& ledger = stage.network.ledger();
  if (!ledger.is_v4()) Refuse("", "only a v4 registry anchors digests: start with --dialect v4");
  ledger.Put(Digest{digest, stage.time});
  return {{"created", vtr::FormatTime(ledger.Find<Digest>(digest)->created)}};
}

}  // namespace vtr::sandbox::steps
