#include "lib/jsonschema/linker.h"

#include "lib/json/write.h"

namespace vtr::jsonschema {
namespace {

constexpr size_t kMostNodes = 20'000;
constexpr size_t kMostPatternMemory = 64 << 20;
constexpr size_t kMostCopiedBytes = 8 << 20;

}  // namespace

Status Linker::Build(const json::Value& document, Status (*fill)(Place, Linker&, Node&)) {
  ASSIGN_OR_RETURN(const Place root, catalog_.Add(document));
  NodeFor(document, *root.resource);
  for (size_t next = 0; next < places_.size(); ++next) {
    RETURN_IF_ERROR(fill(places_[next], *this, program_.nodes[next]));
    if (places_.size() > kMostNodes) {
      return Fail(Code::kLimitExceeded, "the schema has more than {} subschemas", kMostNodes);
    }
    if (copied_bytes_ > kMostCopiedBytes) {
      return Fail(Code::kLimitExceeded, "the schema lists more than {} MiB of values",
                  kMostCopiedBytes >> 20);
    }
  }
  return {};
}

const Node* Linker::NodeFor(const json::Value& schema, const Resource& outer) {
  const auto [entry, is_new] = nodes_.try_emplace(&schema);
  if (!is_new) return entry->second;
  Node& node = program_.nodes.emplace_back();
  entry->second = &node;
  const Place place = catalog_.Locate(schema, outer);
  places_.push_back(place);
  node.scope = ScopeOf(*place.resource);
  return &node;
}

Result<const Pattern*> Linker::PatternFor(const std::string& source) {
  if (program_.patterns.contains(source)) return &program_.patterns.at(source);
  ASSIGN_OR_RETURN(Pattern pattern, Pattern::Compile(source));
  pattern_memory_ += pattern.footprint();
  if (pattern_memory_ > kMostPatternMemory) {
    return Fail(Code::kLimitExceeded, "the schema's patterns need more than {} MiB",
                kMostPatternMemory >> 20);
  }
  return &program_.patterns.emplace(source, std::move(pattern)).first->second;
}

std::string Linker::CanonicalText(const json::Value& value) {
  std::string text = json::Canonicalize(value);
  copied_bytes_ += text.size();
  return text;
}

const Scope* Linker::ScopeOf(const Resource& resource) {
  const auto [entry, is_new] = scopes_.try_emplace(&resource);
  if (!is_new) return entry->second;
  Scope& scope = program_.scopes.emplace_back();
  entry->second = &scope;
  for (const auto& [name, schema] : resource.dynamic_anchors) {
    scope.emplace(name, NodeFor(*schema, resource));
  }
  return &scope;
}

}  // namespace vtr::jsonschema
