#pragma once

#include <string>
#include <vector>

#include "sandbox/demo.h"
#include "sandbox/network.h"

namespace vtr::sandbox {

// Who is on the demo's network. All are fictional.
struct Cast {
  std::vector<CastMember> members;
  std::string trusted_did;
  std::string forged_did;
  // For the changes that keep the demo's ledger moving.
  const Actor* sample = nullptr;
  Grant paying_verifier;
};

// Stages the whole cast on a new network.
Cast AddCast(Network& network);

}  // namespace vtr::sandbox
