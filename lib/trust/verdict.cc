#include "lib/trust/verdict.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace vtr::trust {
namespace {

using Graph = StringMap<Standing>;

void SortUnique(std::vector<std::string>& names) {
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
}

const Basis& BasisIn(const Graph& graph, std::string_view did) {
  static const Basis* const nothing = new Basis();
  const auto found = graph.find(did);
  return found == graph.end() ? *nothing : *found->second.basis;
}

bool IsVerifiableIn(const Graph& graph, std::string_view did) {
  const auto found = graph.find(did);
  return found != graph.end() && found->second.verifiable;
}

bool Holds(const Voucher& voucher, const Graph& graph) {
  return voucher.issuance != Issuance::kByAnother || IsVerifiableIn(graph, voucher.issuer);
}

// The position of the one operator credential that `basis` presents for `ecosystem` [VS-REQ-3,
// VS-REQ-4].
Result<int64_t, Reason> FindOperator(const Basis& basis, std::string_view ecosystem,
                                     const Graph& graph) {
  const std::vector<int64_t> counted = CountOperators(basis, ecosystem);
  if (counted.size() > 1) return Reason::kMultipleOperatorCredentials;
  if (counted.empty() || !Holds(basis.vouchers[counted[0]], graph)) {
    return Reason::kNoOperatorCredential;
  }
  return counted[0];
}

// One DID's verdict, taking the standing of all others as given.
Verdict Weigh(const std::string& did, const Graph& graph) {
  const Basis& basis = BasisIn(graph, did);
  if (!basis.resolvable) return {.reason = Reason::kDidUnresolvable};

  Verdict verdict{.reason = Reason::kNoServiceCredential, .production = true};
  std::vector<std::string> satisfied;
  for (int64_t i = 0; i < std::ssize(basis.vouchers); ++i) {
    const Voucher& service = basis.vouchers[i];
    if (service.type != EcsType::kService || !Holds(service, graph)) continue;
    verdict.production &= service.production;
    const std::string& operator_did = OperatorOf(did, service.issuer, service.issuance);
    const Basis& operator_basis = BasisIn(graph, operator_did);
    const auto found = FindOperator(operator_basis, service.ecosystem, graph);
    if (!found.ok()) {
      verdict.reason = std::max(verdict.reason, found.error());
      continue;
    }
    verdict.production &= operator_basis.vouchers[*found].production;
    verdict.supports.push_back({i, operator_did, *found});
    satisfied.push_back(service.ecosystem);
  }

  SortUnique(satisfied);
  if (satisfied.empty()) {
    verdict.production = false;
  } else {
    verdict.status = satisfied == basis.ecosystems ? TrustStatus::kTrusted : TrustStatus::kPartial;
    verdict.reason = Reason::kNone;
  }
  for (const std::string& issuer : basis.issuers) {
    if (!IsVerifiableIn(graph, issuer)) verdict.unverifiable_issuers.push_back(issuer);
  }
  return verdict;
}

// For each DID, the positions in `open` of those whose verdicts read its standing.
StringMap<std::vector<size_t>> ReadersOf(std::span<const std::string> open, const Graph& graph) {
  StringMap<std::vector<size_t>> readers;
  for (size_t i = 0; i < open.size(); ++i) {
    const Basis& basis = BasisIn(graph, open[i]);
    for (const std::string& issuer : basis.issuers) readers[issuer].push_back(i);
    for (const Voucher& service : basis.vouchers) {
      if (service.type != EcsType::kService || service.issuance == Issuance::kByHolder) continue;
      for (const Voucher& voucher : BasisIn(graph, service.issuer).vouchers) {
        if (IsOperator(voucher.type)) readers[voucher.issuer].push_back(i);
      }
    }
  }
  return readers;
}

}  // namespace

std::vector<const JudgedCredential*> VouchingCredentials(const Assessment& assessment) {
  std::vector<const JudgedCredential*> vouching;
  for (const JudgedCredential& credential : assessment.credentials) {
    if (credential.failure) continue;
    if (credential.ecs_type == EcsType::kService || IsOperator(credential.ecs_type)) {
      vouching.push_back(&credential);
    }
  }
  return vouching;
}

Basis BasisOf(const Assessment& assessment) {
  Basis basis{.resolvable = assessment.resolvable};
  for (const JudgedCredential& credential : assessment.credentials) {
    if (credential.ecs_type == EcsType::kService) basis.ecosystems.push_back(credential.ecosystem);
    if (!credential.failure && credential.issuance != Issuance::kByHolder) {
      basis.issuers.push_back(credential.issuer);
    }
  }
  SortUnique(basis.ecosystems);
  SortUnique(basis.issuers);
  for (const JudgedCredential* credential : VouchingCredentials(assessment)) {
    basis.vouchers.push_back({credential->ecs_type, credential->ecosystem, credential->issuer,
                              credential->issuance, credential->production});
  }
  return basis;
}

const std::string& OperatorOf(const std::string& did, const std::string& issuer,
                              Issuance issuance) {
  return issuance == Issuance::kByHolder ? did : issuer;
}

std::vector<int64_t> CountOperators(const Basis& basis, std::string_view ecosystem) {
  std::vector<int64_t> same;
  std::vector<int64_t> others;
  for (int64_t i = 0; i < std::ssize(basis.vouchers); ++i) {
    const Voucher& voucher = basis.vouchers[i];
    if (IsOperator(voucher.type)) (voucher.ecosystem == ecosystem ? same : others).push_back(i);
  }
  return same.empty() ? others : same;
}

std::string_view Name(TrustStatus status) {
  constexpr std::array<std::string_view, 3> kNames = {"UNTRUSTED", "PARTIAL", "TRUSTED"};
  return kNames.at(static_cast<size_t>(status));
}

std::string_view Name(Reason reason) {
  constexpr std::array<std::string_view, 5> kNames = {
      "", "DID_UNRESOLVABLE", "NO_SERVICE_CREDENTIAL", "NO_OPERATOR_CREDENTIAL",
      "MULTIPLE_OPERATOR_CREDENTIALS"};
  return kNames.at(static_cast<size_t>(reason));
}

bool Verdict::IsTrustable(const JudgedCredential& credential) const {
  return !credential.failure &&
         (credential.issuance != Issuance::kByAnother ||
          !std::ranges::binary_search(unverifiable_issuers, credential.issuer));
}

std::vector<Verdict> Decide(std::span<const std::string> open, Graph graph) {
  // Start from "all are Verifiable Services" and strike out until nothing changes.
  for (const std::string& did : open) graph.at(did).verifiable = true;
  StringMap<std::vector<size_t>> readers = ReadersOf(open, graph);
  std::vector<Verdict> verdicts(open.size());
  std::vector<size_t> queue(open.size());
  std::iota(queue.begin(), queue.end(), 0);
  std::vector<bool> queued(open.size(), true);

  for (size_t next = 0; next < queue.size(); ++next) {
    const size_t i = queue[next];
    queued[i] = false;
    verdicts[i] = Weigh(open[i], graph);
    Standing& standing = graph.at(open[i]);
    if (verdicts[i].IsVerifiableService() || !standing.verifiable) continue;
    standing.verifiable = false;
    for (const size_t reader : readers[open[i]]) {
      if (!queued[reader]) queue.push_back(reader);
      queued[reader] = true;
    }
  }
  return verdicts;
}

}  // namespace vtr::trust
