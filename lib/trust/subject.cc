#include "lib/trust/subject.h"

#include <fmt/core.h>

#include "lib/base/text.h"

namespace vtr::trust {
namespace {

constexpr std::string_view kSchemaCredentialPrefix = "vtjsc ";
constexpr std::string_view kFrameworkPrefix = "framework ";

}  // namespace

std::string SchemaCredentialSubject(std::string_view url) {
  return fmt::format("{}{}", kSchemaCredentialPrefix, url);
}

std::string FrameworkSubject(std::string_view registry, int64_t trust_registry_id) {
  return fmt::format("{}{} {}", kFrameworkPrefix, trust_registry_id, registry);
}

bool IsDidSubject(std::string_view key) { return key.starts_with("did:"); }

Subject ParseSubject(std::string_view key) {
  if (key.starts_with(kSchemaCredentialPrefix)) {
    key.remove_prefix(kSchemaCredentialPrefix.size());
    return {.kind = Subject::Kind::kSchemaCredential, .name = std::string(key)};
  }
  if (key.starts_with(kFrameworkPrefix)) {
    key.remove_prefix(kFrameworkPrefix.size());
    const size_t space = key.find(' ');
    return {.kind = Subject::Kind::kFramework,
            .name = std::string(key.substr(space + 1)),
            .trust_registry_id = ParseInt(key.substr(0, space)).value_or(0)};
  }
  return {.kind = Subject::Kind::kDid, .name = std::string(key)};
}

}  // namespace vtr::trust
