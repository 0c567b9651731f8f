#include "lib/trust/validity.h"

#include "lib/base/text.h"
#include "lib/trust/shared_credential.h"

namespace vtr::trust {
namespace {

// For an issuer whose clock runs ahead of ours. The end of validity has no grace.
constexpr absl::Duration kStartGrace = absl::Minutes(5);

Result<bool> IsStatusSet(Inquiry& inquiry, const credential::StatusEntry& entry,
                         const did::Document& issuer) {
  if (!entry.IsCheckable()) {
    return Fail(Code::kUnsupported, "its {} entry is incomplete or of an unknown type",
                Quote(entry.type));
  }
  ASSIGN_OR_RETURN(const auto shared,
                   FindSharedCredential(inquiry, Link::Kind::kStatusList, entry.list_url));
  RETURN_IF_ERROR(shared->credential);
  const auto list = ReadSharedStatusList(inquiry, *shared, issuer, entry.list_url);
  RETURN_IF_ERROR(*list);
  if (const Check dates = CheckDates(inquiry, *shared->credential); !dates.ok()) {
    return Fail(Code::kInvalid, "the list is out of date: {}", dates.error().message);
  }
  return credential::IsSet(**list, entry);
}

// Lists for these purposes say nothing against a credential.
bool IsInformative(const credential::StatusEntry& entry) {
  return entry.IsCheckable() && (entry.purpose == "message" || entry.purpose == "refresh");
}

Check CheckPeriod(Inquiry& inquiry, std::string_view what, OptionalTime start, OptionalTime end) {
  if (end && inquiry.HasCome(*end)) {
    return Refuse(ErrorCode::kExpired, "{} expired at {}", what, vtr::FormatTime(*end));
  }
  if (start && !inquiry.HasCome(*start - kStartGrace)) {
    return Refuse(ErrorCode::kNotYetValid, "{} is not valid before {}", what,
                  vtr::FormatTime(*start));
  }
  return {};
}

}  // namespace

Check CheckDates(Inquiry& inquiry, const credential::Credential& credential) {
  const OptionalTime start = std::max(credential.valid_from(), credential.issued_at());
  return CheckPeriod(inquiry, "it", start, credential.valid_until());
}

Check CheckDates(Inquiry& inquiry, const credential::Presentation& presentation) {
  return CheckPeriod(inquiry, "its presentation", presentation.valid_from(),
                     presentation.valid_until());
}

Check CheckStatus(Inquiry& inquiry, const credential::Credential& credential,
                  const did::Document& issuer) {
  Check outcome;
  for (const credential::StatusEntry& entry : credential.statuses()) {
    if (IsInformative(entry)) continue;
    const Result<bool> set = IsStatusSet(inquiry, entry, issuer);
    if (set.ok() && *set) {
      return Refuse(ErrorCode::kRevoked, "it is {} in the status list {}",
                    entry.purpose == "suspension" ? "suspended" : "revoked", Quote(entry.list_url));
    }
    if (!set.ok() && outcome.ok()) {
      outcome = Refuse(ErrorCode::kUnavailable, "its status in {} is unknown: {}",
                       Quote(entry.list_url), set.error().message);
    }
  }
  return outcome;
}

}  // namespace vtr::trust
