#include "lib/graphql/type_system.h"

#include <algorithm>

namespace vtr::graphql {

bool Type::Includes(const Type& object) const {
  return std::ranges::find(possible_types, &object) != possible_types.end();
}

std::string_view KindName(Type::Kind kind) {
  constexpr std::string_view kNames[] = {"SCALAR", "OBJECT", "INTERFACE",
                                         "UNION",  "ENUM",   "INPUT_OBJECT"};
  return kNames[static_cast<size_t>(kind)];
}

const Type* TypeSystem::FindType(std::string_view name) const {
  const auto found = visible.find(name);
  return found == visible.end() ? nullptr : found->second;
}

const FieldDefinition* TypeSystem::FindField(const Type& parent, std::string_view name) const {
  if (!IsReserved(name)) return FindNamed(parent.fields, name);
  if (name != "__typename" && &parent != Root(OperationKind::kQuery)) return nullptr;
  return FindNamed(meta->fields, name);
}

}  // namespace vtr::graphql
