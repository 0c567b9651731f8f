#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lib/trust/explanation.h"
#include "lib/trust/rules.h"
#include "lib/trust/verdict.h"

namespace vtr::trust {

// What Pass2 concluded about one DID.
struct Dossier {
  const Assessment* assessment = nullptr;
  const Verdict* verdict = nullptr;
  int64_t block = 0;
};

// Nothing for a DID that is not tracked. What it points to must outlive the call of Explain.
using FindDossier = std::function<std::optional<Dossier>(const std::string& did)>;

// Arranges what Judge and Decide recorded as a tree, whose root is valid only for a TRUSTED DID. It
// applies no rule itself, so it cannot disagree with the verdict. It follows each issuer that is no
// Verifiable Service to the fault behind that. The size and depth of the tree are bounded.
Explanation Explain(const std::string& did, const Dossier& dossier, const FindDossier& find,
                    const Rules& rules);

}  // namespace vtr::trust
