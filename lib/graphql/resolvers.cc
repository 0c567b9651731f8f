#include "lib/graphql/resolvers.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

void Resolvers::Add(std::string_view type, std::string_view field, Resolver resolver) {
  by_type_[std::string(type)][std::string(field)] = std::move(resolver);
}

const Resolver* Resolvers::Find(std::string_view type, std::string_view field) const {
  const auto fields = by_type_.find(type);
  if (fields == by_type_.end()) return nullptr;
  const auto found = fields->second.find(field);
  return found == fields->second.end() ? nullptr : &found->second;
}

Status Resolvers::Check(const Schema& schema) const {
  std::vector<std::string> faults;
  for (const Type& type : schema.types().types) {
    if (type.kind != Type::Kind::kObject || type.built_in) continue;
    for (const FieldDefinition& field : type.fields) {
      if (Find(type.name, field.name) != nullptr) continue;
      faults.push_back(fmt::format("{}.{} has no resolver", type.name, field.name));
    }
  }
  for (const auto& [type_name, fields] : by_type_) {
    const Type* type = schema.types().FindType(type_name);
    for (const auto& [name, resolver] : fields) {
      if (type && type->kind == Type::Kind::kObject && FindNamed(type->fields, name)) continue;
      faults.push_back(fmt::format("{}.{} is not a field of an object type", type_name, name));
    }
  }
  if (faults.empty()) return {};
  std::ranges::sort(faults);
  return Fail(Code::kInvalid, "{}", Join(faults, "; "));
}

}  // namespace vtr::graphql
