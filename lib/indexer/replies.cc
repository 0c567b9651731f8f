#include "lib/indexer/replies.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::indexer {
namespace {

ledger::GovernanceDocument ReadDocument(Record& record) {
  return {.language = record.Text("language"),
          .url = record.Text("url"),
          .digest_sri = record.Text("digest_sri")};
}

ledger::GovernanceVersion ReadVersion(Record& record) {
  return {.version = record.Integer("version"),
          .active_since = record.Time("active_since"),
          .documents = record.List("documents", ReadDocument)};
}

// Nothing for an entity that is not mirrored.
std::optional<Change> ReadSubject(const json::Value& item, Record& record) {
  const auto numbered = [&](Kind kind) {
    return Change{kind, std::to_string(record.Id("entity_id"))};
  };
  const auto named = [&](Kind kind) -> std::optional<Change> {
    const std::string& key = record.Bytes("entity_id");
    if (!IsUsableKey(kind, key)) return std::nullopt;
    return Change{kind, key};
  };
  const std::string& type = record.Word("entity_type");
  if (type == "TrustRegistry" || type == "Ecosystem") return numbered(Kind::kTrustRegistry);
  if (type == "CredentialSchema") return numbered(Kind::kSchema);
  if (type == "Permission" || type == "Participant") return numbered(Kind::kPermission);
  if (type == "PermissionSession" || type == "ParticipantSession") return named(Kind::kSession);
  if (type == "DID") return named(Kind::kDirectoryEntry);
  if (type == "TrustDeposit") return named(Kind::kDeposit);
  if (type == "GlobalVariables") return Change{Kind::kParameters};
  if (type != "GovernanceFrameworkVersion" && type != "GovernanceFrameworkDocument") {
    return std::nullopt;
  }
  // Their own ids are of no use, and only a new version names its trust registry.
  Record changes(item["changes"]);
  const int64_t owner = std::max(changes.Integer("tr_id"), changes.Integer("ecosystem_id"));
  if (owner == 0) return Change{Kind::kGovernance};
  return Change{Kind::kTrustRegistry, std::to_string(owner)};
}

}  // namespace

ledger::TrustRegistry ReadCommonTrustRegistry(Record& record) {
  return {.id = record.Id("id"),
          .did = record.Key("did"),
          .language = record.Text("language"),
          .archived = record.Time("archived"),
          .active_version = record.Integer("active_version"),
          .versions = record.List("versions", ReadVersion)};
}

// Its state is left unread: on v1 that follows the Indexer's wall clock, whatever the height.
ledger::Permission ReadCommonPermission(Record& record) {
  return {
      .id = record.Id("id"),
      .schema_id = record.Integer("schema_id"),
      .did = record.Key("did"),
      .effective_from = record.Time("effective_from"),
      .effective_until = record.Time("effective_until"),
      .revoked = record.Time("revoked"),
      .slashed = record.Time("slashed"),
      .repaid = record.Time("repaid"),
      .validation_fees = record.Integer("validation_fees"),
      .issuance_fees = record.Integer("issuance_fees"),
      .verification_fees = record.Integer("verification_fees"),
      .issuance_fee_discount = record.Fraction("issuance_fee_discount"),
      .verification_fee_discount = record.Fraction("verification_fee_discount"),
      .deposit = record.Integer("deposit"),
      .slashed_deposit = record.Integer("slashed_deposit"),
      .repaid_deposit = record.Integer("repaid_deposit"),
      .issued = record.Integer("issued"),
      .verified = record.Integer("verified"),
  };
}

ledger::TrustDeposit ReadCommonDeposit(Record& record, std::string_view account) {
  return {.account = std::string(account),
          .slashed_deposit = record.Integer("slashed_deposit"),
          .repaid_deposit = record.Integer("repaid_deposit"),
          .slash_count = record.Integer("slash_count"),
          .last_slashed = record.Time("last_slashed")};
}

Result<std::vector<ledger::Parameter>> ReadParameters(const json::Value& object) {
  std::vector<ledger::Parameter> parameters;
  for (const auto& [name, value] : object.object()) {
    const std::optional<double> number = ReadNumber(value);
    if (number) parameters.push_back({.name = CleanUtf8(name), .value = *number});
  }
  return Record(object).Finish(std::move(parameters));
}

Result<Block> ReadBlock(const json::Value& reply, ledger::Height height) {
  Record head(reply);
  Block block{.height = height};
  if (const ledger::Height next = head.Integer("next_change_at")) block.next_change = next;
  if (head.Integer("block_height") != height || !reply["activity"].is_array() ||
      (block.next_change && *block.next_change <= height)) {
    return Fail(Code::kUnavailable, "the reply is not the changes of block {}", height);
  }

  // A block can hold the very same item twice, and the second can come late.
  absl::flat_hash_map<int64_t, uint64_t> repeats;
  for (const json::Value& item : reply["activity"].array()) {
    Record record(item);
    block.time = std::max(block.time, record.Time("timestamp"));
    ASSIGN_OR_RETURN(std::optional<Change> change, record.Finish(ReadSubject(item, record)));
    if (!change) continue;
    change->statistics_only = item["msg"].string() == "StatsUpdate";
    const int64_t digest = crypto::Fingerprint(json::Write(item));
    change->fingerprint = static_cast<int64_t>(static_cast<uint64_t>(digest) + repeats[digest]++);
    block.changes.push_back(*std::move(change));
  }
  return head.Finish(std::move(block));
}

bool IsAddress(std::string_view text) {
  constexpr std::string_view kPrefix = "verana1";
  return text.starts_with(kPrefix) && text.size() >= kPrefix.size() + 10 &&
         std::ranges::all_of(text, [](char c) { return IsDigit(c) || (c >= 'a' && c <= 'z'); });
}

bool IsUsableKey(Kind kind, std::string_view key) {
  if (key.size() > ledger::kLongestKey) return false;
  if (kind == Kind::kDeposit) return IsAddress(key);
  if (kind == Kind::kDirectoryEntry && !key.starts_with("did:")) return false;
  // As a path segment, "." and ".." would name another route.
  return key.find_first_not_of('.') != std::string_view::npos && CleanUtf8(key) == key;
}

}  // namespace vtr::indexer
