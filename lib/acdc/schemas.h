#pragma once

#include <map>
#include <string>

#include "lib/acdc/credential.h"
#include "lib/jsonschema/schema.h"

namespace vtr::acdc {

// Schemas by SAID. Safe from any thread once it is filled.
class Schemas {
 public:
  // Those of profiles.h, and then every *.json in `folder`, unless that is empty.
  static Result<Schemas> Load(const std::string& folder = "");

  // Adds a schema document, in place of any profile of it. Its `$id` must be its SAID.
  Status Add(const json::Value& document);

  // Fails with kInvalid, or with kUnsupported if the schema is not here.
  Status Validate(const Credential& credential) const;

 private:
  Status Compile(const std::string& said, const json::Value& document);

  std::map<std::string, jsonschema::Schema> schemas_;
};

}  // namespace vtr::acdc
