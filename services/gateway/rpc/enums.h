#pragma once

#include "lib/search/filter.h"
#include "lib/trust/explanation.h"
#include "lib/trust/link.h"
#include "services/gateway/core/offer.h"
#include "vtr/v1/resolver.pb.h"

// The API's enums list the domain's values in the domain's order. Where the domain has no value for
// "none", the API's UNSPECIFIED comes before them.
namespace vtr::gateway::rpc {

constexpr v1::TrustStatus Encode(trust::TrustStatus status) {
  return static_cast<v1::TrustStatus>(static_cast<int>(status) + 1);
}
constexpr v1::ErrorCode Encode(trust::ErrorCode code) {
  return static_cast<v1::ErrorCode>(static_cast<int>(code) + 1);
}
constexpr v1::PermissionState Encode(ledger::PermissionState state) {
  return static_cast<v1::PermissionState>(static_cast<int>(state) + 1);
}
constexpr v1::Role Encode(search::Role role) {
  return static_cast<v1::Role>(static_cast<int>(role) + 1);
}
constexpr v1::Role Encode(ledger::Role role) {
  return role == ledger::Role::kUnknown ? v1::ROLE_UNSPECIFIED : Encode(search::RoleOf(role));
}
constexpr v1::ResourceKind Encode(trust::Link::Kind kind) {
  return static_cast<v1::ResourceKind>(static_cast<int>(kind) + 1);
}
constexpr v1::Check::Status Encode(trust::Validity status) {
  return static_cast<v1::Check::Status>(static_cast<int>(status) + 1);
}
constexpr v1::IssuanceTimeSource Encode(TimeSource source) {
  return static_cast<v1::IssuanceTimeSource>(static_cast<int>(source) + 1);
}
constexpr v1::Reason Encode(trust::Reason reason) { return static_cast<v1::Reason>(reason); }
constexpr v1::EcsType Encode(trust::EcsType type) { return static_cast<v1::EcsType>(type); }

static_assert(Encode(trust::TrustStatus::kUntrusted) == v1::TRUST_STATUS_UNTRUSTED);
static_assert(Encode(trust::TrustStatus::kTrusted) == v1::TRUST_STATUS_TRUSTED);
static_assert(Encode(trust::ErrorCode::kIssuanceTimeUnproven) ==
              v1::ERROR_CODE_ISSUANCE_TIME_UNPROVEN);
static_assert(Encode(TimeSource::kSupplied) == v1::ISSUANCE_TIME_SOURCE_SUPPLIED);
static_assert(Encode(ledger::PermissionState::kRepaid) == v1::PERMISSION_STATE_REPAID);
static_assert(Encode(ledger::Role::kHolder) == v1::ROLE_HOLDER);
static_assert(Encode(trust::Reason::kMultipleOperatorCredentials) ==
              v1::REASON_MULTIPLE_OPERATOR_CREDENTIALS);
static_assert(Encode(trust::Validity::kIndeterminate) == v1::Check::STATUS_INDETERMINATE);
static_assert(Encode(trust::EcsType::kBadge) == v1::ECS_TYPE_BADGE);
static_assert(Encode(trust::Link::Kind::kCredentialDefinitions) ==
              v1::RESOURCE_KIND_CREDENTIAL_DEFINITIONS);

}  // namespace vtr::gateway::rpc
