#include "sandbox/registry/transaction.h"

#include "lib/ledger/permission.h"

namespace vtr::sandbox::vpr {
namespace {

template <typename Map>
std::optional<typename Map::mapped_type> Newest(const Map& changed, const Map& rows,
                                                const typename Map::key_type& key) {
  for (const Map* map : {&changed, &rows}) {
    if (const auto found = map->find(key); found != map->end()) return found->second;
  }
  return std::nullopt;
}

template <typename Row>
void PutNumbered(Row row, const std::map<int64_t, Row>& rows, std::map<int64_t, Row>& changed,
                 int64_t& new_id) {
  if (row.id == 0) new_id = row.id = rows.empty() ? 1 : rows.rbegin()->first + 1;
  const int64_t id = row.id;
  changed.insert_or_assign(id, std::move(row));
}

}  // namespace

Transaction::Transaction(const State& state, const MessageKind& kind, const Message& message,
                         absl::Time now)
    : state(state), signer(message.signer), now(now), fields(message.fields, now), kind_(kind) {
  changes.counters = state.counters;
}

std::string Transaction::RuleOf(Stage stage) const {
  // By MessageKind::Checks, and then by stage.
  constexpr std::string_view kSections[][3] = {
      {"-2-1", "-2-1", "-2-2"}, {"-2-1", "-2-2", "-2-3"}, {"-2", "-2", "-3"}, {"", "", ""}};
  return fmt::format("{}{}", kind_.requirement, kSections[kind_.checks][stage]);
}

Check Transaction::CheckFields() const {
  const Check read = fields.Finish();
  if (read.ok()) return {};
  return Blame(read.error().field, "{}", read.error().message);
}

Check Transaction::RequireGovernance() const {
  if (signer == kGovernance) return {};
  return Blame("signer", "the signer must be {}", kGovernance);
}

Check Transaction::RequireSigner(Stage stage, const std::string& account,
                                 std::string_view whose) const {
  if (signer == account) return {};
  return Refusal{RuleOf(stage), fmt::format("the signer must be {}, {}", whose, account), "signer"};
}

Ruling<TrustRegistry> Transaction::GetTrustRegistry(int64_t id, std::string field) const {
  if (auto row = Newest(changes.trust_registries, state.trust_registries, id)) return *row;
  return Blame(std::move(field), "there is no trust registry {}", id);
}

Ruling<Schema> Transaction::GetSchema(int64_t id, std::string field) const {
  if (auto row = Newest(changes.schemas, state.schemas, id)) return *row;
  return Blame(std::move(field), "there is no schema {}", id);
}

Ruling<Permission> Transaction::GetPermission(int64_t id, std::string field) const {
  if (auto row = FindPermission(id)) return *row;
  return Blame(std::move(field), "there is no permission {}", id);
}

std::string Transaction::ControllerOf(int64_t schema_id) const {
  return state.trust_registries.at(state.schemas.at(schema_id).trust_registry_id).controller;
}

Check Transaction::RequireValid(Stage stage, const Permission& permission) const {
  if (IsValid(permission, now)) return {};
  const auto standing =
      ledger::StateAt(ledger::WithAccountSlash(permission, SlashOf(permission.grantee)), now);
  return Refuse(stage, "permission {} is not valid: it is {}", permission.id,
                permission.terminated ? "TERMINATED" : ledger::Name(standing));
}

std::optional<Permission> Transaction::FindPermission(int64_t id) const {
  return Newest(changes.permissions, state.permissions, id);
}

OptionalTime Transaction::SlashOf(const std::string& account) const {
  return ledger::UnrepaidSlash(DepositOf(account));
}

void Transaction::Put(TrustRegistry row) {
  PutNumbered(std::move(row), state.trust_registries, changes.trust_registries, changes.new_id);
}

void Transaction::Put(Schema row) {
  PutNumbered(std::move(row), state.schemas, changes.schemas, changes.new_id);
}

void Transaction::Put(Permission row) {
  PutNumbered(std::move(row), state.permissions, changes.permissions, changes.new_id);
}

TrustDeposit Transaction::DepositOf(const std::string& account) const {
  return Newest(changes.deposits, state.deposits, account)
      .value_or(TrustDeposit{{.account = account}});
}

void Transaction::Put(TrustDeposit row) {
  const std::string account = row.account;
  changes.deposits.insert_or_assign(account, std::move(row));
}

Decimal Transaction::Rate(const std::string& parameter) const {
  return Newest(changes.parameters, state.parameters, parameter).value();
}

int64_t Transaction::BalanceOf(const std::string& account) const {
  return Newest(changes.balances, state.balances, account).value_or(0);
}

Check Transaction::RequireBalance(const std::string& account, int64_t amount) const {
  const int64_t balance = BalanceOf(account) + (account == kMint ? kMostTokens : 0);
  if (amount <= balance) return {};
  return Refuse(kFee, "{} needs {}uvna, and has {}uvna", account, amount, balance);
}

Check Transaction::Pay(const std::string& from, const std::string& to, int64_t amount) {
  if (amount == 0) return {};
  RETURN_IF_ERROR(RequireBalance(from, amount));
  changes.balances.insert_or_assign(from, BalanceOf(from) - amount);
  changes.balances.insert_or_assign(to, BalanceOf(to) + amount);
  return {};
}

Check SetArchived(Transaction& tx, bool archive, OptionalTime& archived) {
  if (archive == archived.has_value()) {
    return tx.Blame("archive", "it is {} archived", archive ? "already" : "not");
  }
  archived = archive ? OptionalTime(tx.now) : std::nullopt;
  return {};
}

}  // namespace vtr::sandbox::vpr
