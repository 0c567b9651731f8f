#include "lib/trust/failure.h"

#include <array>

namespace vtr::trust {
namespace {

ErrorCode ErrorCodeOf(Code code) {
  switch (code) {
    case Code::kBadSignature:
      return ErrorCode::kSignatureInvalid;
    case Code::kKeyNotAuthorized:
      return ErrorCode::kKeyNotAuthorized;
    case Code::kUnavailable:
    case Code::kNotFound:
      return ErrorCode::kUnavailable;
    default:
      return ErrorCode::kUnsupportedFormat;
  }
}

}  // namespace

std::string_view Name(ErrorCode code) {
  constexpr std::array<std::string_view, 14> kNames = {"UNSUPPORTED_FORMAT",
                                                       "SIGNATURE_INVALID",
                                                       "KEY_NOT_AUTHORIZED",
                                                       "SUBJECT_MISMATCH",
                                                       "EXPIRED",
                                                       "NOT_YET_VALID",
                                                       "REGISTRY_UNKNOWN",
                                                       "SCHEMA_CREDENTIAL_INVALID",
                                                       "ISSUER_NOT_AUTHORIZED",
                                                       "SCHEMA_MISMATCH",
                                                       "REVOKED",
                                                       "ISSUER_NOT_VERIFIABLE",
                                                       "UNAVAILABLE",
                                                       "ISSUANCE_TIME_UNPROVEN"};
  return kNames.at(static_cast<size_t>(code));
}

Failure Refuse(std::string_view what, const Error& error) {
  return Refuse(ErrorCodeOf(error.code), "{}: {}", what, error.message);
}

Failure UnverifiableIssuer(std::string_view issuer) {
  return Refuse(ErrorCode::kIssuerNotVerifiable, "its issuer {} is not a Verifiable Service",
                issuer);
}

}  // namespace vtr::trust
