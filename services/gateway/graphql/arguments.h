#pragma once

#include <optional>
#include <string>

#include "lib/json/value.h"
#include "lib/search/filter.h"
#include "services/gateway/core/page.h"

// From arguments, which the engine has checked against the schema, to the core's structs. Null is
// the same as absent. What can still be wrong fails with kInvalid.
namespace vtr::gateway::gql {

std::optional<std::string> TextIn(const json::Value& value);

// These two take all the arguments of a field.
Result<PageRequest> PageRequestIn(const json::Value& arguments);
// That of `asOfBlockHeight`, or the present.
Moment MomentIn(const json::Value& arguments);

// The snapshot says which registry a bare id is of.
Result<search::ServiceFilter> ServiceFilterIn(const Snapshot& snapshot, const json::Value& input);
Result<search::CredentialFilter> CredentialFilterIn(const Snapshot& snapshot,
                                                    const json::Value& input);
Result<search::EcosystemFilter> EcosystemFilterIn(const Snapshot& snapshot,
                                                  const json::Value& input);
Result<search::ParticipantFilter> ParticipantFilterIn(const Snapshot& snapshot,
                                                      const json::Value& input);

search::ServiceOrder ServiceOrderIn(const json::Value& input);
search::EcosystemOrder EcosystemOrderIn(const json::Value& input);

}  // namespace vtr::gateway::gql
