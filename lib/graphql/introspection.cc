#include "lib/graphql/introspection.h"

#include "lib/graphql/type_system.h"

namespace vtr::graphql {
namespace {

const TypeSystem& SystemOf(const Call& call) {
  return *std::any_cast<const TypeSystem*>(call.context);
}

// The operation keeps the schema alive, so the object need not own its part of it.
template <typename T>
Output Borrow(const T& part) {
  return Object{.value = std::shared_ptr<const void>(std::shared_ptr<const void>(), &part)};
}

Output Describe(const TypeRef& type) { return Object{.value = std::make_shared<TypeRef>(type)}; }

Output Describe(const Type* type) {
  return type == nullptr ? Output() : Describe(TypeRef{.name = type->name, .named = type});
}

template <typename Types>
Output DescribeAll(const Types& types) {
  Output::List list;
  for (const auto& type : types) list.push_back(Describe(type));
  return list;
}

Output TextOrNull(const std::optional<std::string>& text) {
  return text ? Output(*text) : Output();
}

// The one argument of @deprecated or @specifiedBy; null if the directive is not there.
Output DirectiveText(const Directives& directives, std::string_view name, const Call& call) {
  const Directive* directive = FindNamed(directives, name);
  if (directive == nullptr) return {};
  const Literal& text =
      directive->arguments.empty()
          ? *FindNamed(SystemOf(call).directives, name)->arguments.front().default_value
          : directive->arguments.front().value;
  return text.kind == Literal::Kind::kNull ? Output() : Output(text.text);
}

template <typename T>
bool IsDeprecated(const T& part) {
  return FindNamed(part.directives, "deprecated") != nullptr;
}

template <typename T>
Output Current(const std::vector<T>& parts, const Call& call) {
  const bool include_deprecated = call.arguments["includeDeprecated"].is_true();
  Output::List list;
  for (const T& part : parts) {
    if (include_deprecated || !IsDeprecated(part)) list.push_back(Borrow(part));
  }
  return list;
}

// Adds the fields of one introspection type, whose objects hold a T.
template <typename T>
struct FieldsOf {
  using Read = Output (*)(const T&, const Call&);

  void Add(std::string_view field, Read read) const {
    resolvers.Add(type, field, [read](const Call& call) -> Outputs {
      std::vector<Output> outputs;
      for (const Object& parent : call.parents) outputs.push_back(read(parent.as<T>(), call));
      return outputs;
    });
  }

  void AddNameAndDescription() const {
    Add("name", [](const T& part, const Call&) { return Output(part.name); });
    Add("description", [](const T& part, const Call&) { return TextOrNull(part.description); });
  }

  void AddDeprecation() const {
    Add("isDeprecated", [](const T& part, const Call&) { return Output(IsDeprecated(part)); });
    Add("deprecationReason", [](const T& part, const Call& call) {
      return DirectiveText(part.directives, "deprecated", call);
    });
  }

