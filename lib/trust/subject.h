#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// A subject is something that Pass2 assesses on its own: a DID, a VTJSC, or the governance
// framework of a trust registry. Its key is a string; a DID is its own key.
namespace vtr::trust {

struct Subject {
  enum class Kind { kDid, kSchemaCredential, kFramework };

  Kind kind = Kind::kDid;
  // The DID, the VTJSC's URL, or the registry that holds the trust registry.
  std::string name;
  int64_t trust_registry_id = 0;
};

std::string SchemaCredentialSubject(std::string_view url);
std::string FrameworkSubject(std::string_view registry, int64_t trust_registry_id);

bool IsDidSubject(std::string_view key);
Subject ParseSubject(std::string_view key);

}  // namespace vtr::trust
