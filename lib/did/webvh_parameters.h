#pragma once

#include <memory>
#include <optional>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "lib/did/webvh_witness.h"
#include "lib/json/value.h"

// Private to lib/did: the parameters of a did:webvh log entry.
namespace vtr::did {

// What one entry states. An unset member carries over; a JSON null reads as the default.
struct StatedParameters {
  std::optional<StringSet> update_keys;
  std::optional<StringSet> next_key_hashes;
  std::optional<std::shared_ptr<const WitnessList>> witnesses;
  std::optional<bool> portable;
  std::optional<bool> deactivated;
};

// Checks each parameter's name and form, and which ones the first entry must or alone may have.
Result<StatedParameters> ReadParameters(const json::Value& parameters, bool is_first_entry);

}  // namespace vtr::did
