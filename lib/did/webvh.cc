#include "lib/did/webvh.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/did/did.h"
#include "lib/did/webvh_format.h"
#include "lib/did/webvh_parameters.h"
#include "lib/did/webvh_witness.h"
#include "lib/json/write.h"

namespace vtr::did {
namespace {

constexpr absl::Duration kClockSkew = absl::Minutes(5);

Error EmptyLog() { return Fail(Code::kInvalid, "the DID log is empty"); }
Error Deactivated() { return Fail(Code::kNotFound, "the DID is deactivated"); }

// Removes a member and returns it; null if it was absent.
json::Value TakeMember(json::Value& object, std::string_view key) {
  json::Value* member = object.mutable_object().Find(key);
  if (member == nullptr) return nullptr;
  json::Value taken = std::move(*member);
  object.mutable_object().Erase(key);
  return taken;
}

// The hash of an entry with `stand_in` in the place of its versionId.
std::string EntryHash(json::Value& entry, std::string_view stand_in) {
  json::Value own_id = entry["versionId"];
  entry.Set("versionId", stand_in);
  std::string hash = Multihash(json::Canonicalize(entry));
  entry.Set("versionId", std::move(own_id));
  return hash;
}

Status CheckEntryProofs(const json::Value& entry, const json::Value& proofs,
                        const StringSet& authorized_keys) {
  if (proofs.elements().empty()) return Fail(Code::kBadSignature, "it has no proof");
  const std::string digest = JcsDigest(entry);
  for (const json::Value& proof : proofs.elements()) {
    const std::string& signer = proof["verificationMethod"].string();
    if (!authorized_keys.contains(MultikeyIn(signer))) {
      return Fail(Code::kKeyNotAuthorized, "its signer {} is not an update key", Quote(signer));
    }
    RETURN_IF_ERROR(VerifyLogProof(proof, digest));
  }
  return {};
}

// Follows a log entry by entry, keeping what the next entry is judged by.
class LogVerifier {
 public:
  LogVerifier(std::string_view did, const Options& options)
      : did_(did), scid_(ScidOf(did)), options_(options), version_id_(scid_) {}

  // After a failure the verifier must not be used again.
  Status Add(std::string_view line) {
    ++number_;
    document_ = nullptr;
    const Status status = AddEntry(line);
    if (status.ok()) return {};
    return Fail(status.error().code, "DID log entry {}: {}", number_, status.error().message);
  }

  Result<Document> Finish(std::optional<std::string_view> witness_file) const {
    if (number_ == 0) return EmptyLog();
    RETURN_IF_ERROR(duties_.Check(witness_file));
    if (deactivated_) return Deactivated();
    return Document::Read(did_, document_, options_.now, Warnings());
  }

 private:
  bool is_first() const { return number_ == 1; }
  bool pre_rotation() const { return !next_key_hashes_.empty(); }

  Status AddEntry(std::string_view line) {
    if (deactivated_) return Fail(Code::kInvalid, "it follows the DID's deactivation");
    ASSIGN_OR_RETURN(json::Value entry, ParseLogEntry(line));
    const json::Value proofs = TakeMember(entry, "proof");
    ASSIGN_OR_RETURN(StatedParameters stated, ReadParameters(entry["parameters"], is_first()));
    RETURN_IF_ERROR(AdvanceTime(entry["versionTime"].string()));
    if (is_first()) RETURN_IF_ERROR(CheckScid(entry));
    RETURN_IF_ERROR(AdvanceVersion(entry));
    if (pre_rotation()) RETURN_IF_ERROR(CheckRevealedKeys(stated));
    const StringSet& signers = is_first() || pre_rotation() ? *stated.update_keys : update_keys_;
    RETURN_IF_ERROR(CheckEntryProofs(entry, proofs, signers));
    RETURN_IF_ERROR(AdvanceParameters(std::move(stated)));
    return AdvanceDocument(TakeMember(entry, "state"));
  }

  Status AdvanceTime(std::string_view text) {
    const OptionalTime time = ParseTime(text);
    if (!time || !(text.ends_with('Z') || text.ends_with("+00:00"))) {
      return Fail(Code::kInvalid, "versionTime {} is not a time in UTC", Quote(text));
    }
    if (*time > options_.now + kClockSkew) {
      return Fail(Code::kInvalid, "versionTime {} is in the future", Quote(text));
    }
    if (*time < time_ || (*time == time_ && !options_.accept_legacy_logs)) {
      return Fail(Code::kInvalid, "versionTime {} is not later than the one before", Quote(text));
    }
    has_equal_times_ |= *time == time_;
    time_ = *time;
    return {};
  }

  Status CheckScid(const json::Value& entry) const {
    if (entry["parameters"]["scid"].string() != scid_) {
      return Fail(Code::kInvalid, "its scid is not the DID's");
    }
    ASSIGN_OR_RETURN(json::Value draft, Substitute(entry, scid_, kScidPlaceholder));
    if (EntryHash(draft, kScidPlaceholder) == scid_) return {};
    return Fail(Code::kInvalid, "it does not hash to the DID's SCID");
  }

  Status AdvanceVersion(json::Value& entry) {
    std::string id = entry["versionId"].string();
    const std::string prefix = fmt::format("{}-", number_);
    if (!id.starts_with(prefix)) {
      return Fail(Code::kInvalid, "versionId {} does not start with {}", Quote(id), Quote(prefix));
    }
    const std::string_view hash = std::string_view(id).substr(prefix.size());
    if (hash != EntryHash(entry, version_id_)) {
      if (is_first() || hash != EntryHash(entry, kScidPlaceholder)) {
        return Fail(Code::kInvalid, "its hash does not match its content and the entry before");
      }
      RETURN_IF_ERROR(CheckUnchainedIsTolerable());
      ++unchained_entries_;
    }
    version_id_ = std::move(id);
    return {};
  }

