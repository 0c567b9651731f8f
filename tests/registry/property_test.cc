#include <random>
#include <set>

#include "tests/registry/chain.h"

namespace vtr::sandbox::vpr {
namespace {

// In these, %p is a party, %i a permission, %s a schema, %n a small number, %a an amount, %r a
// rate, %t a role and %d a DID.
constexpr std::string_view kTemplates[] = {
    "CreateTrustRegistry {did: %d, language: en, doc_url: https://e, doc_digest_sri: $SRI}",
    ("AddGovernanceFrameworkDocument {tr_id: 1, version: %n, doc_language: en, doc_url: https://e, "
     "doc_digest_sri: $SRI}"),
    "IncreaseActiveGovernanceFrameworkVersion {id: 1}",
    "UpdateTrustRegistry {id: 1, did: %d}",
    "ArchiveTrustRegistry {id: %n, archive: true}",
    "UpdateTrParams {trust_unit_price: %a}",
    ("CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, issuer_perm_management_mode: "
     "ECOSYSTEM, verifier_perm_management_mode: OPEN}"),
    "UpdateCredentialSchema {id: %s, verifier_validation_validity_period: %n}",
    "ArchiveCredentialSchema {id: %s, archive: true}",
    "UpdateCsParams {credential_schema_trust_deposit: %n}",
    ("StartPermissionVP {type: %t, validator_perm_id: %i, validation_fees: %n, verification_fees: "
     "%n}"),
    "StartPermissionVP {type: HOLDER, validator_perm_id: %i}",
    "StartPermissionVP {type: ISSUER, validator_perm_id: %i, validation_fees: %n}",
    "RenewPermissionVP {id: %i}",
    "SetPermissionVPToValidated {id: %i}",
    "SetPermissionVPToValidated {id: %i, issuance_fees: %n, issuance_fee_discount: %r}",
    "RequestPermissionVPTermination {id: %i}",
    "ConfirmPermissionVPTermination {id: %i}",
    "CancelPermissionVPLastRequest {id: %i}",
    "CreateRootPermission {schema_id: %s, did: %d, validation_fees: %n, issuance_fees: %n}",
    "ExtendPermission {id: %i, effective_until: +%n00d}",
    "RevokePermission {id: %i}",
    ("CreateOrUpdatePermissionSession {id: 0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d%n%n, issuer_perm_id: "
     "%i, agent_perm_id: 8, wallet_agent_perm_id: 3}"),
    ("CreateOrUpdatePermissionSession {id: 0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5e%n%n, "
     "verifier_perm_id: %i, issuer_perm_id: 3, agent_perm_id: 8, wallet_agent_perm_id: 8}"),
    "UpdatePermParams {validation_term_requested_timeout_days: %n}",
    "SlashPermissionTrustDeposit {id: %i, amount: %a}",
    "RepayPermissionSlashedTrustDeposit {id: %i}",
    "CreatePermission {schema_id: %s, type: %t, did: %d}",
    "AddDID {did: %d, years: %n}",
    "RenewDID {did: %d}",
    "RemoveDID {did: %d}",
    "TouchDID {did: %d}",
    "UpdateDdParams {did_directory_trust_deposit: %n}",
    "ReclaimTrustDepositYield",
    "ReclaimTrustDeposit {claimed: %a}",
    "UpdateTdParams {trust_deposit_rate: %r, user_agent_reward_rate: %r}",
    "SlashTrustDeposit {account: $%p, amount: 77}",
    "RepaySlashedTrustDeposit {account: $%p, amount: 77}",
    "RepaySlashedTrustDeposit {account: $%p, amount: 77}",
    "Mint {account: $%p, amount: %a}",
    "Send {account: $%p, amount: %a}",
    "UpdateBankParams {transaction_fee: %a}"};

class Gambler {
 public:
  explicit Gambler(uint32_t seed) : random_(seed) {}

