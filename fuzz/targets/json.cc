// JSON and its canonical form.

#include "fuzz/targets/target.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::fuzz {

void FuzzJson(std::string_view input) {
  const Result<json::Value> value = json::Parse(input);
  if (!value.ok()) return Ensure(IsUtf8(value.error().message), "an error is UTF-8");

  const std::string canonical = json::Canonicalize(*value);
  for (const std::string& text : {json::Write(*value), json::WritePretty(*value), canonical}) {
    const Result<json::Value> again = json::Parse(text);
    Ensure(again.ok() && *again == *value, "what is written reads back");
    Ensure(json::Canonicalize(*again) == canonical, "equal values have one canonical form");
  }
}

}  // namespace vtr::fuzz
