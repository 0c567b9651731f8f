#include "lib/jsonschema/keywords.h"

#include <algorithm>
#include <cmath>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::jsonschema {
namespace {

Error Malformed(std::string_view keyword, std::string_view expected) {
  return Fail(Code::kInvalid, R"("{}" must be {})", keyword, expected);
}

Result<std::vector<std::string>> ReadStrings(std::string_view keyword, const json::Value& list) {
  if (!list.is_array() || !std::ranges::all_of(list.array(), &json::Value::is_string)) {
    return Malformed(keyword, "a list of strings");
  }
  std::vector<std::string> strings;
  for (const json::Value& element : list.array()) strings.push_back(element.string());
  return strings;
}

bool HoldsOnlyMediaType(const json::Value& branch) {
  return branch.object().size() == 1 && branch["contentMediaType"].is_string();
}

class KeywordReader {
 public:
  KeywordReader(Linker& linker, Place place, Node& node)
      : linker_(linker), schema_(*place.schema), resource_(*place.resource), node_(node) {}

  Status Read() {
    if (schema_.is_bool()) {
      if (!schema_.is_true()) Assert(rule::Never{});
      return {};
    }
    if (!schema_.is_object()) {
      return Fail(Code::kInvalid, "a schema must be an object, true or false, not {}",
                  Quote(json::Write(schema_)));
    }
    RETURN_IF_ERROR(ReadReference("$ref"));
    if (is_draft7() && schema_.Find("$ref") != nullptr) return {};
    if (!is_draft7()) RETURN_IF_ERROR(ReadReference("$dynamicRef"));

    if (resource_.dialect.validation) {
      RETURN_IF_ERROR(ReadType());
      RETURN_IF_ERROR(ReadSizes());
      RETURN_IF_ERROR(ReadValues());
      RETURN_IF_ERROR(ReadNumbers());
      RETURN_IF_ERROR(ReadOtherAssertions());
    }
    RETURN_IF_ERROR(ReadDependencies());
    if (resource_.dialect.applicator) {
      RETURN_IF_ERROR(ReadProperties());
      RETURN_IF_ERROR(ReadItems());
      RETURN_IF_ERROR(ReadContains());
      RETURN_IF_ERROR(ReadLogic());
    }
    if (resource_.dialect.unevaluated && !is_draft7()) {
      const rule::Unevaluated rest{Subschema("unevaluatedItems"),
                                   Subschema("unevaluatedProperties")};
      if (rest.items != nullptr || rest.properties != nullptr) Apply(rest);
    }
    return {};
  }

 private:
  Status ReadReference(std::string_view keyword) {
    const json::Value* reference = schema_.Find(keyword);
    if (reference == nullptr) return {};
    if (!reference->is_string()) return Malformed(keyword, "a string");
    ASSIGN_OR_RETURN(const Catalog::Target target,
                     linker_.catalog().Resolve(reference->string(), resource_));
    Apply(rule::Reference{linker_.NodeFor(*target.place.schema, *target.place.resource),
                          keyword == "$dynamicRef" ? target.dynamic_anchor : ""});
    return {};
  }

  Status ReadType() {
    constexpr std::string_view kTypes[] = {"null",   "boolean", "object", "array",
                                           "number", "string",  "integer"};
    const json::Value* type = schema_.Find("type");
    if (type == nullptr) return {};
    rule::Type allowed;
    for (const std::string_view name : kTypes) {
      if (std::ranges::count(type->elements(), name, &json::Value::string) > 0) {
        allowed.names.emplace_back(name);
      }
    }
    if (allowed.names.empty() || allowed.names.size() != type->elements().size()) {
      return Malformed("type", "the name of a JSON type, or a list of different ones");
    }
    Assert(std::move(allowed));
    return {};
  }

  Status ReadSizes() {
    using enum rule::Size::Unit;
    constexpr rule::Size kSizes[] = {
        {"minLength", kCharacters, false},     {"maxLength", kCharacters, true},
        {"minItems", kItems, false},           {"maxItems", kItems, true},
        {"minProperties", kProperties, false}, {"maxProperties", kProperties, true}};
    for (rule::Size size : kSizes) {
      if (schema_.Find(size.keyword) == nullptr) continue;
      ASSIGN_OR_RETURN(size.limit, Count(size.keyword, 0));
      Assert(size);
    }
    return {};
  }

