#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/acdc/graph.h"
#include "lib/acdc/schemas.h"
#include "lib/vvp/signer.h"
#include "lib/vvp/sources.h"

namespace vtr::vvp {

// A credential and then those that it draws its authority from.
using Lineage = std::vector<const acdc::Credential*>;

// All that can be known of a dossier before there is a call.
struct Dossier {
  // Whether it is proven, chained to a trusted root and unrevoked.
  bool IsSound() const;

  Claim structure = ClaimOf("structure_valid");
  Claim proofs = ClaimOf("acdc_signatures_valid");
  Claim chain = ClaimOf("chain_verified");
  Claim revocation = ClaimOf("revocation_clear");

  acdc::Graph graph;
  // Null if it could not be read. It and the rest point into `graph`.
  const acdc::Credential* root = nullptr;
  // By the root's edges. Each is null or empty unless it is of the right kind.
  const acdc::Credential* vetting = nullptr;
  const acdc::Credential* brand = nullptr;
  Lineage allocator;
  Lineage signing;
  Lineage numbers;
  // The delegations by which a root lets others vet.
  Lineage mandates;
  // Those that reach a trusted root.
  std::set<const acdc::Credential*> rooted;
  // Of those who may sign, where the dossier or a witness has them.
  std::map<std::string, keri::Log> signer_logs;
  // Why such a log may not be the latest.
  std::map<std::string, std::string> signer_doubts;
  // The size of what was read.
  size_t bytes = 0;
};

struct Surroundings {
  const Policy& policy;
  const acdc::Schemas& schemas;
  const Fetch& fetch;
};

// The SAIDs in a URL's path, one of which must be that of the dossier there.
std::vector<std::string> SaidsIn(std::string_view url);

// Fetches it, and then the logs that would show a revocation.
Dossier LoadDossier(const std::string& url, const Oobi& oobi, const Signer& signer,
                    const Surroundings& given);

Dossier UnreadDossier(std::string_view why);

}  // namespace vtr::vvp
