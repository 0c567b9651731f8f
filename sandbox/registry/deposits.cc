#include <algorithm>

#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

constexpr char kAdjustChecks[] = "MOD-TD-MSG-1-2-1";

Decimal SharesFor(const Transaction& tx, int64_t amount) {
  return Decimal(amount) / tx.Rate("trust_deposit_share_value");
}

int64_t WorthOf(const Transaction& tx, const TrustDeposit& deposit) {
  // A share was rounded down when it was bought, so its worth is rounded to the nearest.
  return (deposit.share * tx.Rate("trust_deposit_share_value") + *Decimal::Parse("0.5")).Floor();
}

void SellShares(const Transaction& tx, int64_t amount, TrustDeposit& deposit) {
  deposit.share = deposit.share - std::min(deposit.share, SharesFor(tx, amount));
}

bool IsFrozen(const Transaction& tx, const std::string& account) {
  const OptionalTime slashed = tx.SlashOf(account);
  return slashed && *slashed <= tx.now;
}

std::string WhyFrozen(const std::string& account) {
  return fmt::format("the slashed trust deposit of {} must be repaid first", account);
}

Check Credit(Transaction& tx, const std::string& payer, TrustDeposit deposit, int64_t amount) {
  RETURN_IF_ERROR(tx.Pay(payer, kDeposits, amount));
  deposit.amount += amount;
  deposit.share = deposit.share + SharesFor(tx, amount);
  tx.Put(std::move(deposit));
  return {};
}

// Checks the fields too.
Ruling<TrustDeposit> SignersDeposit(const Transaction& tx) {
  RETURN_IF_ERROR(tx.CheckFields());
  if (!tx.state.deposits.contains(tx.signer)) {
    return tx.Blame("signer", "{} has no trust deposit", tx.signer);
  }
  if (IsFrozen(tx, tx.signer)) return tx.Blame("signer", "{}", WhyFrozen(tx.signer));
  return tx.DepositOf(tx.signer);
}

}  // namespace

Check Adjust(Transaction& tx, const std::string& account, int64_t change) {
  if (change == 0) return {};
  if (IsFrozen(tx, account)) return Refusal{kAdjustChecks, WhyFrozen(account)};
  TrustDeposit deposit = tx.DepositOf(account);
  if (deposit.claimable - change > deposit.amount) {
    return Refusal{kAdjustChecks, fmt::format("{} has less than {}uvna locked", account, -change)};
  }
  const int64_t reused = std::min(change, deposit.claimable);
  deposit.claimable -= reused;
  return Credit(tx, account, std::move(deposit), change - reused);
}

Check PayIntoDeposit(Transaction& tx, const std::string& account, int64_t amount) {
  return Credit(tx, tx.signer, tx.DepositOf(account), amount);
}

Check BurnFromDeposit(Transaction& tx, const std::string& account, int64_t amount) {
  if (amount == 0) return {};
  TrustDeposit deposit = tx.DepositOf(account);
  if (amount > deposit.amount) {
    return tx.Blame("amount", "amount may be at most the trust deposit, {}", deposit.amount);
  }
  deposit.amount -= amount;
  deposit.claimable = std::min(deposit.claimable, deposit.amount);
  SellShares(tx, amount, deposit);
  tx.Put(std::move(deposit));
  return tx.Pay(kDeposits, kBurnt, amount);
}

Check ReclaimYield(Transaction& tx) {
  ASSIGN_OR_RETURN(TrustDeposit deposit, SignersDeposit(tx));
  const int64_t yield =
      (deposit.share * tx.Rate("trust_deposit_share_value")).Floor() - deposit.amount;
  if (yield <= 0) return tx.Refuse(kBasic, "the trust deposit has no yield");
  // Governance can raise the value of a share past what fees have paid in.
  int64_t spare = tx.BalanceOf(kDeposits);
  for (const auto& [account, other] : tx.state.deposits) spare -= other.amount;
  if (yield > spare) {
    return tx.Refuse(kFee, "the yield is {}uvna, and only {}uvna have accrued", yield, spare);
  }
  SellShares(tx, yield, deposit);
  tx.Put(std::move(deposit));
  return tx.Pay(kDeposits, tx.signer, yield);
}

Check ReclaimDeposit(Transaction& tx) {
  const int64_t claimed = tx.fields.Number("claimed", 1, kMostTokens);
  ASSIGN_OR_RETURN(TrustDeposit deposit, SignersDeposit(tx));
  if (claimed > deposit.claimable) {
    return tx.Blame("claimed", "only {}uvna are claimable", deposit.claimable);
  }
  if (WorthOf(tx, deposit) < deposit.amount - claimed) {
    return tx.Refuse(kBasic, "its shares are worth less than what must stay deposited");
  }
  deposit.claimable -= claimed;
  deposit.amount -= claimed;
  SellShares(tx, claimed, deposit);
  tx.Put(std::move(deposit));
  const int64_t burnt = PartOf(claimed, tx.Rate("trust_deposit_reclaim_burn_rate"));
  RETURN_IF_ERROR(tx.Pay(kDeposits, kBurnt, burnt));
  return tx.Pay(kDeposits, tx.signer, claimed - burnt);
}

Check SlashDeposit(Transaction& tx) {
  const std::string account = tx.fields.Account("account");
  const int64_t amount = tx.fields.Number("amount", 1, kMostTokens);
  RETURN_IF_ERROR(tx.CheckFields());
  RETURN_IF_ERROR(tx.RequireGovernance());
  RETURN_IF_ERROR(BurnFromDeposit(tx, account, amount));
  TrustDeposit& deposit = tx.changes.deposits.at(account);
  deposit.slashed_deposit += amount;
  deposit.last_slashed = tx.now;
  deposit.last_repaid_by.clear();
  ++deposit.slash_count;
  return {};
}

Check RepayDeposit(Transaction& tx) {
  const std::string account = tx.fields.Account("account");
  const int64_t amount = tx.fields.Number("amount", 1, kMostTokens);
  RETURN_IF_ERROR(tx.CheckFields());
  TrustDeposit deposit = tx.DepositOf(account);
  if (const int64_t owed = deposit.slashed_deposit - deposit.repaid_deposit; amount != owed) {
    return tx.Blame("amount", "amount must be what is slashed and unrepaid, {}", owed);
  }
  deposit.repaid_deposit += amount;
  deposit.last_repaid = tx.now;
  deposit.last_repaid_by = tx.signer;
  return Credit(tx, tx.signer, std::move(deposit), amount);
}

}  // namespace vtr::sandbox::vpr
