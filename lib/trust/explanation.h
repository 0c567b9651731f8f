#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/json/value.h"

namespace vtr::trust {

enum class Validity { kValid, kInvalid, kIndeterminate };

// As the APIs write it, such as "INDETERMINATE".
std::string_view Name(Validity status);

// One check in the tree that explains a verdict. docs/explanations.md lists the rules. Text that
// does not apply is empty; the rest can hold strangers' words.
struct Explanation {
  struct Evidence {
    std::string did;
    std::string url;
    std::string digest_sri;
    // With the id of a permission there.
    std::string registry;
    int64_t permission_id = 0;
    std::optional<int64_t> block;
  };

  // A fixed name, such as "issuer-permission", and the requirement behind it, such as "TR-5".
  std::string rule;
  std::string reference;
  // What holds if it is valid.
  std::string title;
  // Indeterminate when something could not be fetched, or an earlier check failed.
  Validity status = Validity::kValid;
  // Whether its parent's status rests on it.
  bool required = true;
  // Whether it is a fault of its own that keeps the verdict from being TRUSTED.
  bool root_cause = false;
  // The errorCode or reason.
  std::string code;
  std::string detail;
  std::string cure;
  Evidence evidence;
  std::vector<Explanation> children;
};

// As REST and `vtr check --json` give it.
json::Value ToJson(const Explanation& check);

}  // namespace vtr::trust
