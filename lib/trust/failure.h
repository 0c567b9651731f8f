#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr::trust {

// Why a credential is not trustable. The database stores these numbers.
enum class ErrorCode {
  kUnsupportedFormat = 0,
  kSignatureInvalid = 1,
  kKeyNotAuthorized = 2,
  kSubjectMismatch = 3,
  kExpired = 4,
  kNotYetValid = 5,
  kRegistryUnknown = 6,
  kSchemaCredentialInvalid = 7,
  kIssuerNotAuthorized = 8,
  kSchemaMismatch = 9,
  kRevoked = 10,
  kIssuerNotVerifiable = 11,
  kUnavailable = 12,
  kIssuanceTimeUnproven = 13,
};

// As the APIs write it, such as "SIGNATURE_INVALID".
std::string_view Name(ErrorCode code);

struct Failure {
  ErrorCode code = ErrorCode::kUnsupportedFormat;
  std::string message;

  bool operator==(const Failure&) const = default;
};

template <typename... Args>
Failure Refuse(ErrorCode code, fmt::format_string<Args...> format, Args&&... args) {
  return {code, fmt::format(format, std::forward<Args>(args)...)};
}

// The failure for an error in reading or verifying `what`, such as "the presentation".
Failure Refuse(std::string_view what, const Error& error);

// The failure under the last rule [TR-6].
Failure UnverifiableIssuer(std::string_view issuer);

// The outcome of a rule.
template <typename T>
using Ruling = Result<T, Failure>;
using Check = Ruling<std::monostate>;

}  // namespace vtr::trust
