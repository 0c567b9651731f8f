#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/jsonschema/catalog.h"
#include "lib/jsonschema/program.h"

namespace vtr::jsonschema {

// Builds a Program without recursion: each subschema gets an empty node when it is first met, and
// waits its turn to be filled. Only what the root can reach is compiled.
class Linker {
 public:
  Linker(const Options& options, Program& program)
      : options_(options), catalog_(options), program_(program) {}

  // Calls `fill` for each node, which calls the functions below.
  Status Build(const json::Value& document, Status (*fill)(Place, Linker&, Node&));

  const Options& options() const { return options_; }
  Catalog& catalog() { return catalog_; }

  const Node* NodeFor(const json::Value& schema, const Resource& outer);
  Result<const Pattern*> PatternFor(const std::string& source);
  // Counted against a limit, because references can make us copy one value many times.
  std::string CanonicalText(const json::Value& value);

 private:
  const Scope* ScopeOf(const Resource& resource);

  const Options& options_;
  Catalog catalog_;
  Program& program_;
  std::vector<Place> places_;  // Of each node, in order.
  std::map<const json::Value*, const Node*> nodes_;
  std::map<const Resource*, const Scope*> scopes_;
  size_t pattern_memory_ = 0;
  size_t copied_bytes_ = 0;
};

}  // namespace vtr::jsonschema
