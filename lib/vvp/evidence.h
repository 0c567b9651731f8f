#pragma once

#include <memory>
#include <string>

#include "lib/base/lru_cache.h"
#include "lib/vvp/dossier.h"

namespace vtr::vvp {

// For what failed or could not be settled, and before a key state is fetched again early.
inline constexpr absl::Duration kShortMemory = absl::Seconds(2);

// Key states and dossiers, fetched when they are needed and kept for a while. Safe from any thread.
class Evidence {
 public:
  template <typename T>
  struct Dated {
    T value;
    absl::Time read_at;
    absl::Duration life;
  };
  template <typename T>
  using Kept = std::shared_ptr<const Dated<T>>;

  Evidence(Policy policy, acdc::Schemas schemas, Fetch fetch, size_t cache_bytes);

  const Policy& policy() const { return policy_; }

  // Null unless one is kept that is fresh at `now`.
  Kept<Signer> FindSigner(const Oobi& oobi, absl::Time now);
  Kept<Dossier> FindDossier(const Passport& passport, absl::Time now);

  Kept<Signer> FetchSigner(const Oobi& oobi, absl::Time now);
  Kept<Dossier> FetchDossier(const Passport& passport, const Signer& signer, absl::Time now);

 private:
  const Policy policy_;
  const acdc::Schemas schemas_;
  const Fetch fetch_;
  LruCache<Dated<Signer>> signers_;
  LruCache<Dated<Dossier>> dossiers_;
};

}  // namespace vtr::vvp
