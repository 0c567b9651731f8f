#include "services/gateway/graphql/fields.h"

#include <algorithm>
#include <limits>

#include "lib/graphql/error.h"
#include "services/gateway/graphql/limits.h"

namespace vtr::gateway::gql {
namespace {

std::string_view CodeName(Code code) {
  switch (code) {
    case Code::kInvalid:
    case Code::kUnsupported:
      return graphql::kBadUserInput;
    case Code::kLimitExceeded:
      return graphql::kLimitExceeded;
    case Code::kNotFound:
      return "NOT_FOUND";
    case Code::kAhead:
      return "AHEAD";
    case Code::kGone:
      return "GONE";
    case Code::kUnavailable:
      return kUnavailableCode;
    default:
      return graphql::kInternalError;
  }
}

// These two are roughly of the response.
size_t BytesOfJson(const json::Value& value) {
  size_t bytes = 8 + value.string().size();
  for (const json::Value& element : value.array()) bytes += BytesOfJson(element);
  for (const json::Member& member : value.object()) {
    bytes += member.key.size() + BytesOfJson(member.value);
  }
  return bytes;
}

size_t BytesOfOutput(const Output& output) {
  if (const auto* leaf = std::get_if<json::Value>(&output.state)) return BytesOfJson(*leaf);
  size_t bytes = kLargestResponse / kMostObjectsOfOneField;
  if (const auto* list = std::get_if<Output::List>(&output.state)) {
    for (const Output& element : *list) bytes += BytesOfOutput(element);
  }
  return bytes;
}

// The engine limits the response only once it has the outputs. Strangers choose how large claims
// and lists are, and many parents can lead to the same ones, so these stop early.
graphql::Outputs OutputsOf(const graphql::Call& call, NodeField field) {
  const Reader* reader = Node::Of(call.parents[0]).reader;
  const store::Patience patience = reader != nullptr ? reader->patience() : store::Patience();
  std::vector<Output> outputs;
  size_t bytes = 0;
  for (const graphql::Object& parent : call.parents) {
    if (const Status wanted = patience.Check(); !wanted.ok()) return FieldErrorOf(wanted.error());
    bytes += BytesOfOutput(outputs.emplace_back(field(Node::Of(parent))));
    if (bytes > kLargestResponse) return FieldErrorOf(ResponseTooLarge());
  }
  return outputs;
}

Status CheckHeights(const json::Value& arguments) {
  for (const std::string_view name : {"asOfBlockHeight", "minBlockHeight"}) {
    if (arguments[name].number() < 0) return Fail(Code::kInvalid, "{} must not be negative", name);
  }
  return {};
}

}  // namespace

Result<Reader*> Request::At(const Moment& moment) {
  ASSIGN_OR_RETURN(Reader* const reader, readers_.At(moment));
  heights_.insert(reader->snapshot().height);
  return reader;
}

std::optional<ledger::Height> Request::height() const {
  return heights_.size() == 1 ? std::optional(*heights_.begin()) : std::nullopt;
}

graphql::Object ObjectOf(Reader* reader, std::any value, std::string_view type_name) {
  return {type_name, std::make_shared<const Node>(Node{reader, std::move(value)})};
}

graphql::FieldError FieldErrorOf(const Error& error) {
  return {std::string(CodeName(error.code)), PublicMessage(error)};
}

std::string_view Name(trust::EcsType type) {
  constexpr std::string_view kNames[] = {"",        "SERVICE",    "ORGANIZATION",
                                         "PERSONA", "USER_AGENT", "BADGE"};
  return kNames[static_cast<int>(type)];
}

std::string_view Name(search::Role role) {
  return role == search::Role::kService ? "SERVICE" : ledger::Name(search::PermissionRole(role));
}

json::Value OrNull(std::string_view text) { return text.empty() ? json::Value() : text; }

Output IntOutput(int64_t number) {
  return std::min<int64_t>(number, std::numeric_limits<int32_t>::max());
}

void AddRoot(Resolvers& resolvers, std::string_view name, RootField field) {
  resolvers.Add("Query", name, [field](const graphql::Call& call) -> graphql::Outputs {
    const Status valid = CheckHeights(call.arguments);
    if (!valid.ok()) return FieldErrorOf(valid.error());
    return std::vector{ToOutput(nullptr, field(Request::Of(call), call.arguments))};
  });
}

graphql::Resolver ForEachParent(NodeField field) {
  return [field](const graphql::Call& call) { return OutputsOf(call, field); };
}

graphql::Resolver GatheringForEachParent(NodeField field) {
  return [field](const graphql::Call& call) -> graphql::Outputs {
    Reader& reader = *Node::Of(call.parents[0]).reader;
    graphql::Outputs outputs = reader.Gather([&] { return OutputsOf(call, field); });
    if (!reader.status().ok()) return FieldErrorOf(reader.status().error());
    return outputs;
  };
}

}  // namespace vtr::gateway::gql
