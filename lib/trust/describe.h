#pragma once

#include "lib/credential/skim.h"
#include "lib/trust/judge.h"

// Fills in what a JudgedCredential tells. Nothing here decides anything.
namespace vtr::trust {

// `read` is the outcome of reading `embedded`.
credential::Label LabelOf(const Result<credential::Credential>& read, const json::Value& embedded);

// What is told of any credential, then of one that can be read, then of one that passes.
JudgedCredential DescribeLabelled(const credential::Label& label,
                                  const Ruling<CitedSchema>& schema);
void DescribeReadable(const credential::Credential& credential, JudgedCredential& judged);
void DescribePassing(const credential::Credential& credential, const Grounds& grounds,
                     JudgedCredential& judged);

}  // namespace vtr::trust
