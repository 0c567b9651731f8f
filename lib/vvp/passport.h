#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/config/settings.h"
#include "lib/vvp/call.h"
#include "lib/vvp/claim.h"

// The VVP-Identity header and the PASSporT.
namespace vtr::vvp {

using Policy = config::CallPolicy;

inline constexpr size_t kLargestToken = size_t{32} << 10;

struct Fault {
  std::string code;
  std::string message;
};

// Nothing in it is signed.
struct Identity {
  std::string ppt;
  std::string kid;
  int64_t issued = 0;
  std::optional<int64_t> expires;
};

// Where a signer's key event log is.
struct Oobi {
  std::string url;
  std::string aid;
  // The URL up to "/oobi/".
  std::string host;
};

struct Passport {
  std::string signed_part;
  // The ways in which its signature can be read.
  std::vector<std::string> signatures;
  std::string ppt;
  std::string kid;
  Oobi oobi;
  json::Value claims;
  int64_t issued = 0;
  std::optional<int64_t> expires;
  // With "+". A callee's may have none.
  std::string origin;
  std::vector<std::string> destinations;
  // Each is empty when it is absent.
  std::string dossier_url;
  std::vector<std::string> card;
  std::string goal;
};

Result<Identity, Fault> ReadIdentity(const Call& call, const Policy& policy);
Result<Passport, Fault> ReadPassport(std::string_view token, Call::Party party,
                                     const Policy& policy);

Claim CheckBinding(const Passport& passport, const Identity& identity);
Claim CheckTiming(const Passport& passport, const Identity& identity, const Call& call,
                  const Policy& policy);

}  // namespace vtr::vvp
