#include "bench/processor_time.h"

#include <ctime>

#include "bench/report.h"
#include "lib/crypto/key.h"

namespace vtr::bench {

absl::Duration ProcessorTimeIn(const std::function<void()>& action) {
  const std::clock_t start = std::clock();
  action();
  return absl::Seconds(std::clock() - start) / CLOCKS_PER_SEC;
}

absl::Duration TimeSignatureCheck(size_t samples) {
  const auto key = crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, "floor");
  const std::string digests(64, 'd');
  const std::string signature = key.Sign(digests);
  return ProcessorTimeIn([&] {
           for (size_t i = 0; i < samples; ++i) {
             Require(crypto::Verify(key.public_key(), digests, signature), "the signature holds");
           }
         }) /
         samples;
}

}  // namespace vtr::bench
