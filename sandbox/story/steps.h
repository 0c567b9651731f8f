#pragma once

#include <span>
#include <string_view>

#include "sandbox/story/stage.h"

// The steps of a story that are more than one message, by the file that holds them. Each reads all
// its fields before it changes anything, and returns what it made.
namespace vtr::sandbox {

struct StepKind {
  std::string_view name;
  // The field that a bare value stands for, as in `host: shop`.
  std::string_view main_field;
  json::Object (*perform)(Stage&, vpr::Fields&);
};

std::span<const StepKind> StepKinds();
// Null for the name of a message, or an unknown one.
const StepKind* FindStepKind(std::string_view name);

namespace steps {

// hosts.cc
json::Object Account(Stage& stage, vpr::Fields& fields);
json::Object Host(Stage& stage, vpr::Fields& fields);
json::Object Service(Stage& stage, vpr::Fields& fields);
json::Object Essentials(Stage& stage, vpr::Fields& fields);
json::Object RotateKeys(Stage& stage, vpr::Fields& fields);
json::Object Deactivate(Stage& stage, vpr::Fields& fields);
// The host that `name` names, which is made if it is new.
struct HostRequest {
  HostRequest(const Stage& stage, vpr::Fields& fields);
  Actor& Fulfil(Stage& stage) const;

  std::string name;
  std::string method;
  std::optional<Suite> suite;
  std::string about;
  std::string verdict;
};
json::Object Introduce(const Actor& actor);

// ecosystems.cc
json::Object FoundEcosystem(Stage& stage, vpr::Fields& fields);
json::Object AddSchema(Stage& stage, vpr::Fields& fields);
json::Object PublishVtjsc(Stage& stage, vpr::Fields& fields);
json::Object Permit(Stage& stage, vpr::Fields& fields);

// credentials.cc
json::Object Issue(Stage& stage, vpr::Fields& fields);
json::Object Present(Stage& stage, vpr::Fields& fields);
json::Object Withdraw(Stage& stage, vpr::Fields& fields);
json::Object Revoke(Stage& stage, vpr::Fields& fields);
json::Object Reinstate(Stage& stage, vpr::Fields& fields);
json::Object Anchor(Stage& stage, vpr::Fields& fields);
std::optional<Suite> SuiteIn(vpr::Fields& fields);
// How a credential is to be made, rightly or wrongly.
struct CredentialRequest {
  CredentialRequest(const Stage& stage, vpr::Fields& fields, std::optional<Suite> suite);
  // Takes a place in the issuer's status list if need be, and notes that in `holding`.
  CredentialOptions Fulfil(Stage& stage, Actor& issuer, Holding& holding) const;

  CredentialOptions options;
  bool is_revocable;
};

// director.cc
json::Object Advance(Stage& stage, vpr::Fields& fields);
json::Object Block(Stage& stage, vpr::Fields& fields);

}  // namespace steps
}  // namespace vtr::sandbox
