#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonschema/schema.h"

namespace vtr::jsonschema {

// Which keywords mean something. A 2020-12 meta-schema can leave vocabularies out.
struct Dialect {
  Draft draft;
  bool applicator = true;
  bool unevaluated = true;
  bool validation = true;
};

// A schema with a URI of its own, and the names given to places within it.
struct Resource {
  std::string uri;
  Dialect dialect;
  const json::Value* root;
  std::map<std::string, const json::Value*> anchors;
  std::map<std::string, const json::Value*> dynamic_anchors;
};

// A subschema, with the resource that it lies in.
struct Place {
  const json::Value* schema;
  const Resource* resource;
};

// Knows every "$id" and anchor in the documents at hand, and so where a reference leads.
class Catalog {
 public:
  explicit Catalog(const Options& options) : options_(options) {}

  // Returns the place of the document's root. The document must outlive the catalog.
  Result<Place> Add(const json::Value& document);

  // The place of a schema that is written within the resource `outer`.
  Place Locate(const json::Value& schema, const Resource& outer) const;

  struct Target {
    Place place;
    std::string dynamic_anchor;  // Empty unless the reference names a "$dynamicAnchor".
  };
  // Loads another document when the options allow.
  Result<Target> Resolve(const std::string& reference, const Resource& from);

 private:
  Status Scan(const json::Value& schema, Resource& outer, int depth);
  Status ScanSubschemas(const json::Value& schema, Resource& resource, int depth);
  Result<Resource*> Identify(const json::Value& schema, Resource& outer);
  Result<Dialect> ReadDialect(const json::Value& schema, Dialect inherited);
  Result<const json::Value*> Load(const std::string& uri);
  Result<const Resource*> FindResource(const std::string& uri, const Resource& from);
  Result<Place> AddDocument(const json::Value& document, const std::string& uri, Dialect inherited);
  Result<Place> FollowPointer(std::string_view pointer, const Resource& resource);

  const Options& options_;
  std::map<std::string, json::Value> loaded_;
  std::deque<Resource> resources_;
  std::map<std::string, const Resource*> by_uri_;
  std::map<const json::Value*, const Resource*> by_root_;
  size_t members_searched_ = 0;
};

}  // namespace vtr::jsonschema
