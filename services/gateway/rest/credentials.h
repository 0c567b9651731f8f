#pragma once

#include "services/gateway/core/resolve.h"

// Credentials as the REST routes show them.
namespace vtr::gateway::rest {

// A trustable one. `presented_by` is null for one that was offered.
json::Object CredentialJson(Reader& reader, const trust::JudgedCredential& credential,
                            const std::string* presented_by);
json::Object FailureJson(const FailedCredential& failed);

}  // namespace vtr::gateway::rest
