#pragma once

#include <grpcpp/support/status_code_enum.h>

#include "lib/base/result.h"

namespace vtr::gateway::rpc {

constexpr grpc::StatusCode StatusCodeOf(Code code) {
  switch (code) {
    case Code::kInvalid:
    case Code::kUnsupported:
      return grpc::INVALID_ARGUMENT;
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

}  // namespace vtr::gateway::rpc
