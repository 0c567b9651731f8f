#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/cesr/attachments.h"
#include "lib/json/value.h"

// Streams of KERI and ACDC 1.0 messages in JSON, each with its attachments.
namespace vtr::cesr {

inline constexpr size_t kLargestStream = size_t{1} << 20;
inline constexpr size_t kMostMessages = 4096;
inline constexpr size_t kDeepestMessage = 32;

struct Message {
  bool is_credential = false;
  // As received: what is signed and hashed.
  std::string bytes;
  json::Value body;
  Attachments attached;
};

// Whether it starts as a KERI or ACDC message, of any version or serialisation, or as a counter.
bool LooksLikeStream(std::string_view text);

// Takes all of `text` or none of it, and verifies nothing. The stream may be wrapped in JSON as
// {"details": "…"}. Fails with kInvalid, kUnsupported or kLimitExceeded, and names the place.
Result<std::vector<Message>> ParseStream(std::string_view text);

}  // namespace vtr::cesr
