// JSON Schema, with its regular expressions and URIs. The input is a schema, which is tried on its
// own "examples". Any other text is a pattern or a base URI, and on the next line a text to match
// or a reference.

#include "fuzz/targets/target.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/jsonschema/pattern.h"
#include "lib/jsonschema/schema.h"
#include "lib/jsonschema/uri.h"

namespace vtr::fuzz {
namespace {

// Nothing when deciding is too much work.
std::optional<bool> Accepts(const jsonschema::Schema& schema, const json::Value& instance) {
  const Status status = schema.Validate(instance);
  if (!status.ok() && status.error().code == Code::kLimitExceeded) return std::nullopt;
  return status.ok();
}

void CheckSchema(const json::Value& document) {
  jsonschema::Options options{.media_type_one_of_is_any_of = true};
  const auto schema = jsonschema::Schema::Compile(document, options);
  if (!schema.ok()) return;
  const json::Value sorted = *json::Parse(json::Canonicalize(document));
  const auto sorted_schema = jsonschema::Schema::Compile(sorted, options);
  options.load_document = [&](const std::string&) -> Result<json::Value> { return document; };
  const auto opposite = jsonschema::Schema::Compile(
      json::Object{{"not", json::Object{{"$ref", "urn:fuzz:schema"}}}}, options);

  for (const json::Value& instance : document["examples"].elements()) {
    const std::optional<bool> accepted = Accepts(*schema, instance);
    if (!accepted) continue;
    Ensure(!sorted_schema.ok() || Accepts(*sorted_schema, instance) != !*accepted,
           "the order of keywords does not matter");
    Ensure(!opposite.ok() || Accepts(*opposite, instance) != accepted,
           "no value fits both a schema and its negation");
  }
}

void CheckPattern(const std::string& source, std::string_view text) {
  const auto pattern = jsonschema::Pattern::Compile(source);
  if (!pattern.ok()) return;
  const auto grouped = jsonschema::Pattern::Compile("(?:" + source + ")|[]");
  Ensure(!grouped.ok() || grouped->IsFoundIn(text) == pattern->IsFoundIn(text),
         "a group and an impossible alternative do not change what a pattern matches");
}

void CheckReference(std::string_view base, std::string_view reference) {
  const jsonschema::Uri uri = jsonschema::ResolveUri(TakeUntil("#", base), reference);
  TakeUntil("#", reference);
  Ensure(uri.document.find('#') == std::string::npos && uri.fragment == reference,
         "the fragment is the reference's, and is kept apart");
}

}  // namespace

void FuzzJsonSchema(std::string_view input) {
  if (const auto document = json::Parse(input); document.ok()) return CheckSchema(*document);
  // Both come out of JSON strings, so they are always UTF-8.
  if (!IsUtf8(input)) return;
  const std::string first_line(TakeUntil("\n", input));
  CheckPattern(first_line, input);
  CheckReference(first_line, input);
}

}  // namespace vtr::fuzz
