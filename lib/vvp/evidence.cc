#include "lib/vvp/evidence.h"

namespace vtr::vvp {
namespace {

// In memory, what was read takes about this many times its size.
constexpr size_t kSwelling = 4;
constexpr size_t kLeastCost = 4096;

template <typename T>
Evidence::Kept<T> IfFresh(Evidence::Kept<T> kept, absl::Time now) {
  return kept && absl::AbsDuration(now - kept->read_at) < kept->life ? kept : nullptr;
}

// The OOBI's host is part of it, since that host may have had a say on revocation.
std::string DossierKey(const Passport& passport, std::string_view name) {
  return fmt::format("{} {}", passport.oobi.host, name);
}

}  // namespace

Evidence::Evidence(Policy policy, acdc::Schemas schemas, Fetch fetch, size_t cache_bytes)
    : policy_(std::move(policy)),
      schemas_(std::move(schemas)),
      fetch_(std::move(fetch)),
      signers_(cache_bytes / 4),
      dossiers_(cache_bytes - cache_bytes / 4) {}

Evidence::Kept<Signer> Evidence::FindSigner(const Oobi& oobi, absl::Time now) {
  return IfFresh<Signer>(signers_.Find(oobi.url), now);
}

Evidence::Kept<Dossier> Evidence::FindDossier(const Passport& passport, absl::Time now) {
  const auto find = [&](std::string_view name) {
    return IfFresh<Dossier>(dossiers_.Find(DossierKey(passport, name)), now);
  };
  // What the URL itself served may be newer.
  if (Kept<Dossier> kept = find("at " + passport.dossier_url)) return kept;
  for (const std::string& said : SaidsIn(passport.dossier_url)) {
    if (Kept<Dossier> kept = find(said)) return kept;
  }
  return nullptr;
}

Evidence::Kept<Signer> Evidence::FetchSigner(const Oobi& oobi, absl::Time now) {
  Signer signer = ReadSigner(oobi, std::move(fetch_(Resource::kKeyEvents, {oobi.url})[0]));
  const absl::Duration life = signer.log ? policy_.key_state_ttl : kShortMemory;
  const size_t cost = kLeastCost + kSwelling * signer.stream.size();
  return signers_.Put(oobi.url, {std::move(signer), now, life}, cost);
}

Evidence::Kept<Dossier> Evidence::FetchDossier(const Passport& passport, const Signer& signer,
                                               absl::Time now) {
  Dossier dossier =
      LoadDossier(passport.dossier_url, passport.oobi, signer, {policy_, schemas_, fetch_});
  // Anyone can serve a spoilt copy of a dossier, so only a whole one is filed under its SAID.
  const bool is_settled = dossier.structure.status == kValid && dossier.proofs.status == kValid &&
                          dossier.chain.status != kIndeterminate &&
                          dossier.revocation.status != kIndeterminate &&
                          dossier.signer_doubts.empty();
  const bool is_named = is_settled && !SaidsIn(passport.dossier_url).empty();
  std::string key =
      DossierKey(passport, is_named ? dossier.root->said : "at " + passport.dossier_url);
  const size_t cost = kLeastCost + kSwelling * dossier.bytes;
  return dossiers_.Put(
      std::move(key), {std::move(dossier), now, is_settled ? policy_.revocation_ttl : kShortMemory},
      cost);
}

}  // namespace vtr::vvp
