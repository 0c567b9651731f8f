#pragma once

#include "sandbox/registry/transaction.h"

// One function for each message, by the file that holds it.
namespace vtr::sandbox::vpr {

// trust_registries.cc
Check CreateTrustRegistry(Transaction& tx);
Check AddGovernanceDocument(Transaction& tx);
Check IncreaseActiveVersion(Transaction& tx);
Check UpdateTrustRegistry(Transaction& tx);
Check ArchiveTrustRegistry(Transaction& tx);

// schemas.cc
Check CreateSchema(Transaction& tx);
Check UpdateSchema(Transaction& tx);
Check ArchiveSchema(Transaction& tx);

// validation.cc
Check StartValidation(Transaction& tx);
Check RenewValidation(Transaction& tx);
Check SetValidated(Transaction& tx);
Check CancelLastRequest(Transaction& tx);
Check RequestTermination(Transaction& tx);
Check ConfirmTermination(Transaction& tx);

// permissions.cc
Check CreateRootPermission(Transaction& tx);
Check CreatePermission(Transaction& tx);
Check ExtendPermission(Transaction& tx);
Check RevokePermission(Transaction& tx);
Check SlashPermission(Transaction& tx);
Check RepayPermission(Transaction& tx);
// Refuses a signer who owes a slashed deposit in the schema's ecosystem.
Check RequireNoDebt(Transaction& tx, const Schema& schema);

// sessions.cc
Check CreateOrUpdateSession(Transaction& tx);

// directory.cc
Check AddDid(Transaction& tx);
Check RenewDid(Transaction& tx);
Check RemoveDid(Transaction& tx);
Check TouchDid(Transaction& tx);

// deposits.cc
Check ReclaimYield(Transaction& tx);
Check ReclaimDeposit(Transaction& tx);
Check SlashDeposit(Transaction& tx);
Check RepayDeposit(Transaction& tx);
// [MOD-TD-MSG-1] Locks more of the account's tokens, or makes some claimable.
Check Adjust(Transaction& tx, const std::string& account, int64_t change);
// Tokens of the signer's into another's deposit, and tokens out of a deposit to be burnt.
Check PayIntoDeposit(Transaction& tx, const std::string& account, int64_t amount);
Check BurnFromDeposit(Transaction& tx, const std::string& account, int64_t amount);

// bank.cc
Check MintTokens(Transaction& tx);
Check SendTokens(Transaction& tx);
Check PayTransactionFee(Transaction& tx);

// parameters.cc
Check UpdateParams(Transaction& tx);

}  // namespace vtr::sandbox::vpr
