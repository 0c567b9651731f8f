#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "lib/json/value.h"

// Private to lib/did: the witnesses of a did:webvh log.
namespace vtr::did {

struct WitnessList {
  size_t threshold = 0;
  std::vector<std::string> multikeys;
};

// Reads the `witness` parameter. Null when it turns witnessing off.
Result<std::shared_ptr<const WitnessList>> ReadWitnessList(const json::Value& parameter);

// Collects which witnesses must approve which entries, then checks that they did.
class WitnessDuties {
 public:
  // Call for each entry in order. `list` governs it, and is null if none does.
  void AddEntry(std::string version_id, std::shared_ptr<const WitnessList> list);

  // Whether no entry so far needs approval.
  bool empty() const { return terms_.empty(); }

  // `file` is did-witness.json.
  Status Check(std::optional<std::string_view> file) const;

 private:
  // A run of entries under one list. Approving an entry approves all before it, so only the last
  // of the run matters.
  struct Term {
    std::shared_ptr<const WitnessList> list;
    size_t last_entry;
  };

  // Counted from 1; 0 when the log has no such entry.
  size_t NumberOf(std::string_view version_id) const;
  // For each listed witness, the number of the latest entry that it approves, or 0.
  StringMap<size_t> LatestApprovals(const json::Array& approvals) const;

  std::vector<std::string> version_ids_;
  std::vector<Term> terms_;
};

}  // namespace vtr::did
