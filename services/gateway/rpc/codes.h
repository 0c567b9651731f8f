#pragma once

#include <grpcpp/support/status_code_enum.h>

#include <string_view>

#include "lib/base/result.h"
#include "services/gateway/core/refusals.h"

namespace vtr::gateway::rpc {

constexpr grpc::StatusCode StatusCodeOf(Code code) {
  switch (code) {
    case Code::kInvalid:
    case Code::kUnsupported:
      return grpc::INVALID_ARGUMENT;
    case kUnauthenticated:
      return grpc::UNAUTHENTICATED;
    case Code::kNotFound:
      return grpc::NOT_FOUND;
    case Code::kAhead:
      return grpc::OUT_OF_RANGE;
    case Code::kGone:
      return grpc::FAILED_PRECONDITION;
    case Code::kLimitExceeded:
      return grpc::RESOURCE_EXHAUSTED;
    case Code::kUnavailable:
      return grpc::UNAVAILABLE;
    default:
      return grpc::INTERNAL;
  }
}

constexpr std::string_view NameOf(grpc::StatusCode code) {
  constexpr std::string_view kNames[] = {"OK",
                                         "CANCELLED",
                                         "UNKNOWN",
                                         "INVALID_ARGUMENT",
                                         "DEADLINE_EXCEEDED",
                                         "NOT_FOUND",
                                         "ALREADY_EXISTS",
                                         "PERMISSION_DENIED",
                                         "RESOURCE_EXHAUSTED",
                                         "FAILED_PRECONDITION",
                                         "ABORTED",
                                         "OUT_OF_RANGE",
                                         "UNIMPLEMENTED",
                                         "INTERNAL",
                                         "UNAVAILABLE",
                                         "DATA_LOSS",
                                         "UNAUTHENTICATED"};
  return kNames[code];
}

}  // namespace vtr::gateway::rpc