  Resolvers& resolvers;
  std::string_view type;
};

void AddEntryPoints(Resolvers& resolvers) {
  resolvers.Add(kMetaType, "__schema", [](const Call& call) -> Outputs {
    return std::vector<Output>(call.parents.size(), Borrow(SystemOf(call)));
  });
  resolvers.Add(kMetaType, "__type", [](const Call& call) -> Outputs {
    const Type* type = SystemOf(call).FindType(call.arguments["name"].string());
    return std::vector<Output>(call.parents.size(), Describe(type));
  });
}

template <OperationKind kKind>
Output DescribeRoot(const TypeSystem& system, const Call&) {
  return Describe(system.Root(kKind));
}

void AddSchemaFields(Resolvers& resolvers) {
  const FieldsOf<TypeSystem> fields{resolvers, "__Schema"};
  fields.Add("description",
             [](const TypeSystem& system, const Call&) { return TextOrNull(system.description); });
  fields.Add("queryType", DescribeRoot<OperationKind::kQuery>);
  fields.Add("mutationType", DescribeRoot<OperationKind::kMutation>);
  fields.Add("subscriptionType", DescribeRoot<OperationKind::kSubscription>);
  fields.Add("types", [](const TypeSystem& system, const Call&) -> Output {
    Output::List list;
    for (const Type& type : system.types) {
      if (system.visible.contains(type.name)) list.push_back(Describe(&type));
    }
    return list;
  });
  fields.Add("directives", [](const TypeSystem& system, const Call&) -> Output {
    Output::List list;
    for (const auto& directive : system.directives) list.push_back(Borrow(directive));
    return list;
  });
}

// A field of __Type that is null for lists and non-null types.
void AddNamedTypeField(Resolvers& resolvers, std::string_view field, FieldsOf<Type>::Read read) {
  resolvers.Add("__Type", field, [read](const Call& call) -> Outputs {
    std::vector<Output> outputs;
    for (const Object& parent : call.parents) {
      const auto& type = parent.as<TypeRef>();
      outputs.push_back(type.non_null() || type.is_list() ? Output() : read(*type.named, call));
    }
    return outputs;
  });
}

void AddTypeFields(Resolvers& resolvers) {
  const FieldsOf<TypeRef> fields{resolvers, "__Type"};
  fields.Add("kind", [](const TypeRef& type, const Call&) -> Output {
    if (type.non_null()) return "NON_NULL";
    return type.is_list() ? "LIST" : KindName(type.named->kind);
  });
  fields.Add("ofType", [](const TypeRef& type, const Call&) {
    if (type.non_null()) return Describe(type.nullable());
    return type.is_list() ? Describe(type.item()) : Output();
  });

  const auto add = std::bind_front(AddNamedTypeField, std::ref(resolvers));
  add("name", [](const Type& type, const Call&) { return Output(type.name); });
  add("description", [](const Type& type, const Call&) { return TextOrNull(type.description); });
  add("specifiedByURL", [](const Type& type, const Call& call) {
    return DirectiveText(type.directives, "specifiedBy", call);
  });
  add("fields", [](const Type& type, const Call& call) {
    return type.fields.empty() ? Output() : Current(type.fields, call);
  });
  add("interfaces", [](const Type& type, const Call&) {
    return type.fields.empty() ? Output() : DescribeAll(type.interfaces);
  });
  add("possibleTypes", [](const Type& type, const Call&) {
    if (type.kind == Type::Kind::kUnion) return DescribeAll(type.members);
    return type.is_abstract() ? DescribeAll(type.possible_types) : Output();
  });
  add("enumValues", [](const Type& type, const Call& call) {
    return type.values.empty() ? Output() : Current(type.values, call);
  });
  add("inputFields", [](const Type& type, const Call& call) {
    return type.input_fields.empty() ? Output() : Current(type.input_fields, call);
  });
  add("isOneOf", [](const Type& type, const Call&) {
    return type.kind == Type::Kind::kInputObject ? Output(false) : Output();
  });
}

void AddMemberFields(Resolvers& resolvers) {
  const FieldsOf<FieldDefinition> fields{resolvers, "__Field"};
  fields.AddNameAndDescription();
  fields.AddDeprecation();
  fields.Add("type", [](const auto& field, const Call&) { return Describe(field.type); });
  fields.Add("args",
             [](const auto& field, const Call& call) { return Current(field.arguments, call); });

  const FieldsOf<InputValue> inputs{resolvers, "__InputValue"};
  inputs.AddNameAndDescription();
  inputs.AddDeprecation();
  inputs.Add("type", [](const InputValue& input, const Call&) { return Describe(input.type); });
  inputs.Add("defaultValue", [](const InputValue& input, const Call&) {
    return input.default_value ? Output(Print(*input.default_value)) : Output();
  });

  const FieldsOf<EnumValue> values{resolvers, "__EnumValue"};
  values.AddNameAndDescription();
  values.AddDeprecation();
}

void AddDirectiveFields(Resolvers& resolvers) {
  const FieldsOf<DirectiveDefinition> fields{resolvers, "__Directive"};
  fields.AddNameAndDescription();
  fields.Add("isRepeatable",
             [](const auto& directive, const Call&) { return Output(directive.repeatable); });
  fields.Add("locations", [](const auto& directive, const Call&) {
    return Output(Output::List(directive.locations.begin(), directive.locations.end()));
  });
  fields.Add("args", [](const auto& directive, const Call& call) {
    return Current(directive.arguments, call);
  });
  // This edition of the language cannot deprecate a directive.
  fields.Add("isDeprecated", [](const auto&, const Call&) { return Output(false); });
  fields.Add("deprecationReason", [](const auto&, const Call&) { return Output(); });
}

}  // namespace

const Resolvers& IntrospectionResolvers() {
  static const Resolvers* const kResolvers = [] {
    auto* resolvers = new Resolvers;
    AddEntryPoints(*resolvers);
    AddSchemaFields(*resolvers);
    AddTypeFields(*resolvers);
    AddMemberFields(*resolvers);
    AddDirectiveFields(*resolvers);
    return resolvers;
  }();
  return *kResolvers;
}

}  // namespace vtr::graphql
