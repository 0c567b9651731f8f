#include "services/gateway/graphql/arguments.h"

#include "services/gateway/core/lists.h"
#include "services/gateway/graphql/fields.h"

namespace vtr::gateway::gql {
namespace {

std::optional<bool> FlagIn(const json::Value& value) {
  return value.is_bool() ? std::optional(value.is_true()) : std::nullopt;
}

std::optional<double> NumberIn(const json::Value& value) {
  return value.is_number() ? std::optional(value.number()) : std::nullopt;
}

// For an enum that is numbered from 0 to `last`.
template <typename Enum>
std::optional<Enum> EnumIn(const json::Value& value, Enum last) {
  for (int number = 0; value.is_string() && number <= static_cast<int>(last); ++number) {
    if (Name(static_cast<Enum>(number)) == value.string()) return static_cast<Enum>(number);
  }
  return std::nullopt;
}

search::Statuses StatusesIn(const json::Value& value) {
  if (value.is_null()) return std::nullopt;
  std::vector<trust::TrustStatus> statuses;
  for (const json::Value& name : value.array()) {
    statuses.push_back(*EnumIn(name, trust::TrustStatus::kTrusted));
  }
  return statuses;
}

Result<std::optional<search::LedgerId>> IdIn(const Snapshot& snapshot, const json::Value& value) {
  if (value.is_null()) return std::nullopt;
  ASSIGN_OR_RETURN(search::LedgerId id, ParseId(snapshot, value.string()));
  return id;
}

search::LocationFilter LocationFilterIn(const json::Value& input) {
  return {TextIn(input["country"]), TextIn(input["region"]), TextIn(input["city"])};
}

search::ClaimFilter ClaimFilterIn(const json::Value& input) {
  search::ClaimFilter filter{.path = input["path"].string(),
                             .contains = TextIn(input["contains"]),
                             .gte = NumberIn(input["gte"]),
                             .lte = NumberIn(input["lte"]),
                             .exists = FlagIn(input["exists"])};
  if (!input["equals"].is_null()) filter.equals.emplace(input["equals"]);
  if (!input["in"].is_null()) filter.in = input["in"].array();
  return filter;
}

Result<const json::Value*> PageArgument(const json::Value& arguments, std::string_view name) {
  const json::Value& plain = arguments[name];
  const json::Value& grouped = arguments["pagination"][name];
  if (plain.is_null()) return &grouped;
  if (grouped.is_null() || grouped == plain) return &plain;
  return Fail(Code::kInvalid, "{0} and pagination.{0} differ: give only one", name);
}

}  // namespace

std::optional<std::string> TextIn(const json::Value& value) {
  return value.is_string() ? std::optional(value.string()) : std::nullopt;
}

Result<PageRequest> PageRequestIn(const json::Value& arguments) {
  ASSIGN_OR_RETURN(const json::Value* first, PageArgument(arguments, "first"));
  ASSIGN_OR_RETURN(const json::Value* after, PageArgument(arguments, "after"));
  ASSIGN_OR_RETURN(const json::Value* last, PageArgument(arguments, "last"));
  ASSIGN_OR_RETURN(const json::Value* before, PageArgument(arguments, "before"));
  return PageRequest{first->integer(), TextIn(*after), last->integer(), TextIn(*before)};
}

Moment MomentIn(const json::Value& arguments) {
  return {.height = arguments["asOfBlockHeight"].integer()};
}

Result<search::ServiceFilter> ServiceFilterIn(const Snapshot& snapshot, const json::Value& input) {
  search::ServiceFilter filter{.did = TextIn(input["did"]),
                               .statuses = StatusesIn(input["trustStatus"]),
                               .production = FlagIn(input["production"]),
                               .text = TextIn(input["text"]),
                               .service_type = TextIn(input["serviceType"]),
                               .ecosystem_did = TextIn(input["ecosystemDid"]),
                               .role = EnumIn(input["role"], search::Role::kHolder),
                               .location = LocationFilterIn(input["location"])};
  ASSIGN_OR_RETURN(filter.trust_registry, IdIn(snapshot, input["trustRegistryId"]));
  for (const json::Value& credential : input["credentials"].array()) {
    ASSIGN_OR_RETURN(filter.credentials.emplace_back(), CredentialFilterIn(snapshot, credential));
  }
  return filter;
}

Result<search::CredentialFilter> CredentialFilterIn(const Snapshot& snapshot,
                                                    const json::Value& input) {
  search::CredentialFilter filter{.did = TextIn(input["did"]),
                                  .issuer_did = TextIn(input["issuerDid"]),
                                  .verifier_did = TextIn(input["verifierDid"]),
                                  .ecosystem_did = TextIn(input["ecosystemDid"]),
                                  .ecosystem_name = TextIn(input["ecosystemName"]),
                                  .type = TextIn(input["type"]),
                                  .ecs_type = EnumIn(input["ecsType"], trust::EcsType::kBadge),
                                  .location = LocationFilterIn(input["location"]),
                                  .statuses = StatusesIn(input["trustStatus"])};
  ASSIGN_OR_RETURN(filter.trust_registry, IdIn(snapshot, input["trustRegistryId"]));
  ASSIGN_OR_RETURN(filter.schema, IdIn(snapshot, input["schemaId"]));
  for (const json::Value& claim : input["claims"].array()) {
    filter.claims.push_back(ClaimFilterIn(claim));
  }
  return filter;
}

Result<search::EcosystemFilter> EcosystemFilterIn(const Snapshot& snapshot,
                                                  const json::Value& input) {
  search::EcosystemFilter filter{.did = TextIn(input["did"]),
                                 .text = TextIn(input["text"]),
                                 .archived = FlagIn(input["archived"]),
                                 .confirmed = FlagIn(input["confirmed"]),
                                 .statuses = StatusesIn(input["trustStatus"])};
  ASSIGN_OR_RETURN(filter.trust_registry, IdIn(snapshot, input["trustRegistryId"]));
  return filter;
}

Result<search::ParticipantFilter> ParticipantFilterIn(const Snapshot& snapshot,
                                                      const json::Value& input) {
  search::ParticipantFilter filter{
      .did = TextIn(input["did"]),
      .role = EnumIn(input["role"], search::Role::kHolder),
      .ecosystem_did = TextIn(input["ecosystemDid"]),
      .state = EnumIn(input["state"], ledger::PermissionState::kRepaid)};
  ASSIGN_OR_RETURN(filter.trust_registry, IdIn(snapshot, input["trustRegistryId"]));
  ASSIGN_OR_RETURN(filter.schema, IdIn(snapshot, input["schemaId"]));
  return filter;
}

search::ServiceOrder ServiceOrderIn(const json::Value& input) {
  using enum search::ServiceOrder::Field;
  search::ServiceOrder order{.descending = input["direction"].string() == "DESC"};
  if (input["field"].string() == "NAME") order.field = kName;
  if (input["field"].string() == "TRUST_DEPOSIT") order.field = kTrustDeposit;
  return order;
}

search::EcosystemOrder EcosystemOrderIn(const json::Value& input) {
  using enum search::EcosystemOrder::Field;
  search::EcosystemOrder order{.descending = input["direction"].string() == "DESC"};
  if (input["field"].string() == "TRUST_DEPOSIT") order.field = kTrustDeposit;
  if (input["field"].string() == "PARTICIPANTS") order.field = kParticipants;
  return order;
}

}  // namespace vtr::gateway::gql
