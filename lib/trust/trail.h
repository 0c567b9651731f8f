#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "lib/base/time.h"
#include "lib/trust/failure.h"

namespace vtr::trust {

// The rules on one credential. The database stores these numbers.
enum class Rule {
  kFormat = 0,
  kPresentationProof = 1,
  kSubject = 2,
  kDates = 3,
  kPresentationDates = 4,
  kSchemaKnown = 5,
  kSchemaCredential = 6,
  kIssuerPermission = 7,
  kProof = 8,
  kClaims = 9,
  kStatus = 10,
  // Only on a registry that anchors digests.
  kAnchor = 11,
};

// In the order in which they are applied.
inline constexpr Rule kRules[] = {Rule::kFormat,
                                  Rule::kPresentationProof,
                                  Rule::kSubject,
                                  Rule::kDates,
                                  Rule::kPresentationDates,
                                  Rule::kSchemaKnown,
                                  Rule::kSchemaCredential,
                                  Rule::kAnchor,
                                  Rule::kIssuerPermission,
                                  Rule::kProof,
                                  Rule::kClaims,
                                  Rule::kStatus};

struct Objection {
  Rule rule = Rule::kFormat;
  Failure failure;
};

// What Judge did with one credential. A rule that is in neither list was not reached.
struct Trail {
  std::vector<Rule> passed;
  std::vector<Objection> objections;
  // What the rules on the anchor, the issuer's permission and the status found, if they were
  // reached.
  OptionalTime anchored_at;
  int64_t permission_id = 0;
  std::vector<std::string> status_lists;

  bool Reached(Rule rule) const {
    return std::ranges::count(passed, rule) +
               std::ranges::count(objections, rule, &Objection::rule) >
           0;
  }

  // Notes the outcome of a rule, and passes it on.
  template <typename T>
  Ruling<T> Note(Rule rule, Ruling<T> outcome) {
    if (outcome.ok()) {
      passed.push_back(rule);
    } else {
      objections.push_back({rule, outcome.error()});
    }
    return outcome;
  }
};

}  // namespace vtr::trust
