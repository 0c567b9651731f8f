#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/containers.h"
#include "lib/trust/assessment.h"

// The cheap half of Pass2: from what each DID presents to who is a Verifiable Service.
namespace vtr::trust {

// A Service or operator credential that passed every rule but the one on its issuer's standing.
struct Voucher {
  EcsType type = EcsType::kNone;
  std::string ecosystem;
  std::string issuer;
  Issuance issuance = Issuance::kByAnother;
  bool production = false;

  bool operator==(const Voucher&) const = default;
};

// The part of an assessment that verdicts rest on. Claims are not in it, so a DID that only changes
// its name disturbs none of its dependants.
struct Basis {
  bool resolvable = false;
  // The ECS ecosystems for which it presents a Service credential, trustable or not.
  std::vector<std::string> ecosystems;
  std::vector<Voucher> vouchers;
  // The other DIDs that issued its passing credentials, optional ones included.
  std::vector<std::string> issuers;

  bool operator==(const Basis&) const = default;
};

Basis BasisOf(const Assessment& assessment);

// The credentials behind the basis's vouchers, in the same order.
std::vector<const JudgedCredential*> VouchingCredentials(const Assessment& assessment);

// Who must present the operator credential for a Service credential of `did`. It is one of the two.
const std::string& OperatorOf(const std::string& did, const std::string& issuer, Issuance issuance);

// The positions of the operator credentials that count for `ecosystem`. They are counted before
// their issuers' standing is asked: were they counted after, one issuer's fall could raise a DID,
// and a fixed point might not exist.
std::vector<int64_t> CountOperators(const Basis& basis, std::string_view ecosystem);

// The database stores the numbers of these two.
enum class TrustStatus { kUntrusted = 0, kPartial = 1, kTrusted = 2 };
enum class Reason {
  kNone = 0,
  kDidUnresolvable = 1,
  kNoServiceCredential = 2,
  kNoOperatorCredential = 3,
  kMultipleOperatorCredentials = 4,
};

// As the APIs write them.
std::string_view Name(TrustStatus status);
std::string_view Name(Reason reason);

// A Service credential and the operator credential that together satisfy an ecosystem. Both are
// positions among the vouchers of the DID that presents them.
struct Support {
  int64_t service = 0;
  std::string operator_did;
  int64_t operator_credential = 0;

  bool operator==(const Support&) const = default;
};

struct Verdict {
  TrustStatus status = TrustStatus::kUntrusted;
  Reason reason = Reason::kNone;
  bool production = false;
  std::vector<Support> supports;
  // Those of the basis's issuers that are not Verifiable Services, sorted.
  std::vector<std::string> unverifiable_issuers;

  bool IsVerifiableService() const { return status != TrustStatus::kUntrusted; }
  // Whether one of the DID's own credentials passes the last rule too.
  bool IsTrustable(const JudgedCredential& credential) const;
  bool operator==(const Verdict&) const = default;
};

// A DID as the fixed point sees it.
struct Standing {
  const Basis* basis = nullptr;
  bool verifiable = false;
};

// The verdicts of the `open` DIDs, in their order: the greatest fixed point, which does not depend
// on that order. `graph` holds them, their issuers and those issuers' issuers; a DID that it lacks
// is no Verifiable Service. The others in it keep the standing that they are given, so `open` must
// hold every dependant of a changed basis.
std::vector<Verdict> Decide(std::span<const std::string> open, StringMap<Standing> graph);

}  // namespace vtr::trust
