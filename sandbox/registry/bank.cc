// Balances and transaction fees, which the specification leaves to the chain.

#include <algorithm>

#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

// The depositors' part of a fee: a share of it, up to the most that their deposits may have yielded
// since the last fee. It raises the value of a share.
Check PayYield(Transaction& tx, int64_t fee) {
  int64_t deposited = 0;
  Decimal shares;
  for (const auto& [account, deposit] : tx.state.deposits) {
    deposited += deposit.amount;
    shares = shares + deposit.share;
  }
  const absl::Time last = std::exchange(tx.changes.counters.last_yield, tx.now).value_or(tx.now);
  const Decimal years = Decimal(std::max<int64_t>(absl::ToInt64Seconds(tx.now - last), 0)) /
                        Decimal(int64_t{365} * 86'400);
  const int64_t yield =
      std::min(PartOf(fee, tx.Rate("trust_deposit_block_reward_share")),
               PartOf(deposited, tx.Rate("trust_deposit_max_yield_rate") * years));
  if (yield == 0 || shares < Decimal(1)) return {};
  tx.changes.parameters["trust_deposit_share_value"] =
      tx.Rate("trust_deposit_share_value") + Decimal(yield) / shares;
  return tx.Pay(kValidators, kDeposits, yield);
}

Check Transfer(Transaction& tx, const std::string& from) {
  const std::string account = tx.fields.Account("account");
  const int64_t amount = tx.fields.Number("amount", 1, kMostTokens);
  RETURN_IF_ERROR(tx.CheckFields());
  if (from == kMint) RETURN_IF_ERROR(tx.RequireGovernance());
  return tx.Pay(from, account, amount);
}

}  // namespace

Check MintTokens(Transaction& tx) { return Transfer(tx, kMint); }

Check SendTokens(Transaction& tx) { return Transfer(tx, tx.signer); }

Check PayTransactionFee(Transaction& tx) {
  const int64_t fee = tx.Whole("transaction_fee");
  if (fee == 0) return {};
  RETURN_IF_ERROR(tx.Pay(tx.signer, kValidators, fee));
  return PayYield(tx, fee);
}

}  // namespace vtr::sandbox::vpr