  std::string Draw(const Rows& rows) {
    std::string line(kTemplates[random_() % std::size(kTemplates)]);
    for (size_t at = 0; (at = line.find('%')) != std::string::npos;) {
      line.replace(at, 2, Fill(line[at + 1], rows));
    }
    return line;
  }

 private:
  std::string Fill(char kind, const Rows& rows) {
    constexpr std::array kRoles = {"ISSUER", "VERIFIER", "ISSUER_GRANTOR", "VERIFIER_GRANTOR"};
    const auto up_to = [&](size_t most) { return std::to_string(1 + random_() % most); };
    switch (kind) {
      case 'p':
        return kParties[random_() % kParties.size()];
      case 'i':
        return up_to(rows.permissions.size());
      case 's':
        return up_to(rows.schemas.size());
      case 'a':
        return up_to(999'983);
      case 'r':
        return "0." + up_to(499'999);
      case 't':
        return kRoles[random_() % kRoles.size()];
      case 'd':
        return "did:web:d" + up_to(4);
      default:
        return up_to(4);
    }
  }

  std::mt19937 random_;
};

void ExpectEveryTokenAccountedFor(Rows rows, int64_t minted) {
  int64_t held = 0;
  for (const auto& [account, balance] : rows.balances) {
    if (account == kMint) continue;
    EXPECT_GE(balance, 0) << account;
    held += balance;
  }
  EXPECT_EQ(held, minted);

  int64_t escrowed = 0;
  for (const auto& [id, permission] : rows.permissions) {
    escrowed += permission.vp_current_fees;
    EXPECT_GE(permission.deposit, 0);
  }
  EXPECT_EQ(rows.balances[kEscrow], escrowed);

  // The pool covers each deposit with its yield, and holds no more than that and what was rounded.
  int64_t worth = 0;
  for (const auto& [account, deposit] : rows.deposits) {
    EXPECT_THAT(deposit.claimable, testing::AllOf(testing::Ge(0), testing::Le(deposit.amount)));
    worth += std::max(deposit.amount,
                      (deposit.share * rows.parameters.at("trust_deposit_share_value")).Floor());
  }
  EXPECT_THAT(rows.balances[kDeposits] - worth,
              testing::AllOf(testing::Ge(0), testing::Le(std::ssize(rows.deposits))));
}

TEST(PropertyTest, TokensAreConservedAndAReplayGivesTheSameState) {
  std::set<std::string> accepted;
  for (uint32_t seed = 1; seed <= 12 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Gambler gambler(seed);
    Chain chain;
    int64_t minted = 8'000 * kToken;
    std::string history;
    for (int i = 0; i < 250 && !HasFailure(); ++i) {
      chain.Run("wait 3h");
      history += "wait 3h\n";
      const Rows before = chain.rows();
      const std::string message = gambler.Draw(before);
      // Each party tries in turn, since most messages have one rightful signer.
      for (size_t turn = 0; turn <= kParties.size(); ++turn) {
        const size_t party = (i + turn) % (kParties.size() + 1);
        const std::string line =
            fmt::format("{} {}", party < kParties.size() ? kParties[party] : kGovernance, message);
        if (!chain.Try(line).ok()) continue;
        history += line + "\n";
        accepted.emplace(Split(message, ' ')[0]);
        if (message.starts_with("Mint")) minted += std::stoll(message.substr(message.rfind(' ')));
        break;
      }
      SCOPED_TRACE(message);
      ExpectEveryTokenAccountedFor(chain.rows(), minted);
    }
    // Without the refused messages.
    Chain replayed;
    replayed.Run(history);
    EXPECT_TRUE(replayed.rows() == chain.rows());
    EXPECT_TRUE(replayed.ledger.AllRows() == chain.ledger.AllRows());
  }
  for (const MessageKind& kind : MessageKinds()) {
    EXPECT_TRUE(accepted.contains(std::string(kind.name))) << kind.name << " never passed";
  }
}

}  // namespace
}  // namespace vtr::sandbox::vpr
