#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sandbox/registry/fields.h"
#include "sandbox/registry/state.h"

// The registry's state machine. docs/sandbox-messages.md is its manual.
namespace vtr::sandbox::vpr {

struct Message {
  // As in "CreateTrustRegistry".
  std::string name;
  // An address, or kGovernance. Nothing proves it.
  std::string signer;
  json::Object fields;
};

class Transaction;

struct MessageKind {
  // How the specification numbers the checks under the requirement.
  enum Checks { kBasicAndFee, kBasicPermissionAndFee, kOfSessions, kUnnumbered };

  std::string_view name;
  std::string_view module;
  // As in "MOD-TR-MSG-1". Empty for the sandbox's own messages.
  std::string_view requirement;
  Checks checks;
  Check (*execute)(Transaction&);
};

std::span<const MessageKind> MessageKinds();
// Null for an unknown name.
const MessageKind* FindMessageKind(std::string_view name);

// What the message would change at that time. It depends on nothing but its arguments.
Ruling<Changes> Execute(const State& state, const Message& message, absl::Time now);

}  // namespace vtr::sandbox::vpr
