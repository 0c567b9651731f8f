#include "lib/vvp/chain.h"

#include <algorithm>

#include "lib/vvp/brand.h"
#include "lib/vvp/numbers.h"

namespace vtr::vvp {
namespace {

using acdc::Credential;
using acdc::Kind;

constexpr char kGraphInvalid[] = "DOSSIER_GRAPH_INVALID";

class ChainWalk {
 public:
  ChainWalk(Dossier& dossier, keri::Archive& archive, const Policy& policy)
      : dossier_(dossier), archive_(archive), policy_(policy) {}

  bool IsRooted(const Credential& credential) {
    if (!seen_.insert(&credential).second) return dossier_.rooted.contains(&credential);
    const auto vouches = [&](const Credential* parent) {
      if (!IsRooted(*parent) || !Empowers(*parent, credential)) return false;
      if (parent->kind == Kind::kDelegation && credential.kind != Kind::kDelegation &&
          &credential != dossier_.root) {
        dossier_.mandates.push_back(parent);
      }
      return true;
    };
    if (!IsTrusted(credential.issuer) &&
        std::ranges::none_of(dossier_.graph.Parents(credential, archive_), vouches)) {
      return false;
    }
    dossier_.rooted.insert(&credential);
    return true;
  }

  // The root's edge, if it leads to a credential of one of these kinds.
  const Credential* Part(const char* edge, std::initializer_list<Kind> kinds) {
    const Credential* part = dossier_.graph.Follow(*dossier_.root, edge);
    if (part == nullptr || std::ranges::count(kinds, part->kind) > 0) return part;
    if (part->kind == Kind::kOther) {
      Doubt(dossier_.chain,
            fmt::format("the edge {} leads to an unknown kind of credential", edge));
    } else {
      Refute(dossier_.chain, kGraphInvalid,
             fmt::format("the edge {} leads to the wrong kind of credential", edge));
    }
    return nullptr;
  }

  Lineage LineageOf(const Credential* credential, std::string_view edge) const {
    Lineage lineage;
    while (credential && (lineage.empty() || credential->kind == lineage[0]->kind)) {
      lineage.push_back(credential);
      credential = dossier_.graph.Follow(*credential, edge);
    }
    return lineage;
  }

  void RequireRoot(const Credential* credential, std::string_view what) {
    if (credential == nullptr || IsRooted(*credential)) return;
    std::string detail =
        fmt::format("{}, {}, does not lead to a trusted root", what, credential->said);
    // What could not be read might have led there.
    if (dossier_.chain.status == kIndeterminate || dossier_.proofs.status == kIndeterminate ||
        dossier_.structure.status == kIndeterminate) {
      return Doubt(dossier_.chain, std::move(detail));
    }
    Refute(dossier_.chain, kGraphInvalid, std::move(detail));
  }

 private:
  // A root's own delegate speaks for it. A delegate of that one does not: each qualified vLEI
  // issuer is such a delegate, and must show a credential that can be revoked.
  bool IsTrusted(const std::string& aid) {
    if (std::ranges::count(policy_.trusted_roots, aid) > 0) return true;
    const Result<keri::Log>& log = archive_.LogOf(aid);
    return log.ok() && !log->delegators.empty() &&
           std::ranges::count(policy_.trusted_roots, log->delegators[0]) > 0;
  }

  bool MayVet(const Credential& parent) {
    return parent.kind == Kind::kVetting || parent.kind == Kind::kLegalEntity ||
           parent.kind == Kind::kQualifiedIssuer || parent.kind == Kind::kCertification ||
           (parent.kind == Kind::kDelegation && IsTrusted(parent.issuer));
  }

  // Whether holding `parent` lets one issue `child`.
  bool Empowers(const Credential& parent, const Credential& child) {
    const bool is_for_another =
        child.issuee != child.issuer && child.issuer != dossier_.root->issuer;
    switch (child.kind) {
      case Kind::kNumbers:
        // Only along this edge are the terms of each level checked.
        return parent.kind == Kind::kNumbers &&
               &parent == dossier_.graph.Follow(child, "tnalloc") &&
               IsSubset(child.attributes()["numbers"], parent.attributes()["numbers"]);
      case Kind::kVetting:
        return is_for_another && MayVet(parent);
      case Kind::kBrand:
        return parent.kind == Kind::kBrand ? IsSameBrand(child, parent)
                                           : is_for_another && MayVet(parent);
      case Kind::kLegalEntity:
        return parent.kind == Kind::kQualifiedIssuer;
      case Kind::kCertification:
        return parent.kind == Kind::kGovernance;
      case Kind::kQualifiedIssuer:
      case Kind::kGovernance:
        return false;
      default:
        return true;
    }
  }

  Dossier& dossier_;
  keri::Archive& archive_;
  const Policy& policy_;
  std::set<const Credential*> seen_;
};

}  // namespace

void CheckChain(Dossier& dossier, keri::Archive& archive, const Policy& policy) {
  ChainWalk walk(dossier, archive, policy);
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    walk.IsRooted(credential);
    for (const acdc::Edge& edge : credential.edges) {
      const Status holds = dossier.graph.CheckEdge(credential, edge, archive);
      if (!holds.ok()) Object(dossier.chain, kGraphInvalid, said, holds.error());
    }
  }
  if (dossier.root->kind != Kind::kDossier) return walk.RequireRoot(dossier.root, "the root");

  dossier.vetting = walk.Part("vetting", {Kind::kVetting, Kind::kLegalEntity});
  dossier.brand = walk.Part("bownr", {Kind::kBrand});
  dossier.allocator = walk.LineageOf(walk.Part("alloc", {Kind::kDelegation}), "issuer");
  dossier.signing = walk.LineageOf(walk.Part("delsig", {Kind::kDelegation}), "issuer");
  const Credential* numbers = walk.Part("tnalloc", {Kind::kNumbers});
  dossier.numbers = walk.LineageOf(numbers, "tnalloc");
  walk.RequireRoot(dossier.vetting, "the vetting");
  walk.RequireRoot(numbers, "the allocation");
  walk.RequireRoot(dossier.brand, "the brand");
  if (dossier.brand && dossier.vetting && !dossier.brand->is_opaque &&
      dossier.brand->issuee != dossier.vetting->issuee) {
    Refute(dossier.chain, kGraphInvalid, "the brand is not that of the vetted organisation");
  }
}

}  // namespace vtr::vvp
