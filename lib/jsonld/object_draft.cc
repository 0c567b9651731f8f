#include "lib/jsonld/object_draft.h"

#include <algorithm>
#include <iterator>

#include "lib/base/text.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

bool HasOnly(const ObjectDraft& draft, std::initializer_list<std::string_view> allowed) {
  return draft.node.properties.empty() &&
         std::ranges::all_of(draft.keywords, [&](auto word) { return IsOneOf(word, allowed); });
}

// Nothing for a null value.
Result<std::optional<Literal>> FinishLiteral(ObjectDraft& draft) {
  if (!HasOnly(draft, {"@value", "@index", "@type"}) &&
      !HasOnly(draft, {"@value", "@index", "@language", "@direction"})) {
    return Fail(Code::kInvalid, "invalid value object: these members do not go together");
  }
  Literal literal{.value = draft.value, .language_source = draft.language};
  const bool typed = !draft.node.types.empty();
  if (typed) literal.datatype = std::move(draft.node.types.front());
  if (literal.datatype.iri == "@json" && !draft.types_are_array) return literal;

  if (draft.value->is_null()) return std::nullopt;
  if (draft.value->is_array() || draft.value->is_object()) {
    return Fail(Code::kInvalid, "invalid value object value: not a scalar");
  }
  if (draft.language != nullptr && !draft.value->is_string()) {
    return Fail(Code::kInvalid, "invalid language-tagged value: not a string");
  }
  if (draft.types_are_array || (typed && !IsAbsoluteIri(literal.datatype.iri))) {
    return SyntaxError("invalid typed value", literal.datatype.iri);
  }
  if (draft.language != nullptr) literal.language = LowerAscii(draft.language->string());
  if (draft.direction != nullptr) literal.direction = draft.direction->string();
  return literal;
}

}  // namespace

Status ObjectDraft::Declare(std::string_view keyword, bool json_ld_1_0) {
  if (std::ranges::find(keywords, keyword) == keywords.end()) {
    keywords.push_back(keyword);
  } else if (json_ld_1_0 || !IsOneOf(keyword, {"@included", "@type"})) {
    return SyntaxError("colliding keywords", keyword);
  }
  return {};
}

Result<Shape> ObjectDraft::Finish(const json::Value& source, Elements& out) && {
  Element element{.source = &source};
  if (index != nullptr) element.index = index->string();
  if (value != nullptr) {
    ASSIGN_OR_RETURN(std::optional<Literal> literal, FinishLiteral(*this));
    if (!literal) return Shape::kNothing;
    element.content = *std::move(literal);
  } else if (list || set) {
    if (!HasOnly(*this, {list ? "@list" : "@set", "@index"})) {
      return Fail(Code::kInvalid, "invalid set or list object: only @index may go with it");
    }
    if (set) {
      std::ranges::move(*set, std::back_inserter(out));
      return set_shape;
    }
    element.content = *std::move(list);
  } else if (language != nullptr && HasOnly(*this, {"@language"})) {
    return Shape::kNothing;
  } else {
    element.content = std::move(node);
  }
  out.push_back(std::move(element));
  return Shape::kOne;
}

}  // namespace vtr::jsonld
