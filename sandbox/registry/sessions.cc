// Pay per issuance and pay per verification.

#include "lib/ledger/permission.h"
#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

// Nothing for the id 0.
Ruling<std::optional<Permission>> PartyOf(const Transaction& tx, int64_t id, const char* field,
                                          ledger::Role role) {
  if (id == 0) return std::nullopt;
  ASSIGN_OR_RETURN(Permission permission, tx.GetPermission(id, field));
  if (permission.role != role) {
    return tx.Blame(field, "{} must be of type {}, and permission {} is of type {}", field,
                    ledger::Name(role), id, ledger::Name(permission.role));
  }
  RETURN_IF_ERROR(tx.RequireValid(kBasic, permission));
  return permission;
}

struct Payout {
  int64_t permission_id;
  int64_t amount;
};

// Each is rounded so that their sum is the exact total, rounded once.
std::vector<Payout> FeesFor(const Transaction& tx, const std::optional<Permission>& issuer,
                            const std::optional<Permission>& verifier) {
  const double discount =
      verifier ? verifier->verification_fee_discount : issuer->issuance_fee_discount;
  const Decimal unit_price =
      tx.Rate("trust_unit_price") * (Decimal(1) - *Decimal::Parse(fmt::format("{:.6f}", discount)));
  std::vector<Payout> fees;
  int64_t units = 0;
  for (const Permission& beneficiary :
       tx.Beneficiaries(issuer ? &*issuer : nullptr, verifier ? &*verifier : nullptr, tx.now)) {
    const int64_t before = PartOf(units, unit_price);
    units += verifier ? beneficiary.verification_fees : beneficiary.issuance_fees;
    fees.push_back({beneficiary.id, PartOf(units, unit_price) - before});
  }
  return fees;
}

Check AddToPermissionsDeposit(Transaction& tx, int64_t id, int64_t amount) {
  if (amount == 0) return {};
  Permission permission = *tx.FindPermission(id);
  RETURN_IF_ERROR(Adjust(tx, permission.grantee, amount));
  permission.deposit += amount;
  tx.Put(std::move(permission));
  return {};
}

Check Settle(Transaction& tx, std::vector<Payout> payouts, int64_t payer, int64_t agent,
             int64_t wallet_agent) {
  int64_t fees = 0;
  for (const Payout& payout : payouts) fees += payout.amount;
  RETURN_IF_ERROR(tx.RequireBalance(tx.signer, fees));
  const int64_t reward = PartOf(fees, tx.Rate("user_agent_reward_rate"));
  const int64_t wallet_reward = PartOf(fees, tx.Rate("wallet_user_agent_reward_rate"));
  RETURN_IF_ERROR(
      tx.RequireBalance(tx.signer, fees + reward + wallet_reward + tx.DepositFor(fees)));

  payouts.insert(payouts.end(), {{agent, reward}, {wallet_agent, wallet_reward}});
  for (const auto& [id, amount] : payouts) {
    RETURN_IF_ERROR(tx.Pay(tx.signer, tx.FindPermission(id)->grantee, amount));
    RETURN_IF_ERROR(AddToPermissionsDeposit(tx, id, tx.DepositFor(amount)));
  }
  return AddToPermissionsDeposit(tx, payer, tx.DepositFor(fees));
}

}  // namespace

Check CreateOrUpdateSession(Transaction& tx) {
  using enum ledger::Role;
  const std::string id = tx.fields.Uuid("id");
  const int64_t issuer_id = tx.fields.Id("issuer_perm_id?");
  const int64_t verifier_id = tx.fields.Id("verifier_perm_id?");
  const int64_t agent_id = tx.fields.Id("agent_perm_id");
  const int64_t wallet_id = tx.fields.Id("wallet_agent_perm_id");
  RETURN_IF_ERROR(tx.CheckFields());
  ASSIGN_OR_RETURN(const auto issuer, PartyOf(tx, issuer_id, "issuer_perm_id", kIssuer));
  ASSIGN_OR_RETURN(const auto verifier, PartyOf(tx, verifier_id, "verifier_perm_id", kVerifier));
  if (!issuer && !verifier)
    return tx.Refuse(kBasic, "it needs an issuer_perm_id or a verifier_perm_id");
  RETURN_IF_ERROR(PartyOf(tx, agent_id, "agent_perm_id", kIssuer));
  RETURN_IF_ERROR(PartyOf(tx, wallet_id, "wallet_agent_perm_id", kIssuer));

  const Permission& payer = verifier ? *verifier : *issuer;
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, payer.grantee, "the grantee of the paying permission"));
  Session session = tx.state.sessions.contains(id)
                        ? tx.state.sessions.at(id)
                        : Session{.id = id, .controller = tx.signer, .created = tx.now};
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, session.controller, "the session's controller"));
  RETURN_IF_ERROR(Settle(tx, FeesFor(tx, issuer, verifier), payer.id, agent_id, wallet_id));

  Permission counted = *tx.FindPermission(payer.id);
  ++(verifier ? counted.verified : counted.issued);
  tx.Put(std::move(counted));
  if (session.authorizations.empty()) session.agent_id = agent_id;
  session.authorizations.push_back({payer.id, verifier ? issuer_id : 0, wallet_id});
  tx.changes.sessions[id] = std::move(session);
  return {};
}

}  // namespace vtr::sandbox::vpr
