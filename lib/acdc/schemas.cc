#include "lib/acdc/schemas.h"

#include <filesystem>

#include "lib/acdc/profiles.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/cesr/said.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::acdc {

Result<Schemas> Schemas::Load(const std::string& folder) {
  Schemas schemas;
  for (const Profile& profile : AllProfiles()) {
    RETURN_IF_ERROR(schemas.Compile(std::string(profile.said), SchemaOf(profile)));
  }
  if (folder.empty()) return schemas;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (LowerAscii(entry.path().extension().string()) != ".json") continue;
    ASSIGN_OR_RETURN(const std::string text, ReadFile(entry.path(), cesr::kLargestStream));
    const Result<json::Value> document = json::Parse(text);
    const Status added = document.ok() ? schemas.Add(*document) : document.error();
    if (!added.ok()) {
      return Fail(Code::kInvalid, "{}: {}", entry.path().string(), added.error().message);
    }
  }
  if (error) return Fail(Code::kInvalid, "cannot read {}: {}", folder, error.message());
  return schemas;
}

Status Schemas::Add(const json::Value& document) {
  const std::string& said = document["$id"].string();
  RETURN_IF_ERROR(cesr::CheckSaid(json::Write(document), said, {"$id"}));
  return Compile(said, document);
}

Status Schemas::Compile(const std::string& said, const json::Value& document) {
  ASSIGN_OR_RETURN(auto schema,
                   jsonschema::Schema::Compile(document, {.default_draft = jsonschema::Draft::k7}));
  schemas_.insert_or_assign(said, std::move(schema));
  return {};
}

Status Schemas::Validate(const Credential& credential) const {
  const auto found = schemas_.find(credential.schema);
  if (found != schemas_.end()) return found->second.Validate(credential.message.body);
  return Fail(Code::kUnsupported, "its schema, {}, is unknown: add it to VVP_SCHEMA_DIR",
              Quote(credential.schema));
}

}  // namespace vtr::acdc
