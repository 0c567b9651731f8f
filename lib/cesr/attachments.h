#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"

namespace vtr::cesr {

inline constexpr int kDeepestGroup = 4;

struct IndexedSignature {
  // Into the current keys or witnesses, and into the digests that the last establishment event
  // gave.
  uint32_t index = 0;
  std::optional<uint32_t> prior_index;
  std::string bytes;

  bool operator==(const IndexedSignature&) const = default;
};

// By an identifier that is its own key.
struct Receipt {
  std::string signer;
  std::string bytes;

  bool operator==(const Receipt&) const = default;
};

struct EventName {
  uint64_t number = 0;
  std::string said;

  bool operator==(const EventName&) const = default;
};

// By the keys of one establishment event of another identifier.
struct Endorsement {
  std::string signer;
  EventName event;
  std::vector<IndexedSignature> signatures;

  bool operator==(const Endorsement&) const = default;
};

// What follows a message. None of it is covered by a signature or a SAID.
struct Attachments {
  std::vector<IndexedSignature> signatures;          // -A
  std::vector<IndexedSignature> witness_signatures;  // -B
  std::vector<Receipt> receipts;                     // -C
  OptionalTime first_seen;                           // -E: when the stream's server saw it
  std::vector<Endorsement> endorsements;             // -F
  std::vector<EventName> anchors;                    // -G

  // Adds those of another copy of the message. The earlier time is kept.
  void Merge(const Attachments& other);
};

// Takes groups off the front of `text` for as long as a counter comes next. Groups that are not
// listed above are read and dropped. An unknown code is kUnsupported.
Result<Attachments> TakeAttachments(std::string_view& text);

}  // namespace vtr::cesr
