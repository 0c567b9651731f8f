#include "lib/jsonschema/schema.h"

#include "lib/jsonschema/keywords.h"
#include "lib/jsonschema/linker.h"
#include "lib/jsonschema/program.h"
#include "lib/jsonschema/validate.h"

namespace vtr::jsonschema {

Result<Schema> Schema::Compile(const json::Value& document, const Options& options) {
  auto program = std::make_shared<Program>();
  RETURN_IF_ERROR(Linker(options, *program).Build(document, ReadKeywords));
  return Schema(std::move(program));
}

Status Schema::Validate(const json::Value& instance) const {
  return ValidateAgainst(program_->nodes.front(), instance);
}

}  // namespace vtr::jsonschema
