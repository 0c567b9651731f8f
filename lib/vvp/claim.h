#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/trust/explanation.h"

// The claim tree is a tree of checks. A claim's name is its `rule`. What was found about it are its
// children that have no name, and each of those that has a code is one of the response's errors.
namespace vtr::vvp {

using Claim = trust::Explanation;
using enum trust::Validity;

inline Claim ClaimOf(std::string_view name) { return {.rule = std::string(name)}; }

// A parent takes the worst status of its required children.
void Adopt(Claim& parent, Claim child, bool required = true);

// The code is left out where a finding is no error by itself. One on a doubt must be recoverable.
void Refute(Claim& claim, std::string_view code, std::string detail);
void Doubt(Claim& claim, std::string detail, std::string_view code = "");
// Doubts the claim if the error says only that something could not be checked; else refutes it.
void Object(Claim& claim, std::string_view code, std::string_view subject, const Error& error);
void Cite(Claim& claim, std::string evidence);

Claim Skipped(std::string_view name, std::string_view why);

// Whether the same call might pass later.
bool IsRecoverable(std::string_view code);

}  // namespace vtr::vvp