  Status ReadValues() {
    const auto among = [&](std::string_view keyword, std::span<const json::Value> values) {
      rule::Among allowed{.keyword = keyword};
      for (const json::Value& value : values) {
        std::string text = linker_.CanonicalText(value);
        allowed.shown += (allowed.shown.empty() ? "" : ", ") + text;
        allowed.canonical_texts.insert(std::move(text));
      }
      if (allowed.shown.empty() || allowed.shown.size() > 200) allowed.shown = "what is listed";
      Assert(std::move(allowed));
    };
    if (const json::Value* only = schema_.Find("const")) among("const", {only, 1});
    if (const json::Value* list = schema_.Find("enum")) {
      if (!list->is_array()) return Malformed("enum", "a list");
      among("enum", list->array());
    }
    return {};
  }

  Status ReadNumbers() {
    constexpr rule::Bound kBounds[] = {{"minimum", false, false},
                                       {"exclusiveMinimum", false, true},
                                       {"maximum", true, false},
                                       {"exclusiveMaximum", true, true}};
    for (rule::Bound bound : kBounds) {
      const json::Value* limit = schema_.Find(bound.keyword);
      if (limit == nullptr) continue;
      if (!limit->is_number()) return Malformed(bound.keyword, "a number");
      bound.limit = limit->number();
      Assert(bound);
    }
    if (const json::Value* divisor = schema_.Find("multipleOf")) {
      if (divisor->number() <= 0) return Malformed("multipleOf", "a number above 0");
      Assert(rule::MultipleOf{divisor->number()});
    }
    return {};
  }

  Status ReadOtherAssertions() {
    if (const json::Value* source = schema_.Find("pattern")) {
      if (!source->is_string()) return Malformed("pattern", "a string");
      ASSIGN_OR_RETURN(const Pattern* pattern, linker_.PatternFor(source->string()));
      Assert(rule::Matches{pattern});
    }
    if (const json::Value* unique = schema_.Find("uniqueItems")) {
      if (!unique->is_bool()) return Malformed("uniqueItems", "true or false");
      if (unique->is_true()) Assert(rule::UniqueItems{});
    }
    if (const json::Value* required = schema_.Find("required")) {
      ASSIGN_OR_RETURN(std::vector<std::string> names, ReadStrings("required", *required));
      Assert(rule::Required{std::move(names)});
    }
    return {};
  }

  // 2020-12 split "dependencies" in two, but its meta-schema keeps the old keyword.
  Status ReadDependencies() {
    RETURN_IF_ERROR(ReadDependents("dependencies"));
    if (is_draft7()) return {};
    if (resource_.dialect.validation) RETURN_IF_ERROR(ReadDependents("dependentRequired"));
    if (resource_.dialect.applicator) RETURN_IF_ERROR(ReadDependents("dependentSchemas"));
    return {};
  }

  Status ReadDependents(std::string_view keyword) {
    ASSIGN_OR_RETURN(const json::Object* dependents, Members(keyword));
    for (const auto& [trigger, value] : *dependents) {
      if (keyword == "dependentRequired" || (keyword == "dependencies" && value.is_array())) {
        ASSIGN_OR_RETURN(std::vector<std::string> names, ReadStrings(keyword, value));
        Assert(rule::Required{std::move(names), trigger});
      } else {
        Apply(rule::DependentSchema{trigger, linker_.NodeFor(value, resource_)});
      }
    }
    return {};
  }

  Status ReadProperties() {
    rule::Properties properties{.rest = Subschema("additionalProperties")};
    ASSIGN_OR_RETURN(const json::Object* named, Members("properties"));
    for (const auto& [name, schema] : *named) {
      properties.named.emplace(name, linker_.NodeFor(schema, resource_));
    }
    ASSIGN_OR_RETURN(const json::Object* patterned, Members("patternProperties"));
    for (const auto& [source, schema] : *patterned) {
      ASSIGN_OR_RETURN(const Pattern* pattern, linker_.PatternFor(source));
      properties.patterned.emplace_back(pattern, linker_.NodeFor(schema, resource_));
    }
    if (properties.rest != nullptr || !named->empty() || !patterned->empty()) {
      Apply(std::move(properties));
    }
    if (const Node* names = Subschema("propertyNames")) Apply(rule::PropertyNames{names});
    return {};
  }

