#include "services/gateway/core/explain.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

// A query cannot select to any depth, so the tree is given as a list, parents first.
struct ListedCheck : trust::Explanation {
  int64_t id = 0;
  std::optional<int64_t> parent_id;
};

void Flatten(trust::Explanation check, std::optional<int64_t> parent_id,
             std::vector<ListedCheck>& list) {
  std::vector<trust::Explanation> children = std::exchange(check.children, {});
  const int64_t id = std::ssize(list);
  list.push_back({std::move(check), id, parent_id});
  for (trust::Explanation& child : children) Flatten(std::move(child), id, list);
}

void AddCheck(Resolvers& resolvers) {
  const Type<ListedCheck> check(resolvers, "Check");
  check.Add("id", [](auto& self) { return self.id; });
  check.Add("parentId", [](auto& self) { return self.parent_id; });
  check.Add("rule", [](auto& self) { return self.rule; });
  check.Add("reference", [](auto& self) { return self.reference; });
  check.Add("title", [](auto& self) { return self.title; });
  check.Add("status", [](auto& self) { return self.status; });
  check.Add("required", [](auto& self) { return self.required; });
  check.Add("rootCause", [](auto& self) { return self.root_cause; });
  check.Add("code", [](auto& self) { return OrNull(self.code); });
  check.Add("detail", [](auto& self) { return OrNull(self.detail); });
  check.Add("cure", [](auto& self) { return OrNull(self.cure); });
  check.Add("evidence", [](auto& self) { return self.evidence; });

  const Type<trust::Explanation::Evidence> evidence(resolvers, "CheckEvidence");
  evidence.Add("did", [](auto& self) { return OrNull(self.did); });
  evidence.Add("url", [](auto& self) { return OrNull(self.url); });
  evidence.Add("digestSri", [](auto& self) { return OrNull(self.digest_sri); });
  evidence.Add("block", [](auto& self) { return self.block; });
  evidence.Add("permissionId", [](Reader& reader, auto& self) {
    if (self.permission_id == 0) return json::Value();
    return json::Value(FormatId(reader.snapshot(), self.registry, self.permission_id));
  });
}

Output HistoryOutput(const Node& node) {
  return ToOutput(node.reader, HistoryOf(*node.reader, node.as<store::VerdictRow>().did));
}

}  // namespace

void AddExplanations(Resolvers& resolvers) {
  const Type<store::VerdictRow> result(resolvers, "TrustResult");
  result.Add("explanation", [](Reader& reader, auto& row) {
    std::vector<ListedCheck> list;
    Flatten(Explain(reader, row), std::nullopt, list);
    return list;
  });
  result.AddResolver("history", ForEachParent(HistoryOutput));
  AddCheck(resolvers);
}

}  // namespace vtr::gateway::gql
