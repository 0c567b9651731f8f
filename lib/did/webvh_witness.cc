#include "lib/did/webvh_witness.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/did/webvh_format.h"
#include "lib/json/parse.h"

namespace vtr::did {

Result<std::shared_ptr<const WitnessList>> ReadWitnessList(const json::Value& parameter) {
  if (parameter.is_null() || parameter == json::Object{}) return nullptr;
  WitnessList list;
  for (const json::Value& witness : parameter["witnesses"].array()) {
    const std::string& id = witness["id"].string();
    if (id.find('#') != std::string::npos || !DecodeLogKey(MultikeyIn(id))) {
      return Fail(Code::kInvalid, "the witness {} is not an Ed25519 did:key", Quote(id));
    }
    list.multikeys.emplace_back(MultikeyIn(id));
  }
  std::ranges::sort(list.multikeys);
  if (std::ranges::adjacent_find(list.multikeys) != list.multikeys.end()) {
    return Fail(Code::kInvalid, "a witness is listed twice");
  }
  const int64_t threshold = parameter["threshold"].integer().value_or(0);
  if (threshold < 1 || std::cmp_greater(threshold, list.multikeys.size())) {
    return Fail(Code::kInvalid, "the witness threshold is not from 1 to the number of witnesses");
  }
  list.threshold = threshold;
  return std::make_shared<const WitnessList>(std::move(list));
}

void WitnessDuties::AddEntry(std::string version_id, std::shared_ptr<const WitnessList> list) {
  version_ids_.push_back(std::move(version_id));
  if (list == nullptr) return;
  if (terms_.empty() || terms_.back().list != list) terms_.push_back({.list = std::move(list)});
  terms_.back().last_entry = version_ids_.size();
}

Status WitnessDuties::Check(std::optional<std::string_view> file) const {
  if (terms_.empty()) return {};
  if (!file) {
    return Fail(Code::kUnavailable, "the DID log names witnesses, but did-witness.json is missing");
  }
  const Result<json::Value> approvals = json::Parse(*file);
  if (!approvals.ok()) {
    return Fail(approvals.error().code, "did-witness.json: {}", approvals.error().message);
  }
  if (!approvals->is_array()) return Fail(Code::kInvalid, "did-witness.json is not an array");

  const StringMap<size_t> latest = LatestApprovals(approvals->array());
  for (const Term& term : terms_) {
    const size_t count = std::ranges::count_if(term.list->multikeys, [&](const std::string& key) {
      return latest.at(key) >= term.last_entry;
    });
    if (count < term.list->threshold) {
      return Fail(Code::kBadSignature, "DID log entry {} has {} of the {} witness approvals needed",
                  term.last_entry, count, term.list->threshold);
    }
  }
  return {};
}

size_t WitnessDuties::NumberOf(std::string_view version_id) const {
  const int64_t number = ParseInt(version_id.substr(0, version_id.find('-'))).value_or(0);
  if (number < 1 || std::cmp_greater(number, version_ids_.size())) return 0;
  return version_ids_[number - 1] == version_id ? number : 0;
}

StringMap<size_t> WitnessDuties::LatestApprovals(const json::Array& approvals) const {
  StringMap<size_t> latest;
  for (const Term& term : terms_) {
    for (const std::string& key : term.list->multikeys) latest.try_emplace(key, 0);
  }
  // Files grow at the end, so going backwards usually verifies one proof for each witness.
  for (auto approval = approvals.rbegin(); approval != approvals.rend(); ++approval) {
    const json::Value& version_id = (*approval)["versionId"];
    const size_t number = NumberOf(version_id.string());
    if (number == 0) continue;
    const std::string digest = JcsDigest(json::Object{{"versionId", version_id}});
    for (const json::Value& proof : (*approval)["proof"].elements()) {
      const auto witness = latest.find(MultikeyIn(proof["verificationMethod"].string()));
      if (witness == latest.end() || witness->second >= number) continue;
      if (VerifyLogProof(proof, digest).ok()) witness->second = number;
    }
  }
  return latest;
}

}  // namespace vtr::did
