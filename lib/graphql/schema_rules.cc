#include "lib/graphql/schema_rules.h"

#include "lib/graphql/coerce.h"
#include "lib/graphql/input_rules.h"

namespace vtr::graphql {
namespace {

// IsValidImplementationFieldType.
bool IsCovariant(const TypeRef& type, const TypeRef& promised) {
  if (type.lists != promised.lists || (promised.non_null_bits & ~type.non_null_bits) != 0) {
    return false;
  }
  return type.named == promised.named || promised.named->Includes(*type.named) ||
         FindNamed(type.named->interfaces, promised.name) != nullptr;
}

// Whether a value of `type` must hold one of `target`.
bool Requires(const Type& type, const Type& target, NameSet& seen) {
  for (const InputValue& field : type.input_fields) {
    if (!field.type.non_null() || field.type.is_list()) continue;
    if (field.type.named == &target) return true;
    if (seen.insert(field.type.name).second && Requires(*field.type.named, target, seen)) {
      return true;
    }
  }
  return false;
}

class SchemaRules {
 public:
  SchemaRules(const TypeSystem& system, Review& review)
      : system_(system), review_(review), inputs_(system, review) {}

  void Check() {
    CheckRoots();
    inputs_.CheckDirectives(system_.schema_directives, "SCHEMA");
    CheckUnique(system_.types);
    CheckUnique(system_.directives);
    for (const Type& type : system_.types) {
      if (!type.built_in) CheckType(type);
    }
    for (const DirectiveDefinition& directive : system_.directives) {
      if (!directive.built_in) CheckDirective(directive);
    }
  }

 private:
  // `complaint` follows the name.
  template <typename Named>
  void Require(bool holds, const Named& named, std::string_view complaint) {
    if (!holds) review_.Violation("3", {named.location}, "\"{}\" {}.", named.name, complaint);
  }

  template <typename Named>
  void CheckUnique(const std::vector<Named>& items) {
    NameSet names;
    for (const Named& item : items) Require(names.insert(item.name).second, item, "is repeated");
  }

  template <typename Definition>
  void CheckDefinition(const Definition& definition, std::string_view place) {
    Require(!IsReserved(definition.name), definition, "is a reserved name");
    inputs_.CheckDirectives(definition.directives, place);
  }

  void CheckRoots() {
    if (system_.Root(OperationKind::kQuery) == nullptr) {
      review_.Violation("3.3.1", {}, "There is no query type.");
    }
    NameSet names;
    for (const TypeRef& root : system_.roots) {
      if (root.named == nullptr) continue;
      Require(root.named->kind == Type::Kind::kObject, root, "is a root but not an object type");
      Require(names.insert(root.name).second, root, "is the root of two kinds of operation");
    }
  }

  void CheckType(const Type& type) {
    CheckDefinition(type, KindName(type.kind));
    Require(FindNamed(type.directives, "oneOf") == nullptr, type,
            "uses @oneOf, which is unsupported");
    const size_t parts =
        type.fields.size() + type.members.size() + type.values.size() + type.input_fields.size();
    Require(parts > 0 || type.kind == Type::Kind::kScalar, type, "is empty");
    CheckUnique(type.fields);
    CheckUnique(type.interfaces);
    CheckUnique(type.members);
    CheckUnique(type.values);
    for (const FieldDefinition& field : type.fields) CheckField(field);
    for (const TypeRef& interface : type.interfaces) CheckImplementation(type, *interface.named);
    for (const TypeRef& member : type.members) {
      Require(member.named->kind == Type::Kind::kObject, member, "is not an object type");
    }
    for (const EnumValue& value : type.values) CheckDefinition(value, "ENUM_VALUE");
    CheckInputs(type.input_fields, "INPUT_FIELD_DEFINITION");
    NameSet seen;
    Require(!Requires(type, type, seen), type, "holds itself through non-null fields");
  }

  void CheckField(const FieldDefinition& field) {
    CheckDefinition(field, "FIELD_DEFINITION");
    Require(field.type.named->kind != Type::Kind::kInputObject, field, "needs an output type");
    CheckInputs(field.arguments, "ARGUMENT_DEFINITION");
  }

  void CheckInputs(const std::vector<InputValue>& inputs, std::string_view place) {
    CheckUnique(inputs);
    for (const InputValue& input : inputs) {
      CheckDefinition(input, place);
      Require(input.type.named->is_input(), input, "needs an input type");
      Require(!input.required() || FindNamed(input.directives, "deprecated") == nullptr, input,
              "is required, so it cannot be deprecated");
      if (!input.default_value || !review_.ok()) continue;
      inputs_.CheckValue(*input.default_value, input.type);
      if (!review_.ok()) continue;
      Require(Coercion(review_).FromLiteral(*input.default_value, input.type).ok(), input,
              "has a default that cannot be completed");
    }
  }

  // IsValidImplementation.
  void CheckImplementation(const Type& type, const Type& interface) {
    Require(interface.kind == Type::Kind::kInterface && &interface != &type, type,
            fmt::format("cannot implement \"{}\"", interface.name));
    for (const TypeRef& inherited : interface.interfaces) {
      Require(FindNamed(type.interfaces, inherited.name) != nullptr, type,
              fmt::format("must also implement \"{}\"", inherited.name));
    }
    for (const FieldDefinition& promised : interface.fields) {
      const FieldDefinition* field = FindNamed(type.fields, promised.name);
      Require(field != nullptr && Fulfils(*field, promised), type,
              fmt::format("does not implement \"{}.{}\"", interface.name, promised.name));
    }
  }

  static bool Fulfils(const FieldDefinition& field, const FieldDefinition& promised) {
    for (const InputValue& expected : promised.arguments) {
      const InputValue* argument = FindNamed(field.arguments, expected.name);
      if (argument == nullptr || Print(argument->type) != Print(expected.type)) return false;
    }
    for (const InputValue& argument : field.arguments) {
      if (argument.required() && !FindNamed(promised.arguments, argument.name)) return false;
    }
    return IsCovariant(field.type, promised.type);
  }

  void CheckDirective(const DirectiveDefinition& directive) {
    Require(!IsReserved(directive.name), directive, "is a reserved name");
    CheckInputs(directive.arguments, "ARGUMENT_DEFINITION");
    for (const InputValue& argument : directive.arguments) {
      Require(!FindNamed(argument.directives, directive.name), directive, "refers to itself");
    }
    const Type& places = *system_.FindType("__DirectiveLocation");
    for (const std::string_view place : directive.locations) {
      Require(FindNamed(places.values, place) != nullptr, directive,
              fmt::format("has the unknown location {}", place));
    }
  }

  const TypeSystem& system_;
  Review& review_;
  InputRules inputs_;
};

}  // namespace

void CheckSchema(const TypeSystem& system, Review& review) { SchemaRules(system, review).Check(); }

}  // namespace vtr::graphql
