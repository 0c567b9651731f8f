#include "lib/indexer/v1_replies.h"

#include "lib/indexer/replies.h"
#include "lib/ledger/permission.h"

namespace vtr::indexer::v1 {
namespace {

ledger::SessionAuthorization ReadAuthorization(Record& record) {
  return {.executor_id = record.Integer("executor_perm_id"),
          .beneficiary_id = record.Integer("beneficiary_perm_id"),
          .wallet_agent_id = record.Integer("wallet_agent_perm_id")};
}

}  // namespace

Result<ledger::TrustRegistry> ReadTrustRegistry(const json::Value& object) {
  Record record(object);
  ledger::TrustRegistry row = ReadCommonTrustRegistry(record);
  row.controller = record.Key("controller");
  row.aka = record.Text("aka");
  row.deposit = record.Integer("deposit");
  return record.Finish(std::move(row));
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

Result<ledger::Permission> ReadPermission(const json::Value& object) {
  Record record(object);
  ledger::Permission row = ReadCommonPermission(record);
  row.role = ledger::ParseRole(record.Bytes("type"));
  row.grantee = record.Key("grantee");
  row.validator_id = record.Integer("validator_perm_id");
  row.country = record.Text("country");
  return record.Finish(std::move(row));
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
  ledger::TrustDeposit row = ReadCommonDeposit(record, account);
  row.amount = record.Integer("amount");
  return record.Finish(std::move(row));
}

}  // namespace vtr::indexer::v1
