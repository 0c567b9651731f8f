#pragma once

#include <optional>
#include <string>

#include "lib/trust/assessment.h"
#include "lib/trust/explanation.h"
#include "lib/trust/rules.h"

// The words of an explanation: what each rule asks, and what to do when it fails. Nothing here
// decides anything.
namespace vtr::trust::advice {

// A valid check of this rule, with its evidence.
Explanation Describe(Rule rule, const JudgedCredential& credential);

// As in "Organization credential".
std::string KindOf(const JudgedCredential& credential);

// `rule` is unknown for a credential that has no trail.
std::string ForCredential(std::optional<Rule> rule, ErrorCode code,
                          const JudgedCredential& credential, const std::string& holder,
                          const Rules& rules);
std::string ForDid(Unresolved cause, const std::string& did);
std::string ForUrl(const std::string& url);
inline constexpr char kForLimit[] =
    "Link fewer or smaller presentations, and the essential ones first.";
// `kind` is as in "a Service credential".
std::string ForMissing(std::string_view kind, const std::string& holder, const Rules& rules);

}  // namespace vtr::trust::advice
