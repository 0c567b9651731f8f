#include "sandbox/story/stage.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"

namespace vtr::sandbox {
namespace {

std::string_view NounOf(std::string_view module) {
  if (module == "tr") return "trust registry";
  return module == "cs" ? "schema" : "permission";
}

}  // namespace

std::string Stage::AccountIn(vpr::Fields& fields, std::string_view field) const {
  std::string text = fields.Text(field);
  if (accounts.contains(text)) return accounts.at(text);
  if (!text.empty() && text != vpr::kGovernance && !vpr::IsAddress(text)) {
    fields.Complain(field, "an address, or the name of an earlier host or account");
  }
  return text;
}

std::string Stage::DidIn(vpr::Fields& fields, std::string_view field) const {
  std::string text = fields.Text(field);
  if (hosts.contains(text)) return hosts.at(text)->did();
  if (!text.empty() && !did::IsDid(text)) {
    fields.Complain(field, "a DID, or the name of an earlier host");
  }
  return text;
}

Actor* Stage::HostIn(vpr::Fields& fields, std::string_view field) const {
  const std::string name = fields.Text(field);
  if (hosts.contains(name)) return hosts.at(name);
  if (!name.empty()) fields.Complain(field, "the name of an earlier host");
  return nullptr;
}

int64_t Stage::IdIn(vpr::Fields& fields, std::string_view field, std::string_view module) const {
  const std::string& name = fields.Any(field).string();
  if (name.empty() || ParseInt(name)) return fields.Id(field);
  const auto names = ids.find(module);
  if (names != ids.end() && names->second.contains(name)) return names->second.at(name);
  fields.Complain(field, fmt::format("an id, or the name of an earlier {}", NounOf(module)));
  return 0;
}

std::string Stage::NewNameIn(vpr::Fields& fields, std::string_view field,
                             std::string_view module) const {
  std::string name = fields.Text(field);
  const auto names = ids.find(module);
  if (ParseInt(name) || (names != ids.end() && names->second.contains(name))) {
    fields.Complain(field, fmt::format("a name that no {} has yet", NounOf(module)));
  }
  return name;
}

Actor* Stage::HostOf(const std::string& did) const {
  const auto found =
      std::ranges::find_if(hosts, [&](const auto& entry) { return entry.second->did() == did; });
  return found != hosts.end() ? found->second : nullptr;
}

Ecosystem Stage::EcosystemAt(int64_t id) const {
  const auto row = network.ledger().Find<ledger::TrustRegistry>(id);
  if (!row) Refuse("ecosystem", fmt::format("there is no trust registry {}", id));
  return {.ledger = &network.ledger(), .id = id, .actor = HostOf(row->did)};
}

Schema Stage::SchemaAt(int64_t id) const {
  Ledger& ledger = network.ledger();
  const auto row = ledger.Find<ledger::CredentialSchema>(id);
  if (!row) Refuse("schema", fmt::format("there is no schema {}", id));
  const int64_t newest_root = ledger.Read([&](const vpr::State& state) {
    return state.RootsOf(id).empty() ? 0 : *state.RootsOf(id).rbegin();
  });
  return {.ecosystem = EcosystemAt(row->trust_registry_id),
          .id = id,
          .uri = ledger.SchemaUri(id),
          .text = row->json_schema,
          .vtjsc_id = vtjscs.contains(id) ? vtjscs.at(id) : "",
          .root = {&ledger, newest_root}};
}

void Stage::Name(std::string_view module, const std::string& name, int64_t id) {
  if (!name.empty()) ids[std::string(module)].try_emplace(name, id);
}

void Stage::Enrol(Actor& actor) {
  hosts[actor.name()] = &actor;
  accounts[actor.name()] = actor.account();
  network.ledger().Welcome(actor.account());
}

void Finish(const vpr::Fields& fields) {
  if (const vpr::Check read = fields.Finish(); !read.ok()) throw Refused(read.error());
}

void Refuse(std::string field, std::string message) {
  throw Refused({.message = std::move(message), .field = std::move(field)});
}

}  // namespace vtr::sandbox
