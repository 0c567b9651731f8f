#include "lib/vvp/context.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/vvp/numbers.h"

namespace vtr::vvp {

Claim CheckContext(const Call& call, const Passport* passport, const Policy& policy) {
  constexpr char kCode[] = "CONTEXT_MISMATCH";
  constexpr absl::Duration kInviteTolerance = absl::Seconds(30);
  Claim claim = ClaimOf("context_aligned");
  if (!call.sip) {
    constexpr char kAbsent[] = "SIP context not provided";
    policy.requires_context ? Refute(claim, kCode, kAbsent) : Doubt(claim, kAbsent);
    return claim;
  }
  if (passport == nullptr) return Skipped(claim.rule, "the PASSporT could not be read");
  if (NumberOfUri(call.sip->from_uri) != passport->origin) {
    Refute(claim, kCode,
           fmt::format("From is {}, and orig is {}", Quote(call.sip->from_uri), passport->origin));
  }
  if (std::ranges::count(passport->destinations, NumberOfUri(call.sip->to_uri)) == 0) {
    Refute(claim, kCode, fmt::format("To, {}, is not in dest", Quote(call.sip->to_uri)));
  }
  const OptionalTime invited = ParseTime(call.sip->invite_time);
  if (!invited) {
    Doubt(claim, "invite_time is not an RFC 3339 time");
  } else if (absl::AbsDuration(*invited - absl::FromUnixSeconds(passport->issued)) >
             kInviteTolerance) {
    Refute(claim, kCode, "iat is over 30 seconds from the time of the INVITE");
  }
  return claim;
}

Claim CheckDialog(const Call& call, const Passport& passport) {
  Claim claim = ClaimOf("dialog_matched");
  if (passport.claims["call-id"] != json::Value(call.call_id)) {
    Refute(claim, "DIALOG_MISMATCH", "its call-id is not that of the call");
  }
  const std::optional<int64_t> cseq = passport.claims["cseq"].integer();
  if (!cseq || !call.sip || cseq != call.sip->cseq) {
    Refute(claim, "DIALOG_MISMATCH", "its cseq is not that of the call");
  }
  return claim;
}

}  // namespace vtr::vvp
