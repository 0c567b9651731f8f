#pragma once

#include <span>
#include <string_view>

#include "lib/acdc/credential.h"

namespace vtr::acdc {

// What a published schema of VVP or the vLEI demands, in short. Names are separated by spaces. One
// that ends in "!" is required, and "*" admits any others.
struct Profile {
  std::string_view said;
  Kind kind;
  std::string_view fields;
  std::string_view attributes;
  // Each is NAME[:OPERATOR[:SCHEMA]]. " | " separates alternatives.
  std::string_view edges;
};

std::span<const Profile> AllProfiles();
// Null for any other schema.
const Profile* ProfileOf(std::string_view said);

// As a JSON Schema of the whole credential.
json::Value SchemaOf(const Profile& profile);

}  // namespace vtr::acdc
