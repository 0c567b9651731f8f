#pragma once

#include "lib/base/result.h"

// Why a sound request is turned away.
namespace vtr::gateway {

// The code for a token that is missing or wrong.
inline constexpr Code kUnauthenticated = Code::kKeyNotAuthorized;

inline Error DatabaseDown() { return {Code::kUnavailable, "the database is not available"}; }

inline Error Overloaded() {
  return {Code::kUnavailable, "the gateway is overloaded; try again shortly"};
}

inline Error Stopping() { return {Code::kUnavailable, "the gateway is stopping; try again"}; }

inline Error PastTheHistory() {
  return {Code::kGone, "that snapshot is older than the history that is kept"};
}

inline Error OfLostHistory() {
  return {
      Code::kGone,
      "the cursor is of commits that the database lost in a restore or fail-over: start afresh"};
}

}  // namespace vtr::gateway