  // An entry hashed over the placeholder fits after any predecessor, so it could be taken from
  // another history of the DID. Old agents hashed so from the second entry on, and a log that has
  // once been chained may not go back. A witness's approval reaches earlier entries only through
  // the chain, so it could not be counted across such an entry.
  Status CheckUnchainedIsTolerable() const {
    constexpr std::string_view kFault = "it is hashed over the {SCID} placeholder";
    if (!options_.accept_legacy_logs) {
      return Fail(Code::kInvalid, "{}, and legacy logs are not accepted", kFault);
    }
    if (unchained_entries_ != number_ - 2) {
      return Fail(Code::kInvalid, "{}, after a properly chained entry", kFault);
    }
    if (!duties_.empty()) return Fail(Code::kInvalid, "{}, in a log with witnesses", kFault);
    return {};
  }

  Status CheckRevealedKeys(const StatedParameters& stated) const {
    if (!stated.update_keys || !stated.next_key_hashes) {
      return Fail(Code::kInvalid, "under pre-rotation it must state updateKeys and nextKeyHashes");
    }
    const auto announced = [&](const std::string& key) {
      return next_key_hashes_.contains(Multihash(key));
    };
    if (std::ranges::all_of(*stated.update_keys, announced)) return {};
    return Fail(Code::kKeyNotAuthorized, "one of its updateKeys is not in the last nextKeyHashes");
  }

  Status AdvanceParameters(StatedParameters stated) {
    if (stated.portable == true && !portable_ && !is_first()) {
      return Fail(Code::kInvalid, "only the first entry may make the DID portable");
    }
    portable_ = stated.portable.value_or(portable_);
    deactivated_ = stated.deactivated.value_or(false);
    if (stated.update_keys) update_keys_ = *std::move(stated.update_keys);
    if (stated.next_key_hashes) next_key_hashes_ = *std::move(stated.next_key_hashes);
    // Witnesses in office approve their own replacement; the first ones approve their appointment.
    auto in_office = std::exchange(witnesses_, stated.witnesses.value_or(witnesses_));
    duties_.AddEntry(version_id_, in_office ? in_office : witnesses_);
    return {};
  }

  Status AdvanceDocument(json::Value document) {
    const std::string& id = document["id"].string();
    if (is_first() || id != current_did_) {
      if (ScidOf(id) != scid_ || !DocumentUrl(id).ok()) {
        return Fail(Code::kInvalid, "its id {} is not a did:webvh with this SCID", Quote(id));
      }
      if (!is_first()) RETURN_IF_ERROR(CheckMove(document));
      current_did_ = id;
    }
    document_ = std::move(document);
    return {};
  }

  Status CheckMove(const json::Value& document) const {
    if (!portable_) return Fail(Code::kInvalid, "it moves a DID that is not portable");
    if (std::ranges::count(document["alsoKnownAs"].array(), current_did_, &json::Value::string) >
        0) {
      return {};
    }
    return Fail(Code::kInvalid, "it moves the DID without naming the former one in alsoKnownAs");
  }

  std::vector<std::string> Warnings() const {
    std::vector<std::string> warnings;
    if (unchained_entries_ > 0) {
      warnings.emplace_back(
          "legacy did:webvh log: entries are hashed over the {SCID} placeholder, not chained");
    }
    if (has_equal_times_) {
      warnings.emplace_back("legacy did:webvh log: consecutive entries share a versionTime");
    }
    return warnings;
  }

  const std::string_view did_;
  const std::string_view scid_;
  const Options options_;

  // The latest entry.
  size_t number_ = 0;
  std::string version_id_;
  absl::Time time_ = absl::InfinitePast();
  std::string current_did_;
  json::Value document_;

  // The parameters in force.
  StringSet update_keys_;
  StringSet next_key_hashes_;
  std::shared_ptr<const WitnessList> witnesses_;
  bool portable_ = false;
  bool deactivated_ = false;

  WitnessDuties duties_;
  size_t unchained_entries_ = 0;
  bool has_equal_times_ = false;
};

}  // namespace

Result<Document> ResolveWebvh(std::string_view did, const Published& published,
                              const Options& options) {
  LogVerifier verifier(did, options);
  LogLines lines(published.document);
  while (const auto line = lines.Next()) RETURN_IF_ERROR(verifier.Add(*line));
  return verifier.Finish(published.witnesses);
}

Result<Document> SkimWebvh(std::string_view did, std::string_view log) {
  LogLines lines(log);
  std::string_view last;
  while (const auto line = lines.Next()) last = *line;
  if (last.empty()) return EmptyLog();
  const Result<json::Value> entry = ParseLogEntry(last);
  if (!entry.ok()) {
    return Fail(entry.error().code, "the DID log's last entry: {}", entry.error().message);
  }
  if ((*entry)["parameters"]["deactivated"].is_true()) return Deactivated();
  return Document::Read(did, (*entry)["state"], absl::InfinitePast());
}

bool NeedsWitnesses(std::string_view log) {
  LogLines lines(log);
  while (const auto line = lines.Next()) {
    // The name can be spelt with escapes.
    constexpr size_t kAbsent = std::string_view::npos;
    if (line->find("\"witnesses\"") == kAbsent && line->find("\\u") == kAbsent) continue;
    const Result<json::Value> entry = ParseLogEntry(*line);
    if (!entry.ok()) return false;
    if (!(*entry)["parameters"]["witness"]["witnesses"].array().empty()) return true;
  }
  return false;
}

}  // namespace vtr::did
