#include "services/ingestor/renewal.h"

#include "lib/crypto/digest.h"

namespace vtr::ingestor {

absl::Duration SpreadOf(absl::Duration ttl) {
  return ttl < absl::Minutes(2) ? absl::ZeroDuration() : absl::Floor(ttl / 2, absl::Seconds(1));
}

absl::Time TurnBefore(absl::Time deadline, absl::Duration spread, std::string_view name) {
  if (spread == absl::ZeroDuration()) return deadline;
  const absl::Duration offset = spread * (crypto::Fingerprint(name) & 4095) / 4096;
  const absl::Time first = absl::UnixEpoch() + absl::Floor(offset, absl::Milliseconds(1));
  return first + absl::Floor(deadline - first, spread);
}

const std::string& RootNameOf(const trust::Link& link) {
  return link.did.empty() ? link.urls[0] : link.did;
}

}  // namespace vtr::ingestor
