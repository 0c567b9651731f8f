#include "lib/acdc/graph.h"

#include <algorithm>
#include <set>

#include "lib/base/text.h"

namespace vtr::acdc {
namespace {

std::string_view OperationOf(const Edge& edge, const Credential& target) {
  if (!edge.operation.empty()) return edge.operation;
  return target.issuee.empty() ? "NI2I" : "I2I";
}

}  // namespace

Result<Graph> Graph::Gather(std::vector<cesr::Message>& messages) {
  Graph graph;
  for (cesr::Message& message : messages) {
    if (!message.is_credential) continue;
    ASSIGN_OR_RETURN(Credential credential,
                     ReadCredential(std::exchange(message, {.is_credential = true})));
    graph.credentials_.try_emplace(std::string(credential.said), std::move(credential));
    if (graph.credentials_.size() > kMostCredentials) {
      return Fail(Code::kLimitExceeded, "there are over {} credentials", kMostCredentials);
    }
  }
  return graph;
}

bool Graph::HasOpaque() const {
  return std::ranges::any_of(credentials_,
                             [](const auto& entry) { return entry.second.is_opaque; });
}

Result<const Credential*> Graph::Root() const {
  std::set<std::string_view> targets;
  for (const auto& [said, credential] : credentials_) {
    for (const Edge& edge : credential.edges) targets.insert(edge.target);
  }
  std::vector<const Credential*> roots;
  for (const auto& [said, credential] : credentials_) {
    if (!targets.contains(said)) roots.push_back(&credential);
  }
  if (roots.size() != 1) {
    return Fail(Code::kInvalid, "its credentials have {} roots, and must have one", roots.size());
  }
  std::map<const Credential*, int> depths;
  if (DepthOf(*roots[0], depths) > kDeepestChain) {
    return Fail(Code::kInvalid, "a chain has over {} edges", kDeepestChain);
  }
  return roots[0];
}

int Graph::DepthOf(const Credential& credential, std::map<const Credential*, int>& known) const {
  const auto [entry, is_new] = known.try_emplace(&credential, 0);
  if (!is_new) return entry->second;
  for (const Edge& edge : credential.edges) {
    const Credential* target = Target(edge);
    if (target != nullptr) entry->second = std::max(entry->second, DepthOf(*target, known) + 1);
  }
  return entry->second;
}

const Credential* Graph::Target(const Edge& edge) const {
  const auto found = credentials_.find(edge.target);
  return found == credentials_.end() ? nullptr : &found->second;
}

const Credential* Graph::Follow(const Credential& from, std::string_view name) const {
  const auto edge = std::ranges::find(from.edges, name, &Edge::name);
  return edge == from.edges.end() ? nullptr : Target(*edge);
}

Status Graph::CheckEdge(const Credential& from, const Edge& edge, keri::Archive& archive) const {
  const auto fault = [&](Code code, std::string_view what) {
    return Fail(code, "its edge {} {}", Quote(edge.name), what);
  };
  const Credential* target = Target(edge);
  if (target == nullptr) return fault(Code::kUnavailable, "leads to a credential that is absent");
  if (!edge.schema.empty() && edge.schema != target->schema) {
    return fault(Code::kInvalid, "names another schema than its target has");
  }
  const std::string_view operation = OperationOf(edge, *target);
  if (operation == "NI2I") return {};
  if (operation != "I2I" && operation != "DI2I") {
    return fault(Code::kUnsupported, "has an operator that is not supported");
  }
  if (!target->issuee.empty() && target->issuee == from.issuer) return {};
  if (!target->attributes().is_object()) {
    return fault(Code::kUnavailable, "leads to a credential whose issuee is hidden");
  }
  if (operation == "DI2I") {
    const Result<keri::Log>& issuer = archive.LogOf(from.issuer);
    RETURN_IF_ERROR(issuer);
    if (std::ranges::count(issuer->delegators, target->issuee) > 0) return {};
  }
  return fault(Code::kInvalid, "leads to a credential that was not issued to its issuer");
}

std::vector<const Credential*> Graph::Parents(const Credential& from,
                                              keri::Archive& archive) const {
  std::vector<const Credential*> parents;
  for (const Edge& edge : from.edges) {
    const Credential* target = Target(edge);
    if (target && OperationOf(edge, *target) != "NI2I" && CheckEdge(from, edge, archive).ok()) {
      parents.push_back(target);
    }
  }
  return parents;
}

}  // namespace vtr::acdc
