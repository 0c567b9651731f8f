#pragma once

#include <optional>
#include <string>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/json/value.h"

namespace vtr::vvp {

struct Sip {
  std::string from_uri;
  std::string to_uri;
  std::string invite_time;
  std::optional<int64_t> cseq;
};

// What is to be verified.
struct Call {
  enum class Party { kCaller, kCallee };

  Party party = Party::kCaller;
  // The VVP-Identity header; empty if there was none.
  std::string identity;
  std::string passport;
  // For a callee, to compare goals with.
  std::string caller_passport;
  std::string call_id;
  std::optional<Sip> sip;
  absl::Time now;
};

// From the body of POST /verify or /verify-callee. Fails with kInvalid, and names the field.
Result<Call> ReadCall(const json::Value& body);

// Fails with kInvalid if a callee's call lacks the header, the call id, `sip` or its `cseq`.
Status RequireDialog(const Call& call);

}  // namespace vtr::vvp
