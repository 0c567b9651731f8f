#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "lib/trust/explanation.h"
#include "lib/trust/inquiry.h"

// Judging a credential that somebody was offered, and that no DID need present [CIT-3].
namespace vtr::trust {

struct Offer {
  // An object, a JWT, or an envelope.
  json::Value credential;
  // If set, whom it must be about.
  std::string subject;
  // The caller's own evidence, for where ours has none: bytes by URL, and times by digest. A DID's
  // documents are never taken from here.
  std::map<std::string, std::string> documents;
  ledger::AnchorTimes anchors;
};

struct JudgedOffer {
  JudgedCredential credential;
  std::string subject;
  std::vector<std::string> warnings;
  bool is_anchor_supplied = false;
  // What the caller could supply to settle an indeterminate answer.
  std::vector<std::string> missing_urls;
  std::vector<AwaitedAnchor> missing_anchors;

  Validity status() const;
};

// Says whether a DID is a Verifiable Service.
using StandingOf = std::function<bool(const std::string& did)>;

// Applies every rule that is not about a presentation. It keeps nothing.
JudgedOffer JudgeOffer(const Offer& offer, Evidence& held, const Rules& rules, absl::Time now,
                       const StandingOf& is_verifiable);

// Whether an Offer may bring the document of this URL.
bool MayBeSupplied(std::string_view url);

}  // namespace vtr::trust
