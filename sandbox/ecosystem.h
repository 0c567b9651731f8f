#pragma once

#include <functional>
#include <string>

#include "sandbox/actor.h"
#include "sandbox/ledger.h"

// Handles on what Network puts on a ledger. They are cheap to copy and last as long as it does.
namespace vtr::sandbox {

// A permission. Changes are staged on its ledger.
struct Grant {
  Ledger* ledger = nullptr;
  int64_t id = 0;

  ledger::Permission row() const;
  // Past the registry's rules.
  void Edit(const std::function<void(ledger::Permission&)>& edit) const;
  // These are messages, as of that time.
  void Revoke(absl::Time when) const;
  // Takes the whole deposit.
  void Slash(absl::Time when) const;
};

// A trust registry and the actor whose DID it names.
struct Ecosystem {
  Ledger* ledger = nullptr;
  int64_t id = 0;
  Actor* actor = nullptr;
  std::string governance_url;

  const std::string& did() const { return actor->did(); }
};

// A credential schema, and the VTJSC that credentials issued under this handle cite.
struct Schema {
  Ecosystem ecosystem;
  int64_t id = 0;
  // As in "vpr:verana:CHAIN/cs/v1/js/ID".
  std::string uri;
  std::string text;
  std::string vtjsc_id;
  Grant root;
};

// An ecosystem of the essential schemas. It vouches for itself and for its registrar, who issues
// Organization and Persona credentials to everyone else.
struct Ecs {
  Ecosystem ecosystem;
  Schema service;
  Schema organization;
  Schema persona;
  Schema user_agent;
  Actor* registrar = nullptr;
  // The registrar's permission to issue Organization credentials.
  Grant registrar_grant;
};

}  // namespace vtr::sandbox