  Status ReadItems() {
    const bool is_tuple = schema_["items"].is_array();
    if (is_tuple && !is_draft7()) return Malformed("items", R"(one schema; use "prefixItems")");
    rule::Items items{.rest = Subschema(is_tuple ? "additionalItems" : "items")};
    if (is_tuple || !is_draft7()) {
      ASSIGN_OR_RETURN(items.prefix, Subschemas(is_tuple ? "items" : "prefixItems"));
    }
    if (items.rest != nullptr || !items.prefix.empty()) Apply(std::move(items));
    return {};
  }

  Status ReadContains() {
    rule::Contains contains{Subschema("contains"), 1, SIZE_MAX};
    if (contains.schema == nullptr) return {};
    if (resource_.dialect.validation && !is_draft7()) {
      ASSIGN_OR_RETURN(contains.least, Count("minContains", contains.least));
      ASSIGN_OR_RETURN(contains.most, Count("maxContains", contains.most));
    }
    Apply(contains);
    return {};
  }

  Status ReadLogic() {
    ASSIGN_OR_RETURN(Nodes all, Subschemas("allOf"));
    if (!all.empty()) Apply(rule::AllOf{std::move(all)});
    ASSIGN_OR_RETURN(Nodes any, Subschemas("anyOf"));
    if (!any.empty()) Apply(rule::AnyOf{std::move(any)});
    ASSIGN_OR_RETURN(Nodes one, Subschemas("oneOf"));
    if (!one.empty()) {
      const bool relaxed = linker_.options().media_type_one_of_is_any_of &&
                           std::ranges::all_of(schema_["oneOf"].array(), HoldsOnlyMediaType);
      Apply(relaxed ? Applicator(rule::AnyOf{one}) : rule::OneOf{one});
    }
    if (const Node* forbidden = Subschema("not")) Apply(rule::Not{forbidden});
    if (const Node* condition = Subschema("if")) {
      Apply(rule::Conditional{condition, Subschema("then"), Subschema("else")});
    }
    return {};
  }

  // These four read a keyword that may be absent.

  const Node* Subschema(std::string_view keyword) {
    const json::Value* schema = schema_.Find(keyword);
    return schema != nullptr ? linker_.NodeFor(*schema, resource_) : nullptr;
  }

  Result<Nodes> Subschemas(std::string_view keyword) {
    const json::Value* list = schema_.Find(keyword);
    Nodes nodes;
    if (list == nullptr) return nodes;
    if (list->array().empty()) return Malformed(keyword, "a list of one or more schemas");
    for (const json::Value& schema : list->array()) {
      nodes.push_back(linker_.NodeFor(schema, resource_));
    }
    return nodes;
  }

  Result<const json::Object*> Members(std::string_view keyword) const {
    const json::Value* members = schema_.Find(keyword);
    if (members != nullptr && !members->is_object()) return Malformed(keyword, "an object");
    return &schema_[keyword].object();
  }

  Result<size_t> Count(std::string_view keyword, size_t fallback) const {
    const json::Value* count = schema_.Find(keyword);
    if (count == nullptr) return fallback;
    const double number = count->number();
    if (!count->is_number() || number < 0 || std::trunc(number) != number) {
      return Malformed(keyword, "a whole number, 0 or more");
    }
    return static_cast<size_t>(count->integer().value_or(INT64_MAX));
  }

  bool is_draft7() const { return resource_.dialect.draft == Draft::k7; }
  void Assert(Assertion assertion) { node_.assertions.push_back(std::move(assertion)); }
  void Apply(Applicator applicator) { node_.applicators.push_back(std::move(applicator)); }

  Linker& linker_;
  const json::Value& schema_;
  const Resource& resource_;
  Node& node_;
};

}  // namespace

Status ReadKeywords(Place place, Linker& linker, Node& node) {
  return KeywordReader(linker, place, node).Read();
}

}  // namespace vtr::jsonschema
