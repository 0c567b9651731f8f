#include "lib/graphql/schema.h"

#include <algorithm>
#include <limits>
#include <span>

#include "lib/base/embedded.h"
#include "lib/graphql/schema_rules.h"
#include "lib/graphql/sdl.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

std::span<const EmbeddedFile> PreludeFiles();

namespace {

void AddPrelude(TypeSystem& system, Review& review) {
  ParseSdl(PreludeFiles().front().bytes, system, review);
  for (Type& type : system.types) type.built_in = true;
  for (DirectiveDefinition& directive : system.directives) directive.built_in = true;
}

// Section 3.3.1: a schema that names no roots has those with the usual names.
void NameDefaultRoots(TypeSystem& system) {
  if (!std::ranges::all_of(system.roots, &std::string_view::empty, &TypeRef::name)) return;
  constexpr std::string_view kUsualNames[] = {"Query", "Mutation", "Subscription"};
  for (size_t i = 0; i < system.roots.size(); ++i) {
    if (FindNamed(system.types, kUsualNames[i]) != nullptr) system.roots[i].name = kUsualNames[i];
  }
}

std::vector<TypeRef*> AllReferences(TypeSystem& system) {
  std::vector<TypeRef*> references;
  const auto add_inputs = [&](std::vector<InputValue>& inputs) {
    for (InputValue& input : inputs) references.push_back(&input.type);
  };
  for (Type& type : system.types) {
    for (FieldDefinition& field : type.fields) {
      references.push_back(&field.type);
      add_inputs(field.arguments);
    }
    for (TypeRef& interface : type.interfaces) references.push_back(&interface);
    for (TypeRef& member : type.members) references.push_back(&member);
    add_inputs(type.input_fields);
  }
  for (DirectiveDefinition& directive : system.directives) add_inputs(directive.arguments);
  for (TypeRef& root : system.roots) {
    if (!root.name.empty()) references.push_back(&root);
  }
  return references;
}

void LookUpNames(TypeSystem& system, Review& review) {
  for (const Type& type : system.types) system.visible.emplace(type.name, &type);
  system.meta = system.FindType(kMetaType);
  system.visible.erase(kMetaType);

  NameSet unused_scalars = {"Int", "Float", "ID"};
  for (TypeRef* reference : AllReferences(system)) {
    unused_scalars.erase(reference->name);
    reference->named = system.FindType(reference->name);
    if (reference->named == nullptr) {
      review.Violation("3.4", {reference->location}, "Unknown type \"{}\".", reference->name);
    }
  }
  // Section 3.5: introspection leaves them out.
  for (const std::string_view name : unused_scalars) system.visible.erase(name);
}

void FindPossibleTypes(TypeSystem& system) {
  for (Type& type : system.types) {
    for (const Type& object : system.types) {
      if (object.kind != Type::Kind::kObject) continue;
      if (&object == &type || FindNamed(type.members, object.name) != nullptr ||
          FindNamed(object.interfaces, type.name) != nullptr) {
        type.possible_types.push_back(&object);
      }
    }
  }
}

void AttachScalars(const SchemaOptions& options, TypeSystem& system, Review& review) {
  for (const auto& [name, parse] : options.scalars) {
    const auto type = std::ranges::find(system.types, name, &Type::name);
    if (type == system.types.end() || !type->is_custom_scalar()) {
      review.Violation("3.5", {}, "There is no custom scalar \"{}\".", name);
    } else {
      type->parse = parse;
    }
  }
}

Error FirstError(const Review& review) {
  const RequestError& error = review.errors().front();
  if (error.locations.empty()) return Fail(Code::kInvalid, "GraphQL schema: {}", error.message);
  return Fail(Code::kInvalid, "GraphQL schema, line {}: {}", error.locations.back().line,
              error.message);
}

}  // namespace

Result<Schema> Schema::Parse(std::string_view sdl, const SchemaOptions& options) {
  constexpr size_t kUnlimited = std::numeric_limits<size_t>::max();
  const Limits limits{.tokens = kUnlimited, .input_values = kUnlimited, .steps = kUnlimited};
  Review review(limits);
  auto system = std::make_shared<TypeSystem>();
  system->sdl = sdl;
  AddPrelude(*system, review);
  ParseSdl(system->sdl, *system, review);
  if (!review.ok()) return FirstError(review);

  NameDefaultRoots(*system);
  LookUpNames(*system, review);
  FindPossibleTypes(*system);
  AttachScalars(options, *system, review);
  if (review.ok()) CheckSchema(*system, review);
  if (!review.ok()) return FirstError(review);
  return Schema(std::move(system));
}

}  // namespace vtr::graphql
