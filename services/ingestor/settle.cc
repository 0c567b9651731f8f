#include "services/ingestor/settle.h"

#include <algorithm>

#include "lib/trust/subject.h"

namespace vtr::ingestor {
namespace {

// A time that is put off matters only if it was near enough to be some dependant's `expiresAt`.
// The others learn of it when they are renewed.
bool DisturbsDependants(const Case& entry, absl::Time horizon) {
  if (!entry.former) return false;
  const absl::Time before = entry.former->basis_changes_at;
  const absl::Time after = entry.row.finding.basis_changes_at;
  return entry.former->basis != entry.row.finding.basis || after < before ||
         (after > before && before < horizon);
}

Status OpenDependants(store::Database& database, Docket& docket, absl::Time horizon) {
  StringSet reached;
  std::vector<trust::Input> frontier;
  const auto reach = [&](const std::string& did) {
    if (reached.insert(did).second) frontier.push_back(trust::input::Standing(did));
  };
  for (const auto& [key, entry] : docket) {
    if (trust::IsDidSubject(key) && DisturbsDependants(entry, horizon)) reach(key);
  }
  // The index lacks this round's findings, but those are open already. Only the paths through them
  // are missing, and a finding with a new issuer has a changed basis, so it starts a path itself.
  while (!frontier.empty()) {
    ASSIGN_OR_RETURN(const auto dependants,
                     store::FindDependants(database, std::exchange(frontier, {})));
    RETURN_IF_ERROR(docket.Load(dependants));
    for (const std::string& key : dependants) {
      docket.at(key).open = true;
      reach(key);
    }
  }
  return {};
}

Result<StringMap<trust::Standing>> LoadGraph(Docket& docket, std::vector<std::string> dids) {
  StringMap<trust::Standing> graph;
  // The open DIDs, their issuers, and the issuers of those issuers' operator credentials.
  for (int ring = 0; ring < 3; ++ring) {
    RETURN_IF_ERROR(docket.Load(dids));
    StringSet issuers;
    for (const std::string& did : dids) {
      const Case& entry = docket.at(did);
      if (!entry.tracked) continue;
      const trust::Basis& basis = entry.row.finding.basis;
      const bool verifiable = entry.former_verdict && entry.former_verdict->IsVerifiableService();
      graph.try_emplace(did, trust::Standing{&basis, verifiable});
      issuers.insert(basis.issuers.begin(), basis.issuers.end());
    }
    dids.assign(issuers.begin(), issuers.end());
  }
  return graph;
}

// A DID's standing may change as soon as that of any issuer behind it may.
void SpreadTimes(Docket& docket, const std::vector<std::string>& open, absl::Time now) {
  StringMap<std::vector<Case*>> dependants;
  std::vector<Case*> cases;
  for (const std::string& did : open) {
    Case& entry = docket.at(did);
    cases.push_back(&entry);
    absl::Time& time = entry.row.standing_changes_at = entry.row.finding.basis_changes_at;
    for (const std::string& did_of_issuer : entry.row.finding.basis.issuers) {
      const Case& issuer = docket.at(did_of_issuer);
      if (issuer.open) {
        dependants[did_of_issuer].push_back(&entry);
      } else if (issuer.row.standing_changes_at > now) {
        time = std::min(time, issuer.row.standing_changes_at);
      }
    }
  }
  // Earliest first, so that each case is lowered at most once.
  std::ranges::sort(cases, {}, [](const Case* entry) { return entry->row.standing_changes_at; });
  for (Case* source : cases) {
    const absl::Time time = source->row.standing_changes_at;
    for (std::vector<Case*> stack = {source}; !stack.empty() && time > now;) {
      const auto found = dependants.extract(stack.back()->row.key);
      stack.pop_back();
      if (!found) continue;
      for (Case* dependant : found.mapped()) {
        if (dependant->row.standing_changes_at <= time) continue;
        dependant->row.standing_changes_at = time;
        stack.push_back(dependant);
      }
    }
  }
}

}  // namespace

Status Settle(store::Database& database, Docket& docket, absl::Time now, absl::Duration trust_ttl) {
  RETURN_IF_ERROR(OpenDependants(database, docket, now + trust_ttl));
  std::vector<std::string> open;
  for (const auto& [key, entry] : docket) {
    if (entry.open && entry.tracked && trust::IsDidSubject(key)) open.push_back(key);
  }
  ASSIGN_OR_RETURN(auto graph, LoadGraph(docket, open));
  std::vector<trust::Verdict> verdicts = trust::Decide(open, std::move(graph));
  for (size_t i = 0; i < open.size(); ++i) docket.at(open[i]).verdict = std::move(verdicts[i]);
  SpreadTimes(docket, open, now);
  return {};
}

}  // namespace vtr::ingestor
