#include "lib/base/text.h"
#include "sandbox/story/steps.h"

namespace vtr::sandbox::steps {
namespace {

std::string LabelIn(vpr::Fields& fields) {
  std::string name = fields.Text("name");
  // There must be room for "-registrar".
  if (!IsDnsLabel(name) || name.size() > 50 || name == vpr::kGovernance || vpr::IsAddress(name)) {
    fields.Complain("name", "up to 50 small letters, digits and dashes, and no account's address");
  }
  return name;
}

void RequireUnused(const Stage& stage, const std::string& name) {
  if (stage.accounts.contains(name)) Refuse("name", Quote(name) + " is taken");
}

void Hold(Stage& stage, Actor& actor, const std::string& name, const std::string& page,
          Holding holding = {}) {
  holding.holder = &actor;
  holding.page = page;
  holding.credential = actor.Presented(page);
  holding.is_presented = true;
  stage.credentials[actor.name() + "/" + name] = std::move(holding);
}

const Ecs* EcsIn(const Stage& stage, vpr::Fields& fields) {
  const std::string name = fields.Text("ecs?");
  if (name.empty()) return stage.essentials.empty() ? nullptr : &stage.network.ecs();
  if (stage.essentials.contains(name)) return stage.essentials.at(name);
  fields.Complain("ecs", "the name of an earlier ecs step");
  return nullptr;
}

}  // namespace

HostRequest::HostRequest(const Stage& stage, vpr::Fields& fields)
    : name(LabelIn(fields)),
      method(fields.Choice("method?", {"web", "webvh"})),
      suite(SuiteIn(fields)),
      about(fields.Text("about?")),
      verdict(fields.Choice("verdict?", {"TRUSTED", "PARTIAL", "UNTRUSTED"})) {
  if (stage.hosts.contains(name) && !method.empty()) {
    fields.Complain("method", "left out for a host that exists");
  }
}

Actor& HostRequest::Fulfil(Stage& stage) const {
  if (!stage.hosts.contains(name)) {
    stage.Enrol(stage.network.AddActor(
        name, {.method = method == "webvh" ? did::Method::kWebvh : did::Method::kWeb,
               .suite = suite.value_or(ActorOptions().suite)}));
  }
  Actor& actor = *stage.hosts.at(name);
  if (!about.empty()) stage.cast.push_back({actor.did(), about, verdict});
  return actor;
}

json::Object Introduce(const Actor& actor) {
  return {{"did", actor.did()}, {"account", actor.account()}};
}

json::Object Account(Stage& stage, vpr::Fields& fields) {
  const std::string name = LabelIn(fields);
  Finish(fields);
  RequireUnused(stage, name);
  const std::string& address = stage.accounts[name] = AddressOf(name);
  stage.network.ledger().Welcome(address);
  return {{"account", address}};
}

json::Object Host(Stage& stage, vpr::Fields& fields) {
  const HostRequest host(stage, fields);
  Finish(fields);
  RequireUnused(stage, host.name);
  return Introduce(host.Fulfil(stage));
}

json::Object Service(Stage& stage, vpr::Fields& fields) {
  const HostRequest host(stage, fields);
  ServiceOptions options = {.ecs = EcsIn(stage, fields),
                            .service_issuer = stage.HostIn(fields, "delegated_by?"),
                            .operator_issuer = stage.HostIn(fields, "registrar?"),
                            .suite = host.suite,
                            .service = {.claims = fields.Object("claims?")}};
  const bool is_person = fields.Has("persona");
  const bool has_operator = fields.Has("organization") || is_person || !options.service_issuer;
  if (is_person && fields.Has("organization"))
    fields.Complain("persona", "left out beside an organization");
  CredentialRequest request(stage, fields, host.suite);
  request.options.claims = fields.Object(is_person ? "persona?" : "organization?");
  Finish(fields);
  if (options.ecs == nullptr)
    Refuse("", "it needs the essential schemas: add an ecs step before it");

  Actor& actor = host.Fulfil(stage);
  stage.network.Touch(actor);
  Holding holding;
  Actor& registrar = options.operator_issuer ? *options.operator_issuer : *options.ecs->registrar;
  options.operator_credential = request.Fulfil(stage, registrar, holding);
  if (has_operator)
    options.operator_kind = is_person ? Operator::kPersona : Operator::kOrganization;
  const Grant grant = stage.network.Equip(actor, options);
  stage.Name("perm", host.name + "/service", grant.id);
  Hold(stage, actor, "service", "service");
  if (has_operator) Hold(stage, actor, "operator", is_person ? "persona" : "organization", holding);
  return Introduce(actor);
}

json::Object Essentials(Stage& stage, vpr::Fields& fields) {
  const std::string name = LabelIn(fields);
  const bool is_recognised = fields.Flag("recognised?", true);
  const std::string about = fields.Text("about?");
  Finish(fields);
  RequireUnused(stage, name);
  RequireUnused(stage, name + "-registrar");

  const Ecs& ecs = stage.network.AddEcs(name, {.recognised = is_recognised});
  stage.essentials[name] = &ecs;
  stage.Name("tr", name, ecs.ecosystem.id);
  stage.Name("perm", ecs.registrar->name(), ecs.registrar_grant.id);
  for (const auto& [part, schema] :
       {std::pair("service", &ecs.service), std::pair("organization", &ecs.organization),
        std::pair("persona", &ecs.persona), std::pair("user-agent", &ecs.user_agent)}) {
    stage.Name("cs", fmt::format("{}/{}", name, part), schema->id);
    stage.Name("perm", fmt::format("{}/{}/root", name, part), schema->root.id);
    stage.vtjscs[schema->id] = schema->vtjsc_id;
  }
  for (Actor* actor : {ecs.ecosystem.actor, ecs.registrar}) {
    stage.Enrol(*actor);
    Hold(stage, *actor, "service", "service");
    Hold(stage, *actor, "operator", "organization");
    if (about.empty()) continue;
    stage.cast.push_back(
        {actor->did(),
         actor == ecs.registrar ? "Its registrar of organizations and persons" : about,
         is_recognised ? "TRUSTED" : "UNTRUSTED"});
  }
  return {{"did", ecs.ecosystem.did()}, {"registrar", ecs.registrar->did()}};
}

json::Object RotateKeys(Stage& stage, vpr::Fields& fields) {
  Actor* actor = stage.HostIn(fields, "host");
  const bool keep_old = fields.Flag("keep_old?");
  Finish(fields);
  stage.network.Touch(*actor);
  actor->RotateKeys(keep_old);
  return {};
}

json::Object Deactivate(Stage& stage, vpr::Fields& fields) {
  Actor* actor = stage.HostIn(fields, "host");
  Finish(fields);
  stage.network.Touch(*actor);
  actor->Deactivate();
  // A further change would publish its document again.
  stage.hosts.erase(actor->name());
  std::erase_if(stage.credentials, [&](const auto& entry) { return entry.second.holder == actor; });
  return {};
}

}  // namespace vtr::sandbox::steps
