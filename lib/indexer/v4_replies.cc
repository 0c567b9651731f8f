#include "lib/indexer/v4_replies.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/indexer/replies.h"
#include "lib/json/write.h"
#include "lib/ledger/permission.h"

namespace vtr::indexer::v4 {
namespace {

// The chain's integers have 256 bits.
constexpr int64_t kMostRateDigits = 78;
constexpr size_t kLongestAssetName = 128;

std::string AccountIn(Record& record) {
  const int64_t id = record.Integer("corporation_id");
  return id != 0 ? std::to_string(id) : "";
}

std::string ModeIn(Record& record, std::string_view name) {
  std::string mode = record.Text(name);
  if (mode == "GRANTOR_ONBOARDING_PROCESS") return "GRANTOR_VALIDATION";
  if (mode == "ECOSYSTEM_ONBOARDING_PROCESS") return "ECOSYSTEM";
  return mode;
}

// Never empty, which would mean that the schema's credentials need no anchor.
std::string DigestAlgorithmIn(Record& record) {
  std::string name = LowerAscii(record.Text("digest_algorithm"));
  std::erase_if(name, [](char c) { return c == '-' || c == '_'; });
  return name.empty() ? "sha384" : name;
}

std::string AssetIn(Record& record, std::string_view name) {
  return CleanUtf8(record.Text(name).substr(0, kLongestAssetName));
}

// A participant that names no start is active, unless its onboarding is unfinished.
OptionalTime ImpliedStartIn(Record& record) {
  const std::string& state = record.Bytes("op_state");
  if (state == "VALIDATED") return record.Time("op_last_state_change");
  return state.empty() ? record.Time("created") : std::nullopt;
}

ledger::SessionAuthorization ReadSessionRecord(Record& record) {
  const int64_t issuer = record.Integer("issuer_participant_id");
  const int64_t verifier = record.Integer("verifier_participant_id");
  return {.executor_id = verifier != 0 ? verifier : issuer,
          .beneficiary_id = verifier != 0 ? issuer : 0,
          .wallet_agent_id = record.Integer("wallet_agent_participant_id")};
}

}  // namespace

Result<ledger::TrustRegistry> ReadEcosystem(const json::Value& object) {
  Record record(object);
  ledger::TrustRegistry row = ReadCommonTrustRegistry(record);
  row.controller = AccountIn(record);
  return record.Finish(std::move(row));
}

Result<ledger::CredentialSchema> ReadSchema(const json::Value& object) {
  Record record(object);
  return record.Finish(ledger::CredentialSchema{
      .id = record.Id("id"),
      .trust_registry_id = record.Integer("ecosystem_id"),
      .json_schema = record.Bytes("json_schema"),
      .issuer_mode = ModeIn(record, "issuer_onboarding_mode"),
      .verifier_mode = ModeIn(record, "verifier_onboarding_mode"),
      .archived = record.Time("archived"),
      .digest_algorithm = DigestAlgorithmIn(record),
      .pricing_asset_type = AssetIn(record, "pricing_asset_type"),
      .pricing_asset = AssetIn(record, "pricing_asset"),
  });
}

Result<ledger::Permission> ReadParticipant(const json::Value& object) {
  Record record(object);
  ledger::Permission row = ReadCommonPermission(record);
  row.role = ledger::ParseRole(record.Bytes("role"));
  row.grantee = AccountIn(record);
  row.validator_id = record.Integer("validator_participant_id");
  if (!row.effective_from) row.effective_from = ImpliedStartIn(record);
  return record.Finish(std::move(row));
}

Result<ledger::Corporation> ReadCorporation(const json::Value& object) {
  Record record(object);
  return record.Finish(ledger::Corporation{.id = record.Id("id"),
                                           .did = record.Key("did"),
                                           .address = record.Key("policy_address"),
                                           .modified = record.Time("modified")});
}

// One that cannot be computed with is kept as disabled.
Result<ledger::ExchangeRate> ReadExchangeRate(const json::Value& object) {
  Record record(object);
  const json::Value& rate = object["rate"];
  ledger::ExchangeRate row{.pair = ledger::AssetPair(
                               AssetIn(record, "base_asset_type"), AssetIn(record, "base_asset"),
                               AssetIn(record, "quote_asset_type"), AssetIn(record, "quote_asset")),
                           .rate = rate.is_string() ? rate.string() : json::Write(rate),
                           .scale = record.Integer("rate_scale"),
                           .enabled = object["state"].is_true(),
                           .expires = record.Time("expires")};
  if (row.rate.empty() || !std::ranges::all_of(row.rate, IsDigit) ||
      std::max<int64_t>(std::ssize(row.rate), row.scale) > kMostRateDigits) {
    row = {.pair = row.pair, .rate = "0"};
  }
  return record.Finish(std::move(row));
}

Result<ledger::Session> ReadSession(const json::Value& object, std::string_view id) {
  Record record(object);
  return record.Finish(ledger::Session{
      .id = std::string(id),
      .controller = AccountIn(record),
      .agent_id = record.Integer("agent_participant_id"),
      .authorizations = record.List("session_records", ReadSessionRecord),
      .created = record.Time("created"),
  });
}

Result<ledger::TrustDeposit> ReadDeposit(const json::Value& object, std::string_view account) {
  Record record(object);
  ledger::TrustDeposit row = ReadCommonDeposit(record, account);
  row.amount = record.Integer("deposit");
  return record.Finish(std::move(row));
}

Result<absl::Time> ReadDigest(const json::Value& object, std::string_view digest) {
  Record record(object);
  ASSIGN_OR_RETURN(const OptionalTime created, record.Finish(record.Time("created")));
  if (created && object["digest"].string() == digest) return *created;
  return Fail(Code::kUnavailable, "the reply is not the time of that digest");
}

}  // namespace vtr::indexer::v4
