#pragma once

#include <any>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "lib/graphql/resolvers.h"
#include "lib/search/filter.h"
#include "services/gateway/core/core.h"

// Between the core's C++ values and the engine's untyped ones, so that a field is a line or two:
//
//   const Type<ledger::Permission> participant(resolvers, "Participant");
//   participant.Add("issuedCount", [](auto& row) { return row.issued; });
//   participant.Add("state", [](Reader& reader, auto& row) { return StateOf(reader, row); });
namespace vtr::gateway::gql {

using graphql::Output;
using graphql::Resolvers;

// One query's way to its snapshots. A pointer to it is the engine's context.
class Request {
 public:
  Request(Core& core, Readers& readers) : core_(core), readers_(readers) {}

  static Request& Of(const graphql::Call& call) { return *std::any_cast<Request*>(call.context); }

  Core& core() const { return core_; }
  Result<Reader*> At(const Moment& moment);
  // Nothing unless all that was read is of one height.
  std::optional<ledger::Height> height() const;

 private:
  Core& core_;
  Readers& readers_;
  std::set<ledger::Height> heights_;
};

// What every graphql::Object holds. The objects of one call all came by the same path from the
// root, so they have the same Reader.
struct Node {
  // Null if it is of no snapshot.
  Reader* reader = nullptr;
  // A T, or a pointer to one that lives as long as the Reader.
  std::any value;

  static const Node& Of(const graphql::Object& object) { return object.as<Node>(); }

  template <typename T>
  const T& as() const {
    const auto* pointer = std::any_cast<const T*>(&value);
    return pointer != nullptr ? **pointer : std::any_cast<const T&>(value);
  }
};

// `type_name` is needed only for a member of a union.
graphql::Object ObjectOf(Reader* reader, std::any value, std::string_view type_name = {});

inline constexpr std::string_view kUnavailableCode = "UNAVAILABLE";
graphql::FieldError FieldErrorOf(const Error& error);

// As the schema's enums write them. kNone has no name.
std::string_view Name(trust::EcsType type);
std::string_view Name(search::Role role);

// The core leaves text that is not known empty.
json::Value OrNull(std::string_view text);

// Stops at the greatest Int.
Output IntOutput(int64_t number);

template <typename T, template <typename...> typename Template>
inline constexpr bool kIsA = false;
template <template <typename...> typename Template, typename... Arguments>
inline constexpr bool kIsA<Template<Arguments...>, Template> = true;

// What is absent becomes null, a vector a list, an error a field error, and any struct an object.
template <typename T>
Output ToOutput(Reader* reader, T value) {
  if constexpr (kIsA<T, Result>) {
    return value.ok() ? ToOutput(reader, *std::move(value)) : FieldErrorOf(value.error());
  } else if constexpr (kIsA<T, std::optional>) {
    return value ? ToOutput(reader, *std::move(value)) : Output();
  } else if constexpr (kIsA<T, std::vector>) {
    Output::List list;
    for (auto& element : value) list.push_back(ToOutput(reader, std::move(element)));
    return list;
  } else if constexpr (std::is_same_v<T, int64_t>) {
    return IntOutput(value);
  } else if constexpr (std::is_same_v<T, absl::Time>) {
    return vtr::FormatTime(value);
  } else if constexpr (std::is_enum_v<T>) {
    return OrNull(Name(value));
  } else if constexpr (std::is_convertible_v<T, Output>) {
    return Output(std::move(value));
  } else if constexpr (std::is_pointer_v<T>) {
    return value != nullptr ? ObjectOf(reader, value) : Output();
  } else {
    return ObjectOf(reader, std::move(value));
  }
}

// The result of point reads, which are batched.
template <typename Work>
Result<Output> Gathered(Reader& reader, const Work& work) {
  Output output = reader.Gather([&] { return ToOutput(&reader, work()); });
  RETURN_IF_ERROR(reader.status());
  return output;
}

// Adds a field of Query.
using RootField = Result<Output> (*)(Request& request, const json::Value& arguments);
void AddRoot(Resolvers& resolvers, std::string_view name, RootField field);

// Calls `field` for each parent, in turn or inside one Reader::Gather.
using NodeField = Output (*)(const Node&);
graphql::Resolver ForEachParent(NodeField field);
graphql::Resolver GatheringForEachParent(NodeField field);

// An object type whose objects are T.
template <typename T>
class Type {
 public:
  Type(Resolvers& resolvers, std::string_view name) : resolvers_(resolvers), name_(name) {}

  // `Get` captures nothing. It takes the T and, if it reads, a Reader first; while that is
  // gathering, any row may be absent.
  template <typename Get>
  void Add(std::string_view field, Get) const {
    if constexpr (std::is_invocable_v<Get, const T&>) {
      AddResolver(field, ForEachParent([](const Node& node) {
                    return ToOutput(node.reader, Get()(node.as<T>()));
                  }));
    } else {
      AddResolver(field, GatheringForEachParent([](const Node& node) {
                    return ToOutput(node.reader, Get()(*node.reader, node.as<T>()));
                  }));
    }
  }

  void AddResolver(std::string_view field, graphql::Resolver resolver) const {
    resolvers_.Add(name_, field, std::move(resolver));
  }

 private:
  Resolvers& resolvers_;
  const std::string_view name_;
};

}  // namespace vtr::gateway::gql
