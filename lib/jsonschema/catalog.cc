#include "lib/jsonschema/catalog.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/jsonschema/uri.h"

namespace vtr::jsonschema {
namespace {

constexpr int kDeepestSubschema = 128;
constexpr size_t kLongestUri = 2048;
constexpr size_t kMostResources = 1000;
constexpr size_t kMostMembersSearched = 20'000'000;

// The keywords whose value is a schema or a list of them, and those that hold them by name.
constexpr std::string_view kHoldSchemas[] = {"additionalItems",
                                             "additionalProperties",
                                             "allOf",
                                             "anyOf",
                                             "contains",
                                             "contentSchema",
                                             "else",
                                             "if",
                                             "items",
                                             "not",
                                             "oneOf",
                                             "prefixItems",
                                             "propertyNames",
                                             "then",
                                             "unevaluatedItems",
                                             "unevaluatedProperties"};
constexpr std::string_view kHoldNamedSchemas[] = {
    "$defs", "definitions", "dependencies", "dependentSchemas", "patternProperties", "properties"};

Result<Uri> ResolveWithin(const Resource& resource, std::string_view reference) {
  if (reference.size() <= kLongestUri) {
    Uri uri = ResolveUri(resource.uri, reference);
    if (uri.document.size() <= kLongestUri) return uri;
  }
  return Fail(Code::kLimitExceeded, "the URI {} is longer than {} bytes", Quote(reference),
              kLongestUri);
}

// Both schemes are in common use, with and without the "#".
std::optional<Draft> KnownDraft(std::string_view uri) {
  if (uri.ends_with('#')) uri.remove_suffix(1);
  if (!uri.starts_with("https://") && !uri.starts_with("http://")) return std::nullopt;
  uri.remove_prefix(uri.find(':'));
  if (uri == "://json-schema.org/draft/2020-12/schema") return Draft::k2020;
  if (uri == "://json-schema.org/draft-07/schema") return Draft::k7;
  return std::nullopt;
}

Result<Dialect> ReadVocabularies(const json::Object& vocabularies) {
  constexpr std::string_view kPrefix = "https://json-schema.org/draft/2020-12/vocab/";
  constexpr std::string_view kImplemented[] = {"core",       "applicator", "unevaluated",
                                               "validation", "meta-data",  "format-annotation",
                                               "content"};
  Dialect dialect{Draft::k2020, false, false, false};
  for (const auto& [uri, required] : vocabularies) {
    const std::string name = uri.starts_with(kPrefix) ? uri.substr(kPrefix.size()) : "";
    if (required.is_true() && std::ranges::count(kImplemented, name) == 0) {
      return Fail(Code::kUnsupported, "the vocabulary {} is not supported", Quote(uri));
    }
    dialect.applicator |= name == "applicator";
    dialect.unevaluated |= name == "unevaluated";
    dialect.validation |= name == "validation";
  }
  return dialect;
}

Status AddAnchor(const std::string& name, const json::Value& schema, Resource& resource) {
  if (name.empty() || resource.anchors.emplace(name, &schema).first->second == &schema) return {};
  return Fail(Code::kInvalid, "two subschemas have the anchor {}", Quote(name));
}

// One step of a JSON Pointer (RFC 6901). Null when it leads nowhere.
const json::Value* StepInto(const json::Value& value, std::string_view token) {
  if (value.is_array()) {
    const int64_t index = ParseInt(token).value_or(-1);
    const bool exists = index >= 0 && index < std::ssize(value.array());
    return exists && std::to_string(index) == token ? &value.array()[index] : nullptr;
  }
  std::string key;
  for (size_t i = 0; i < token.size(); ++i) {
    const std::string_view pair = token.substr(i, 2);
    key += pair == "~1" ? '/' : token[i];
    if (pair == "~0" || pair == "~1") ++i;
  }
  return value.Find(key);
}

}  // namespace

Result<Place> Catalog::Add(const json::Value& document) {
  return AddDocument(document, "", {options_.default_draft});
}

Place Catalog::Locate(const json::Value& schema, const Resource& outer) const {
  const auto own = by_root_.find(&schema);
  return {&schema, own != by_root_.end() ? own->second : &outer};
}

Result<Catalog::Target> Catalog::Resolve(const std::string& reference, const Resource& from) {
  ASSIGN_OR_RETURN(const Uri uri, ResolveWithin(from, reference));
  ASSIGN_OR_RETURN(const Resource* resource, FindResource(uri.document, from));
  const std::string fragment = PercentDecode(uri.fragment).value_or(uri.fragment);
  if (fragment.empty() || fragment.starts_with('/')) {
    ASSIGN_OR_RETURN(const Place place, FollowPointer(fragment, *resource));
    return Target{place};
  }
  const auto anchor = resource->anchors.find(fragment);
  if (anchor == resource->anchors.end()) {
    return Fail(Code::kInvalid, "the reference {} names no anchor", Quote(reference));
  }
  return Target{{anchor->second, resource},
                resource->dynamic_anchors.contains(fragment) ? fragment : ""};
}

Result<Place> Catalog::AddDocument(const json::Value& document, const std::string& uri,
                                   Dialect inherited) {
  ASSIGN_OR_RETURN(const Dialect dialect, ReadDialect(document, inherited));
  Resource& retrieved = resources_.emplace_back(Resource{uri, dialect, &document});
  RETURN_IF_ERROR(Scan(document, retrieved, 0));
  const Place place = Locate(document, retrieved);
  by_uri_.emplace(uri, place.resource);
  return place;
}

Status Catalog::Scan(const json::Value& schema, Resource& outer, int depth) {
  if (!schema.is_object()) return {};
  if (depth > kDeepestSubschema) {
    return Fail(Code::kLimitExceeded, "subschemas nest more than {} deep", kDeepestSubschema);
  }
  ASSIGN_OR_RETURN(Resource* const resource, Identify(schema, outer));
  if (resource->dialect.draft == Draft::k2020) {
    const std::string& dynamic = schema["$dynamicAnchor"].string();
    RETURN_IF_ERROR(AddAnchor(schema["$anchor"].string(), schema, *resource));
    RETURN_IF_ERROR(AddAnchor(dynamic, schema, *resource));
    if (!dynamic.empty()) resource->dynamic_anchors.emplace(dynamic, &schema);
  }
  return ScanSubschemas(schema, *resource, depth + 1);
}

Status Catalog::ScanSubschemas(const json::Value& schema, Resource& resource, int depth) {
  for (const auto& [keyword, value] : schema.object()) {
    if (std::ranges::count(kHoldSchemas, keyword) > 0) {
      for (const json::Value& inner : value.elements())
        RETURN_IF_ERROR(Scan(inner, resource, depth));
    } else if (std::ranges::count(kHoldNamedSchemas, keyword) > 0) {
      for (const auto& named : value.object()) RETURN_IF_ERROR(Scan(named.value, resource, depth));
    }
  }
  return {};
}

// The resource that `schema` belongs to: a new one if its "$id" says so.
Result<Resource*> Catalog::Identify(const json::Value& schema, Resource& outer) {
  const json::Value* id = schema.Find("$id");
  if (id == nullptr) return &outer;
  if (!id->is_string()) return Fail(Code::kInvalid, R"("$id" must be a string)");
  ASSIGN_OR_RETURN(const Dialect dialect, ReadDialect(schema, outer.dialect));
  if (dialect.draft == Draft::k7 && schema.Find("$ref") != nullptr) return &outer;

  ASSIGN_OR_RETURN(const Uri uri, ResolveWithin(outer, id->string()));
  if (dialect.draft == Draft::k2020 && !uri.fragment.empty()) {
    return Fail(Code::kInvalid, R"(the "$id" {} has a fragment; use "$anchor" for that)",
                Quote(id->string()));
  }
  Resource* resource = &outer;
  if (uri.document != outer.uri) {
    if (resources_.size() >= kMostResources) {
      return Fail(Code::kLimitExceeded, R"(more than {} subschemas have an "$id")", kMostResources);
    }
    resource = &resources_.emplace_back(Resource{uri.document, dialect, &schema});
    by_root_.emplace(&schema, resource);
    if (!by_uri_.emplace(uri.document, resource).second) {
      return Fail(Code::kInvalid, R"(two subschemas have the "$id" {})", Quote(uri.document));
    }
  }
  if (!uri.fragment.starts_with('/')) RETURN_IF_ERROR(AddAnchor(uri.fragment, schema, *resource));
  return resource;
}

Result<Dialect> Catalog::ReadDialect(const json::Value& schema, Dialect inherited) {
  const json::Value* named = schema.Find("$schema");
  if (named == nullptr) return inherited;
  if (!named->is_string()) return Fail(Code::kInvalid, R"("$schema" must be a string)");
  if (const std::optional<Draft> draft = KnownDraft(named->string())) return Dialect{*draft};

  const Result<const json::Value*> meta_schema = Load(named->string());
  if (meta_schema.ok() && (**meta_schema)["$vocabulary"].is_object()) {
    return ReadVocabularies((**meta_schema)["$vocabulary"].object());
  }
  return Fail(Code::kUnsupported, "the dialect {} is not supported; use 2020-12 or draft 7",
              Quote(named->string()));
}

Result<const json::Value*> Catalog::Load(const std::string& uri) {
  if (const auto found = loaded_.find(uri); found != loaded_.end()) return &found->second;
  if (!options_.load_document) {
    return Fail(Code::kUnsupported, "the schema refers to another document, {}", Quote(uri));
  }
  if (loaded_.size() >= kMostResources) {
    return Fail(Code::kLimitExceeded, "the schema needs more than {} documents", kMostResources);
  }
  ASSIGN_OR_RETURN(json::Value document, options_.load_document(uri));
  return &loaded_.emplace(uri, std::move(document)).first->second;
}

Result<const Resource*> Catalog::FindResource(const std::string& uri, const Resource& from) {
  if (const auto found = by_uri_.find(uri); found != by_uri_.end()) return found->second;
  ASSIGN_OR_RETURN(const json::Value* document, Load(uri));
  ASSIGN_OR_RETURN(const Place place, AddDocument(*document, uri, {from.dialect.draft}));
  return place.resource;
}

Result<Place> Catalog::FollowPointer(std::string_view pointer, const Resource& resource) {
  Place place{resource.root, &resource};
  if (pointer.empty()) return place;
  for (const std::string_view token : Split(pointer.substr(1), '/')) {
    members_searched_ += place.schema->object().size();
    if (members_searched_ > kMostMembersSearched) {
      return Fail(Code::kLimitExceeded, "following the schema's references takes too much work");
    }
    const json::Value* inner = StepInto(*place.schema, token);
    if (inner == nullptr) {
      return Fail(Code::kInvalid, "the reference to {} leads nowhere", Quote(pointer));
    }
    place = Locate(*inner, *place.resource);
  }
  return place;
}

}  // namespace vtr::jsonschema
