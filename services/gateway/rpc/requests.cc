#include "services/gateway/rpc/requests.h"

#include "services/gateway/core/lists.h"
#include "services/gateway/rpc/values.h"

namespace vtr::gateway::rpc {
namespace {

template <typename T>
std::optional<T> IfGiven(bool given, const T& value) {
  return given ? std::optional(value) : std::nullopt;
}

Error UnknownValue(std::string_view field, int value) {
  return Fail(Code::kInvalid, "{} cannot be {}", field, value);
}

// Nothing for UNSPECIFIED. The API's values, from 1 to `last`, stand for those from `first` on.
template <typename Enum>
Result<std::optional<Enum>> ReadEnum(std::string_view field, int value, int last, Enum first) {
  if (value < 0 || value > last) return UnknownValue(field, value);
  return IfGiven(value != 0, static_cast<Enum>(static_cast<int>(first) + value - 1));
}

Result<std::optional<search::Role>> ReadRole(v1::Role role) {
  return ReadEnum("role", role, v1::Role_MAX, search::Role::kService);
}

Result<search::Statuses> ReadStatuses(const google::protobuf::RepeatedField<int>& values) {
  std::vector<trust::TrustStatus> statuses;
  for (const int value : values) {
    ASSIGN_OR_RETURN(const auto status, ReadEnum("trust_statuses", value, v1::TrustStatus_MAX,
                                                 trust::TrustStatus::kUntrusted));
    if (!status) return UnknownValue("trust_statuses", value);
    statuses.push_back(*status);
  }
  return IfGiven(!statuses.empty(), statuses);
}

Result<std::optional<search::LedgerId>> ReadId(const Snapshot& snapshot, bool given,
                                               const std::string& text) {
  if (!given) return std::nullopt;
  ASSIGN_OR_RETURN(search::LedgerId id, ParseId(snapshot, text));
  return id;
}

Result<std::optional<search::LedgerId>> TrustRegistryIn(const Snapshot& snapshot,
                                                        const auto& filter) {
  return ReadId(snapshot, filter.has_trust_registry_id(), filter.trust_registry_id());
}

Result<std::optional<search::LedgerId>> SchemaIn(const Snapshot& snapshot, const auto& filter) {
  return ReadId(snapshot, filter.has_schema_id(), filter.schema_id());
}

search::LocationFilter ReadLocation(const v1::LocationFilter& filter) {
  return {.country = IfGiven(filter.has_country(), filter.country()),
          .region = IfGiven(filter.has_region(), filter.region()),
          .city = IfGiven(filter.has_city(), filter.city())};
}

Result<search::ClaimFilter> ReadClaim(const v1::ClaimFilter& filter) {
  RETURN_IF_ERROR(ReadNumber("gte", filter.gte()));
  RETURN_IF_ERROR(ReadNumber("lte", filter.lte()));
  search::ClaimFilter read{.path = filter.path(),
                           .contains = IfGiven(filter.has_contains(), filter.contains()),
                           .gte = IfGiven(filter.has_gte(), filter.gte()),
                           .lte = IfGiven(filter.has_lte(), filter.lte()),
                           .exists = IfGiven(filter.has_exists(), filter.exists())};
  if (filter.has_equals()) {
    ASSIGN_OR_RETURN(read.equals, ReadJson("equals", filter.equals()));
  }
  if (!filter.any_of().empty()) read.in.emplace();
  for (const google::protobuf::Value& value : filter.any_of()) {
    ASSIGN_OR_RETURN(read.in->emplace_back(), ReadJson("any_of", value));
  }
  return read;
}

}  // namespace

Result<ledger::Height> ReadHeight(std::string_view field, int64_t height) {
  if (height >= 0) return height;
  return Fail(Code::kInvalid, "{} must be a block height, not {}", field, height);
}

Result<Moment> ReadMoment(const v1::Moment& moment) {
  Moment read;
  if (moment.has_block_height()) {
    ASSIGN_OR_RETURN(read.height, ReadHeight("at.block_height", moment.block_height()));
  } else if (moment.has_time()) {
    ASSIGN_OR_RETURN(read.time, ReadTime("at.time", moment.time()));
  }
  return read;
}

Result<PageRequest> ReadPage(const v1::PageRequest& page) {
  if (page.size() < 0 || page.size() > kLargestPage) {
    return Fail(Code::kInvalid, "page.size must be from 0 to {}, not {}", kLargestPage,
                page.size());
  }
  return PageRequest{.first = page.size() != 0 ? page.size() : kDefaultPageSize,
                     .after = IfGiven(!page.token().empty(), page.token())};
}

Status CheckDetail(v1::Detail detail) {
  if (!v1::Detail_IsValid(detail)) return UnknownValue("detail", detail);
  return {};
}

Result<search::ServiceOrder> ReadOrder(const v1::ServiceOrder& order) {
  constexpr auto kFirst = search::ServiceOrder::Field::kDid;
  ASSIGN_OR_RETURN(const auto field,
                   ReadEnum("order.field", order.field(), v1::ServiceOrder::Field_MAX, kFirst));
  return search::ServiceOrder{field.value_or(kFirst), order.descending()};
}

Result<search::EcosystemOrder> ReadOrder(const v1::EcosystemOrder& order) {
  constexpr auto kFirst = search::EcosystemOrder::Field::kId;
  ASSIGN_OR_RETURN(const auto field,
                   ReadEnum("order.field", order.field(), v1::EcosystemOrder::Field_MAX, kFirst));
  return search::EcosystemOrder{field.value_or(kFirst), order.descending()};
}

Result<search::ServiceFilter> ReadFilter(const Snapshot& snapshot,
                                         const v1::ServiceFilter& filter) {
  search::ServiceFilter read{
      .did = IfGiven(filter.has_did(), filter.did()),
      .production = IfGiven(filter.has_production(), filter.production()),
      .text = IfGiven(filter.has_text(), filter.text()),
      .service_type = IfGiven(filter.has_service_type(), filter.service_type()),
      .ecosystem_did = IfGiven(filter.has_ecosystem_did(), filter.ecosystem_did()),
      .location = ReadLocation(filter.location())};
  ASSIGN_OR_RETURN(read.statuses, ReadStatuses(filter.trust_statuses()));
  ASSIGN_OR_RETURN(read.trust_registry, TrustRegistryIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.role, ReadRole(filter.role()));
  for (const v1::CredentialFilter& credential : filter.credentials()) {
    ASSIGN_OR_RETURN(read.credentials.emplace_back(), ReadFilter(snapshot, credential));
  }
  return read;
}

Result<search::EcosystemFilter> ReadFilter(const Snapshot& snapshot,
                                           const v1::EcosystemFilter& filter) {
  search::EcosystemFilter read{.did = IfGiven(filter.has_did(), filter.did()),
                               .text = IfGiven(filter.has_text(), filter.text()),
                               .archived = IfGiven(filter.has_archived(), filter.archived()),
                               .confirmed = IfGiven(filter.has_confirmed(), filter.confirmed())};
  ASSIGN_OR_RETURN(read.trust_registry, TrustRegistryIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.statuses, ReadStatuses(filter.trust_statuses()));
  return read;
}

Result<search::CredentialFilter> ReadFilter(const Snapshot& snapshot,
                                            const v1::CredentialFilter& filter) {
  search::CredentialFilter read{
      .did = IfGiven(filter.has_did(), filter.did()),
      .issuer_did = IfGiven(filter.has_issuer_did(), filter.issuer_did()),
      .verifier_did = IfGiven(filter.has_verifier_did(), filter.verifier_did()),
      .ecosystem_did = IfGiven(filter.has_ecosystem_did(), filter.ecosystem_did()),
      .ecosystem_name = IfGiven(filter.has_ecosystem_name(), filter.ecosystem_name()),
      .type = IfGiven(filter.has_type(), filter.type()),
      .location = ReadLocation(filter.location())};
  ASSIGN_OR_RETURN(read.trust_registry, TrustRegistryIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.schema, SchemaIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.ecs_type, ReadEnum("ecs_type", filter.ecs_type(), v1::EcsType_MAX,
                                           trust::EcsType::kService));
  ASSIGN_OR_RETURN(read.statuses, ReadStatuses(filter.trust_statuses()));
  for (const v1::ClaimFilter& claim : filter.claims()) {
    ASSIGN_OR_RETURN(read.claims.emplace_back(), ReadClaim(claim));
  }
  return read;
}

Result<search::ParticipantFilter> ReadFilter(const Snapshot& snapshot,
                                             const v1::ParticipantFilter& filter) {
  search::ParticipantFilter read{
      .did = IfGiven(filter.has_did(), filter.did()),
      .ecosystem_did = IfGiven(filter.has_ecosystem_did(), filter.ecosystem_did())};
  ASSIGN_OR_RETURN(read.role, ReadRole(filter.role()));
  ASSIGN_OR_RETURN(read.trust_registry, TrustRegistryIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.schema, SchemaIn(snapshot, filter));
  ASSIGN_OR_RETURN(read.state, ReadEnum("state", filter.state(), v1::PermissionState_MAX,
                                        ledger::PermissionState::kActive));
  return read;
}

Result<store::FailureFilter> ReadFilter(const v1::ReattemptableResourceFilter& filter) {
  ASSIGN_OR_RETURN(const auto kind, ReadEnum("kind", filter.kind(), v1::ResourceKind_MAX,
                                             trust::Link::Kind::kDidDocument));
  return store::FailureFilter{.did = IfGiven(filter.has_did(), filter.did()),
                              .url_prefix = IfGiven(filter.has_url_prefix(), filter.url_prefix()),
                              .kind = kind,
                              .passing = IfGiven(filter.has_passing(), filter.passing()),
                              .given_up = filter.given_up()};
}

}  // namespace vtr::gateway::rpc
