#include "lib/indexer/v1_replies.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/indexer/record.h"
#include "lib/json/write.h"
#include "lib/ledger/permission.h"

namespace vtr::indexer::v1 {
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

ledger::SessionAuthorization ReadAuthorization(Record& record) {
  return {.executor_id = record.Integer("executor_perm_id"),
          .beneficiary_id = record.Integer("beneficiary_perm_id"),
          .wallet_agent_id = record.Integer("wallet_agent_perm_id")};
}

// The deposit route answers 400 for anything else.
bool IsAccount(std::string_view text) {
  constexpr std::string_view kPrefix = "verana1";
  return text.starts_with(kPrefix) && text.size() >= kPrefix.size() + 10 &&
         std::ranges::all_of(text, [](char c) { return IsDigit(c) || (c >= 'a' && c <= 'z'); });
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
  if (type == "TrustRegistry") return numbered(Kind::kTrustRegistry);
  if (type == "CredentialSchema") return numbered(Kind::kSchema);
  if (type == "Permission") return numbered(Kind::kPermission);
  if (type == "PermissionSession") return named(Kind::kSession);
  if (type == "DID") return named(Kind::kDirectoryEntry);
  if (type == "TrustDeposit") return named(Kind::kDeposit);
  if (type == "GlobalVariables") return Change{Kind::kParameters};
  if (type != "GovernanceFrameworkVersion" && type != "GovernanceFrameworkDocument") {
    return std::nullopt;
  }
  // Their own ids are of no use, and only a new version names its trust registry.
  const int64_t owner = Record(item["changes"]).Integer("tr_id");
  if (owner == 0) return Change{Kind::kGovernance};
  return Change{Kind::kTrustRegistry, std::to_string(owner)};
}

}  // namespace

Result<ledger::TrustRegistry> ReadTrustRegistry(const json::Value& object) {
  Record record(object);
  return record.Finish(ledger::TrustRegistry{
      .id = record.Id("id"),
      .did = record.Key("did"),
      .controller = record.Key("controller"),
      .aka = record.Text("aka"),
      .language = record.Text("language"),
      .deposit = record.Integer("deposit"),
      .archived = record.Time("archived"),
      .active_version = record.Integer("active_version"),
      .versions = record.List("versions", ReadVersion),
  });
}

Result<ledger::CredentialSchema> ReadSchema(const json::Value& object) {
  Record record(object);
  return record.Finish(ledger::CredentialSchema{
      .id = record.Id("id"),
      .trust_registry_id = record.Integer("tr_id"),
      .json_schema = record.Bytes("json_schema"),
      .issuer_mode = record.Text("issuer_perm_management_mode"),
      .verifier_mode = record.Text("verifier_perm_management_mode"),
      .deposit = record.Integer("deposit"),
      .archived = record.Time("archived"),
  });
}

// "perm_state" is left unread: it follows the Indexer's wall clock, whatever the height.
Result<ledger::Permission> ReadPermission(const json::Value& object) {
  Record record(object);
  return record.Finish(ledger::Permission{
      .id = record.Id("id"),
      .schema_id = record.Integer("schema_id"),
      .role = ledger::ParseRole(record.Bytes("type")),
      .did = record.Key("did"),
      .grantee = record.Key("grantee"),
      .validator_id = record.Integer("validator_perm_id"),
      .country = record.Text("country"),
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
  });
}

Result<ledger::Session> ReadSession(const json::Value& object, std::string_view id) {
  Record record(object);
  return record.Finish(ledger::Session{
      .id = std::string(id),
      .controller = record.Key("controller"),
      .agent_id = record.Integer("agent_perm_id"),
      .authorizations = record.List("authz", ReadAuthorization),
      .created = record.Time("created"),
  });
}

Result<ledger::DirectoryEntry> ReadDirectoryEntry(const json::Value& object, std::string_view did) {
  Record record(object);
  return record.Finish(ledger::DirectoryEntry{
      .did = std::string(did),
      .controller = record.Key("controller"),
      .deposit = record.Integer("deposit"),
      .expires = record.Time("exp"),
  });
}

Result<ledger::TrustDeposit> ReadDeposit(const json::Value& object, std::string_view account) {
  Record record(object);
  return record.Finish(ledger::TrustDeposit{
      .account = std::string(account),
      .amount = record.Integer("amount"),
      .slashed_deposit = record.Integer("slashed_deposit"),
      .repaid_deposit = record.Integer("repaid_deposit"),
      .slash_count = record.Integer("slash_count"),
      .last_slashed = record.Time("last_slashed"),
  });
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

bool IsUsableKey(Kind kind, std::string_view key) {
  if (key.size() > ledger::kLongestKey) return false;
  if (kind == Kind::kDeposit) return IsAccount(key);
  if (kind == Kind::kDirectoryEntry && !key.starts_with("did:")) return false;
  // As a path segment, "." and ".." would name another route.
  return key.find_first_not_of('.') != std::string_view::npos && CleanUtf8(key) == key;
}

}  // namespace vtr::indexer::v1
