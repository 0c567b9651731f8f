#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/cesr/stream.h"
#include "lib/keri/threshold.h"

namespace vtr::keri {

// Of keys, next keys or witnesses in one event.
inline constexpr size_t kLongestKeyList = 256;
// Each signature hashes its whole message, so these bound the work.
inline constexpr size_t kLargestSignedMessage = size_t{64} << 10;
inline constexpr int kMostFailingSignatures = 8;

// What an establishment event sets.
struct KeyState {
  cesr::EventName event;
  // The unsigned word of whoever served the stream.
  OptionalTime first_seen;
  std::vector<std::string> keys;
  Threshold threshold;
  // Digests of the keys that may rotate. With none, the log has ended.
  std::vector<std::string> next;
  Threshold next_threshold;
  std::vector<std::string> witnesses;
  size_t witness_threshold = 0;
};

// `prior` is null for an inception.
Result<KeyState> ReadKeyState(const cesr::Message& event, const KeyState* prior);

// The signatures must meet the threshold of `state`, and for a rotation also the one to which
// `prior` committed. A key counts once, and a signature that fails is ignored.
Status CheckSignatures(std::string_view bytes, std::span<const cesr::IndexedSignature> signatures,
                       const KeyState& state, const KeyState* prior = nullptr);

Status CheckWitnesses(const cesr::Message& event, const KeyState& state);

}  // namespace vtr::keri
