// `vtr check`: Pass1 and Pass2 for one DID and its issuers, in this process.
#include "cli/tools/live_evidence.h"
#include "cli/tools/verdict.h"
#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/trust/assess.h"
#include "lib/trust/explain.h"

namespace vtr::tools {
namespace {

constexpr size_t kMostChecked = 256;

using Assessments = std::map<std::string, trust::Assessed>;

// Those whose standing its verdict reads, and the signers whose keys could not be had.
std::vector<std::string> PartiesBehind(const trust::Assessed& assessed) {
  std::vector<std::string> dids = assessed.finding.basis.issuers;
  for (const trust::JudgedCredential& credential : assessed.assessment->credentials) {
    for (const auto& [rule, failure] : credential.trail.objections) {
      if (failure.code != trust::ErrorCode::kUnavailable) continue;
      if (rule == trust::Rule::kProof) dids.push_back(credential.issuer);
      if (rule == trust::Rule::kSchemaCredential) dids.push_back(credential.ecosystem);
    }
  }
  std::erase_if(dids, [](const std::string& did) { return !did::IsDid(did); });
  return dids;
}

Result<Assessments> AssessWithIssuers(LiveEvidence& evidence, const std::string& did) {
  Assessments all;
  for (std::vector<std::string> due = {did}; !due.empty();) {
    const auto [entry, is_new] = all.try_emplace(due.back());
    due.pop_back();
    if (!is_new) continue;
    if (all.size() > kMostChecked) {
      return Fail(Code::kLimitExceeded,
                  "over {} issuers stand behind it: use `vtr refresh` instead", kMostChecked);
    }
    auto& found = *entry;
    RETURN_IF_ERROR(evidence.Settle([&](const trust::Circumstances& given) {
      found.second = trust::Assess(found.first, given);
    }));
    std::ranges::move(PartiesBehind(found.second), std::back_inserter(due));
  }
  return all;
}

json::Object ResultOf(const std::string& did, const Assessments& all, LiveEvidence& evidence) {
  std::vector<std::string> dids;
  StringMap<trust::Standing> graph;
  for (const auto& [each, assessed] : all) {
    dids.push_back(each);
    graph[each].basis = &assessed.finding.basis;
  }
  const std::vector<trust::Verdict> verdicts = trust::Decide(dids, std::move(graph));
  const auto find = [&](const std::string& each) -> std::optional<trust::Dossier> {
    const auto found = all.find(each);
    if (found == all.end()) return std::nullopt;
    return trust::Dossier{&*found->second.assessment, &verdicts[std::distance(all.begin(), found)],
                          evidence.height()};
  };

  const trust::Dossier own = *find(did);
  json::Object result = {{"did", did},
                         {"trustStatus", Name(own.verdict->status)},
                         {"production", own.verdict->production},
                         {"evaluatedAt", vtr::FormatTime(Now())},
                         {"evaluatedAtBlock", own.block}};
  if (!own.verdict->IsVerifiableService()) result.Append("reason", Name(own.verdict->reason));
  json::Array warnings(own.assessment->warnings.begin(), own.assessment->warnings.end());
  if (!evidence.IsListed(did)) {
    warnings.emplace_back(
        "no DID directory, trust registry or permission names it, so resolvers do not track it");
  }
  result.Append("warnings", std::move(warnings));
  result.Append("explanation", ToJson(trust::Explain(did, own, find, evidence.rules())));
  return result;
}

const trust::DereferenceError* FindInterruption(const Assessments& all,
                                                const LiveEvidence& evidence) {
  for (const auto& [did, assessed] : all) {
    for (const trust::DereferenceError& error : assessed.assessment->dereference_errors) {
      if (evidence.interrupted().contains(error.url)) return &error;
    }
  }
  return nullptr;
}

}  // namespace

Result<Answer> CheckDid(const Call& call) {
  const std::string& did = call.options.did;
  if (!did::IsDid(did)) {
    return Fail(Code::kInvalid, "{} is not a DID such as did:web:example.com", Quote(did));
  }
  RETURN_IF_ERROR(config::RequireNetwork(call.settings));
  ASSIGN_OR_RETURN(const auto evidence, LiveEvidence::Create(call.settings, call.stop));
  RETURN_IF_ERROR(evidence->FollowRegistries());
  ASSIGN_OR_RETURN(const Assessments all, AssessWithIssuers(*evidence, did));
  json::Value result;
  RETURN_IF_ERROR(evidence->Settle([&](const auto&) { result = ResultOf(did, all, *evidence); }));
  // One more credential can spoil a verdict, and a resolver may hold what is out of reach now.
  if (result["trustStatus"] != "UNTRUSTED") {
    if (const auto* error = FindInterruption(all, *evidence)) {
      return Fail(Code::kUnavailable, "all else holds, but {} cannot be fetched just now: {}",
                  error->url, error->error);
    }
  }
  return ShowVerdict(call.console, result, call.options.all ? Tree::kWhole : Tree::kFolded);
}

}  // namespace vtr::tools
