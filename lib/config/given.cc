#include "lib/config/given.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/config/json_syntax.h"
#include "lib/json/write.h"

namespace vtr::config {
namespace {

// `docker run --env-file` and YAML lists hand over the quotes that a shell would have removed.
std::string_view Unwrap(std::string_view text) {
  text = Trim(text);
  for (const char quote : {'\'', '"'}) {
    if (text.size() < 2 || text.front() != quote || text.back() != quote) continue;
    const std::string_view inside = Trim(text.substr(1, text.size() - 2));
    const bool is_json = inside.starts_with('[') || inside.starts_with('{');
    if (is_json || inside.find(quote) == inside.npos) return inside;
  }
  return text;
}

// Pasting from a page or a word processor brings these along.
std::string ReplaceTypography(std::string text) {
  constexpr std::pair<std::string_view, std::string_view> kPlain[] = {
      {"\uFEFF", ""},   {"\u200B", ""},  {"\u00A0", " "}, {"\u201C", "\""},
      {"\u201D", "\""}, {"\u2018", "'"}, {"\u2019", "'"}};
  for (const auto& [fancy, plain] : kPlain) {
    for (size_t at = 0; (at = text.find(fancy, at)) != text.npos;) {
      text.replace(at, fancy.size(), plain);
    }
  }
  return text;
}

bool MayHoldPassword(std::string_view text) {
  return text.find('@') != text.npos || text.find("PRIVATE KEY") != text.npos ||
         LowerAscii(text).find("password") != text.npos;
}

json::Array Words(std::string text) {
  constexpr std::string_view kSeparators = "; \t\r\n";
  std::ranges::replace_if(
      text, [&](char c) { return kSeparators.find(c) != kSeparators.npos; }, ',');
  json::Array words;
  for (const std::string_view word : Split(text, ',')) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

}  // namespace

bool Given::IsUnset() const { return value.is_null() || Text().empty(); }

std::string Given::Text() const {
  if (!value.is_string()) return json::Write(value);
  return std::string(Unwrap(ReplaceTypography(value.string())));
}

std::string Given::Verbatim() const {
  if (!value.is_string()) return json::Write(value);
  return std::string(Unwrap(value.string()));
}

Result<std::vector<Given>> Given::List() const {
  json::Value list = value;
  if (value.is_string()) {
    const std::string text = Text();
    if (text.starts_with('[') || text.starts_with('{')) {
      ASSIGN_OR_RETURN(list, ParseHandwritten(text, name));
    } else {
      list = Words(text);
    }
  }
  std::vector<Given> entries;
  for (const json::Value& element : list.elements()) {
    entries.push_back({fmt::format("entry {} of {}", entries.size() + 1, name), element});
  }
  return entries;
}

Error Given::Refuse(std::string_view reason) const {
  const std::string text = Text();
  if (is_secret || MayHoldPassword(text))
    return Fail(Code::kInvalid, "{} is not valid: {}", name, reason);
  return Fail(Code::kInvalid, "{} is {}, but {}", name, Quote(text), reason);
}

std::string FoldName(std::string_view name) {
  std::string folded = LowerAscii(Trim(name));
  std::erase_if(folded, [](char c) { return c == '_' || c == '-'; });
  return folded;
}

}  // namespace vtr::config
