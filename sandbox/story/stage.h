#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sandbox/network.h"

namespace vtr::sandbox {

struct CastMember {
  std::string did;
  // One line.
  std::string description;
  // What the story says that a resolver will find, if it says.
  std::string verdict;
};

// A credential that a step issued.
struct Holding {
  // Null for a DID that is hosted elsewhere.
  Actor* holder = nullptr;
  // The name of its presentation.
  std::string page;
  json::Value credential;
  StatusList* list = nullptr;
  std::optional<StatusSlot> slot;
  bool is_presented = false;
};

// A network, and the names that a story has given to what is on it. Steps refuse by throwing
// Refused.
struct Stage {
  // Each takes the name or id in `field`, and complains there of one that it does not know.
  std::string AccountIn(vpr::Fields& fields, std::string_view field) const;
  std::string DidIn(vpr::Fields& fields, std::string_view field) const;
  Actor* HostIn(vpr::Fields& fields, std::string_view field) const;
  // `module` is "tr", "cs" or "perm". 0 when absent.
  int64_t IdIn(vpr::Fields& fields, std::string_view field, std::string_view module) const;
  // Empty when absent. Complains of one that is taken in that module.
  std::string NewNameIn(vpr::Fields& fields, std::string_view field, std::string_view module) const;

  // Null when the DID is hosted elsewhere.
  Actor* HostOf(const std::string& did) const;
  // These throw if the ledger has no such row.
  Ecosystem EcosystemAt(int64_t id) const;
  Schema SchemaAt(int64_t id) const;

  void Name(std::string_view module, const std::string& name, int64_t id);
  // Makes the host known by its name, with a funded account.
  void Enrol(Actor& actor);

  Network& network;
  // The chain's time, and how far its clock is from the wall's.
  absl::Time time;
  absl::Duration offset;
  int64_t empty_blocks = 0;

  std::map<std::string, std::string> accounts;
  std::map<std::string, Actor*> hosts;
  std::map<std::string, std::map<std::string, int64_t>, std::less<>> ids;
  std::map<std::string, const Ecs*> essentials;
  std::map<int64_t, std::string> vtjscs;
  std::map<std::string, Holding> credentials;
  std::map<const Actor*, StatusList*> status_lists;
  std::vector<CastMember> cast;
};

// Throws the first fault of the fields, if they have one.
void Finish(const vpr::Fields& fields);
[[noreturn]] void Refuse(std::string field, std::string message);

}  // namespace vtr::sandbox
