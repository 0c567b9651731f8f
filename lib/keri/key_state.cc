#include "lib/keri/key_state.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"

namespace vtr::keri {
namespace {

bool IsKey(std::string_view text) { return cesr::KeyOf(text).has_value(); }
bool IsWitness(std::string_view text) { return text.starts_with('B') && IsKey(text); }

Result<std::vector<std::string>> ReadList(const json::Value& event, std::string_view field,
                                          bool (*fits)(std::string_view)) {
  if (!event[field].is_array()) return Fail(Code::kInvalid, "`{}` is not a list", field);
  if (event[field].array().size() > kLongestKeyList) {
    return Fail(Code::kLimitExceeded, "`{}` has over {} entries", field, kLongestKeyList);
  }
  std::vector<std::string> list;
  for (const json::Value& entry : event[field].array()) {
    const std::string& text = entry.string();
    if (!fits(text)) {
      return Fail(text.starts_with("1AA") ? Code::kUnsupported : Code::kInvalid,
                  "`{}` holds {}, which is not of the Ed25519 or BLAKE3 form that it takes", field,
                  Quote(text));
    }
    if (std::ranges::count(list, text) > 0) {
      return Fail(Code::kInvalid, "`{}` holds {} twice", field, text);
    }
    list.push_back(text);
  }
  return list;
}

Result<std::vector<std::string>> RotateWitnesses(const json::Value& event, const KeyState& prior) {
  ASSIGN_OR_RETURN(const auto cuts, ReadList(event, "br", IsWitness));
  ASSIGN_OR_RETURN(const auto additions, ReadList(event, "ba", IsWitness));
  std::vector<std::string> witnesses = prior.witnesses;
  for (const std::string& cut : cuts) {
    if (std::erase(witnesses, cut) == 0) return Fail(Code::kInvalid, "{} was no witness", cut);
  }
  for (const std::string& added : additions) {
    if (std::ranges::count(prior.witnesses, added) > 0) {
      return Fail(Code::kInvalid, "{} was a witness already", added);
    }
    witnesses.push_back(added);
  }
  if (witnesses.size() > kLongestKeyList) return Fail(Code::kLimitExceeded, "too many witnesses");
  return witnesses;
}

}  // namespace

Result<KeyState> ReadKeyState(const cesr::Message& event, const KeyState* prior) {
  const json::Value& body = event.body;
  KeyState state{.event = {ReadNumber(body["s"]).value_or(0), body["d"].string()},
                 .first_seen = event.attached.first_seen};
  ASSIGN_OR_RETURN(state.keys, ReadList(body, "k", IsKey));
  ASSIGN_OR_RETURN(state.threshold, Threshold::Read(body["kt"], state.keys.size()));
  ASSIGN_OR_RETURN(state.next, ReadList(body, "n", cesr::IsDigest));
  ASSIGN_OR_RETURN(state.next_threshold, Threshold::Read(body["nt"], state.next.size()));
  ASSIGN_OR_RETURN(state.witnesses,
                   prior ? RotateWitnesses(body, *prior) : ReadList(body, "b", IsWitness));
  state.witness_threshold = ReadNumber(body["bt"]).value_or(SIZE_MAX);
  if (state.witness_threshold > state.witnesses.size() ||
      (state.witness_threshold == 0 && !state.witnesses.empty())) {
    return Fail(Code::kInvalid, "`bt` does not fit {} witnesses", state.witnesses.size());
  }
  return state;
}

Status CheckSignatures(std::string_view bytes, std::span<const cesr::IndexedSignature> signatures,
                       const KeyState& state, const KeyState* prior) {
  if (bytes.size() > kLargestSignedMessage) return Fail(Code::kLimitExceeded, "it is too large");
  int failures = 0;
  std::vector<bool> current(state.keys.size());
  std::vector<bool> committed(prior ? prior->next.size() : 0);
  for (const cesr::IndexedSignature& signature : signatures) {
    if (signature.index >= state.keys.size()) continue;
    const std::string& key = state.keys[signature.index];
    const size_t place = signature.prior_index.value_or(UINT32_MAX);
    const bool reveals = prior != nullptr && place < committed.size() && !committed[place] &&
                         prior->next[place] == cesr::DigestOf(key);
    if (current[signature.index] && !reveals) continue;
    if (!cesr::IsSignedBy(key, bytes, signature.bytes)) {
      if (++failures > kMostFailingSignatures) break;
      continue;
    }
    current[signature.index] = true;
    if (reveals) committed[place] = true;
    if (state.threshold.IsMetBy(current) && (!prior || prior->next_threshold.IsMetBy(committed))) {
      return {};
    }
  }
  return Error{Code::kBadSignature,
               state.threshold.IsMetBy(current)
                   ? "it is not signed by enough of the keys that were committed to beforehand"
                   : "its signatures do not meet the threshold"};
}

Status CheckWitnesses(const cesr::Message& event, const KeyState& state) {
  std::vector<bool> has_signed(state.witnesses.size());
  size_t count = 0;
  int failures = 0;
  const auto weigh = [&](size_t index, std::string_view signature) {
    if (count >= state.witness_threshold || index >= has_signed.size() || has_signed[index]) return;
    if (failures > kMostFailingSignatures) return;
    has_signed[index] = cesr::IsSignedBy(state.witnesses[index], event.bytes, signature);
    count += has_signed[index] ? 1 : 0;
    failures += has_signed[index] ? 0 : 1;
  };
  for (const auto& each : event.attached.witness_signatures) weigh(each.index, each.bytes);
  for (const cesr::Receipt& each : event.attached.receipts) {
    weigh(std::ranges::find(state.witnesses, each.signer) - state.witnesses.begin(), each.bytes);
  }
  if (count >= state.witness_threshold) return {};
  return Fail(Code::kBadSignature, "{} of its witnesses signed it, and {} must", count,
              state.witness_threshold);
}

}  // namespace vtr::keri
