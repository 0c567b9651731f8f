#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::jsonschema {

enum class Draft { k2020, k7 };

struct Options {
  // The draft of a schema that has no "$schema".
  Draft default_draft = Draft::k2020;

  // Reads a "oneOf" whose branches hold only "contentMediaType" as "anyOf". That keyword only
  // annotates, so by the letter every branch matches and no value can satisfy such a "oneOf".
  bool media_type_one_of_is_any_of = false;

  // Supplies the document at an absolute URI, during Compile. While it is unset, a reference to
  // another document is an error.
  std::function<Result<json::Value>(const std::string& uri)> load_document = nullptr;
};

struct Program;

// A compiled JSON Schema, 2020-12 or draft 7, in which "format" and "content…" only annotate.
// Cheap to copy, and safe from any thread.
class Schema {
 public:
  // Fails with kInvalid for a malformed schema; kUnsupported for another draft, a reference to a
  // document that is not at hand, or a pattern with lookaround or a backreference; and
  // kLimitExceeded for one too large. Keeps no reference to its arguments.
  static Result<Schema> Compile(const json::Value& document, const Options& options = {});

  // Fails with kInvalid, naming the place in `instance` and the rule that it breaks, or with
  // kLimitExceeded when deciding would take too much work or recursion.
  Status Validate(const json::Value& instance) const;

 private:
  explicit Schema(std::shared_ptr<const Program> program) : program_(std::move(program)) {}

  std::shared_ptr<const Program> program_;
};

}  // namespace vtr::jsonschema
