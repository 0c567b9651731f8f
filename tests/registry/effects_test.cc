#include "tests/registry/chain.h"

namespace vtr::sandbox::vpr {
namespace {

using ledger::Role;

class EffectTest : public testing::Test {
 protected:
  // By party, or by the name of one of the chain's accounts.
  using Gains = std::map<std::string, int64_t>;

  // What the lines do to the balances, but for the pool of deposits.
  Gains Run(std::string_view lines) {
    before_ = chain_.rows();
    new_id_ = chain_.Run(lines);
    rows_ = chain_.rows();
    Gains gains;
    for (const auto& [account, balance] : rows_.balances) {
      const auto party = std::ranges::find(kParties, account, AccountOf);
      const int64_t gain = balance - before_.balances[account];
      if (gain != 0 && account != kDeposits)
        gains[party != kParties.end() ? *party : account] = gain;
    }
    return gains;
  }

  const Permission& Perm(int64_t id) { return rows_.permissions.at(id); }
  const TrustDeposit& Deposit(std::string_view party) { return rows_.deposits[AccountOf(party)]; }
  int64_t DepositGain(std::string_view party) {
    return Deposit(party).amount - before_.deposits[AccountOf(party)].amount;
  }
  static absl::Time Day(int days) { return Chain::kStart + absl::Hours(24) * days; }

  Chain chain_;
  Rows before_;
  Rows rows_;
  int64_t new_id_ = 0;
};

TEST_F(EffectTest, MOD_TR_MSG_1_CreatesARegistryWithItsFirstFramework) {
  EXPECT_EQ(Run("stranger CreateTrustRegistry {did: did:web:eco, aka: https://e, language: fr, "
                "doc_url: https://e/fr, doc_digest_sri: $SRI}"),
            (Gains{{"stranger", -10 * kToken}}));
  const TrustRegistry& registry = rows_.trust_registries.at(new_id_);
  EXPECT_EQ(new_id_, 2);
  EXPECT_EQ(registry.controller, AccountOf("stranger"));
  EXPECT_EQ(registry.aka, "https://e");
  EXPECT_EQ(registry.deposit, 10 * kToken);
  EXPECT_EQ(registry.ActiveFramework()->active_since, Day(0));
  EXPECT_EQ(registry.ActiveFramework()->documents.at(0).language, "fr");
  EXPECT_EQ(registry.stamps.at({1, ""}).id, 2);
  EXPECT_EQ(DepositGain("stranger"), 10 * kToken);
}

constexpr char kSecondVersion[] = R"(
  eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: en, doc_url: https://e/old, doc_digest_sri: $SRI}
  eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: fr, doc_url: https://e/fr, doc_digest_sri: $SRI}
  eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: en, doc_url: https://e/new, doc_digest_sri: $SRI})";

TEST_F(EffectTest, MOD_TR_MSG_2_AddsOrReplacesADocumentAndLeavesModifiedAlone) {
  const auto modified = [&] {
    return chain_.ledger.VersionAt<ledger::TrustRegistry>(1, chain_.ledger.height())->modified;
  };
  const absl::Time first = modified();
  Run(kSecondVersion);
  const ledger::GovernanceVersion& version = rows_.trust_registries.at(1).versions.at(1);
  EXPECT_EQ(version.active_since, std::nullopt);
  EXPECT_THAT(version.documents,
              testing::ElementsAre(testing::FieldsAre("fr", "https://e/fr", testing::_),
                                   testing::FieldsAre("en", "https://e/new", testing::_)));
  EXPECT_EQ(modified(), first);
}

TEST_F(EffectTest, MOD_TR_MSG_3_ActivatesTheNextVersion) {
  Run(kSecondVersion);
  Run("wait 1d\neco IncreaseActiveGovernanceFrameworkVersion {id: 1}");
  EXPECT_EQ(rows_.trust_registries.at(1).active_version, 2);
  EXPECT_EQ(rows_.trust_registries.at(1).ActiveFramework()->active_since, Day(1));
}

TEST_F(EffectTest, MOD_TR_MSG_4_SetsTheDidAndSetsOrClearsAka) {
  Run("eco UpdateTrustRegistry {id: 1, did: did:web:moved, aka: https://moved}");
  EXPECT_EQ(rows_.trust_registries.at(1).did, "did:web:moved");
  EXPECT_EQ(rows_.trust_registries.at(1).aka, "https://moved");
  Run("eco UpdateTrustRegistry {id: 1, did: did:web:moved}");
  EXPECT_EQ(rows_.trust_registries.at(1).aka, "");
}

TEST_F(EffectTest, MOD_TR_MSG_5_ArchivesAndRestores) {
  Run("eco ArchiveTrustRegistry {id: 1, archive: true}");
  EXPECT_EQ(rows_.trust_registries.at(1).archived, Day(0));
  Run("eco ArchiveTrustRegistry {id: 1, archive: false}");
  EXPECT_EQ(rows_.trust_registries.at(1).archived, std::nullopt);
}

TEST_F(EffectTest, MOD_TR_MSG_6_ChangesThePriceOfARegistry) {
  EXPECT_EQ(Run("governance UpdateTrParams {trust_unit_price: 7, trust_registry_trust_deposit: 3}\n"
                "agent CreateTrustRegistry {did: did:web:a, language: en, doc_url: https://a, "
                "doc_digest_sri: $SRI}"),
            (Gains{{"agent", -21}}));
}

TEST_F(EffectTest, MOD_CS_MSG_1_StoresTheTextWithItsId) {
  EXPECT_EQ(Run("eco CreateCredentialSchema {tr_id: 1, json_schema: $SCHEMA, "
                "issuer_perm_management_mode: open, verifier_perm_management_mode: ECOSYSTEM}"),
            (Gains{{"eco", -10 * kToken}}));
  const Schema& schema = rows_.schemas.at(4);
  EXPECT_EQ(schema.json_schema, R"({"$id": "vpr:verana:test/cs/v1/js/4"})");
  EXPECT_EQ(schema.issuer_mode, "OPEN");
  EXPECT_EQ(schema.verifier_mode, "ECOSYSTEM");
  EXPECT_EQ(schema.deposit, 10 * kToken);
}

TEST_F(EffectTest, MOD_CS_MSG_2_SetsThePeriodsThatItIsGiven) {
  Run("eco UpdateCredentialSchema {id: 1, issuer_validation_validity_period: 10}\n"
      "grantor SetPermissionVPToValidated {id: 9}");
  EXPECT_EQ(Perm(9).vp_exp, Day(10));
  EXPECT_EQ(rows_.schemas.at(1).validity_days.at(Role::kHolder), 30);
}

TEST_F(EffectTest, MOD_CS_MSG_3_ArchivesAndRestores) {
  Run("eco ArchiveCredentialSchema {id: 2, archive: true}");
  EXPECT_EQ(rows_.schemas.at(2).archived, Day(0));
  Run("eco ArchiveCredentialSchema {id: 2, archive: false}");
  EXPECT_EQ(rows_.schemas.at(2).archived, std::nullopt);
}

TEST_F(EffectTest, MOD_CS_MSG_4_RaisesTheLongestPeriod) {
  Run("governance UpdateCsParams {credential_schema_holder_validation_validity_period_max_days: "
      "4000}\n"
      "eco UpdateCredentialSchema {id: 1, holder_validation_validity_period: 4000}");
  EXPECT_EQ(rows_.schemas.at(1).validity_days.at(Role::kHolder), 4000);
}

TEST_F(EffectTest, MOD_PERM_MSG_1_PutsTheFeeInEscrowAndLocksADeposit) {
  EXPECT_EQ(Run("stranger StartPermissionVP {type: ISSUER, validator_perm_id: 2, country: NO}"),
            (Gains{{"stranger", -6 * kToken}, {kEscrow, 5 * kToken}}));
  Permission expected = {{.id = 10,
                          .schema_id = 1,
                          .role = Role::kIssuer,
                          .grantee = AccountOf("stranger"),
                          .validator_id = 2,
                          .country = "NO",
                          .deposit = kToken}};
  expected.vp_state = Process::kPending;
  expected.vp_last_state_change = Day(0);
  expected.vp_current_fees = 5 * kToken;
  expected.vp_current_deposit = kToken;
  EXPECT_TRUE(Perm(new_id_) == expected);
}

TEST_F(EffectTest, MOD_PERM_MSG_2_ChargesAgainAndKeepsThePermissionInForce) {
  EXPECT_EQ(Run("wait 9d\nissuer RenewPermissionVP {id: 3}"),
            (Gains{{"issuer", -6 * kToken}, {kEscrow, 5 * kToken}}));
  EXPECT_EQ(Perm(3).vp_state, Process::kPending);
  EXPECT_EQ(Perm(3).deposit, 2 * kToken);
  EXPECT_EQ(Perm(3).effective_until, Day(200));
}

TEST_F(EffectTest, MOD_PERM_MSG_3_PaysTheValidatorAndStartsThePermission) {
  EXPECT_EQ(
      Run("wait 1d\ngrantor SetPermissionVPToValidated {id: 9, issuance_fees: 3, country: FR, "
          "issuance_fee_discount: 0.25, vp_summary_digest_sri: $SRI}"),
      (Gains{{"grantor", 4 * kToken}, {kEscrow, -5 * kToken}}));
  EXPECT_EQ(DepositGain("grantor"), kToken);
  EXPECT_EQ(Perm(9).vp_state, Process::kValidated);
  EXPECT_EQ(Perm(9).vp_validator_deposit, kToken);
  EXPECT_EQ(Perm(9).vp_current_fees + Perm(9).vp_current_deposit, 0);
  EXPECT_EQ(Perm(9).effective_from, Day(1));
  EXPECT_EQ(Perm(9).effective_until, Day(366));
  EXPECT_EQ(Perm(9).issuance_fees, 3);
  EXPECT_EQ(Perm(9).verification_fees, 7) << "as the applicant proposed";
  EXPECT_EQ(Perm(9).issuance_fee_discount, 0.25);
  EXPECT_EQ(Perm(9).country, "FR");
  EXPECT_THAT(Perm(9).vp_summary_digest_sri, testing::StartsWith("sha384-"));
}

TEST_F(EffectTest, MOD_PERM_MSG_3_CountsARenewalFromTheOldExpiry) {
  Run("wait 9d\nissuer RenewPermissionVP {id: 3}\n"
      "grantor SetPermissionVPToValidated {id: 3, verification_fees: 4}");
  EXPECT_EQ(Perm(3).effective_from, Day(0));
  EXPECT_EQ(Perm(3).effective_until, Day(730));
  EXPECT_EQ(Perm(3).vp_validator_deposit, 2 * kToken);
}

TEST_F(EffectTest, MOD_PERM_MSG_4_EndsAnIssuerAtOnceAndFreesBothDeposits) {
  EXPECT_EQ(Run("wait 1d\nissuer RequestPermissionVPTermination {id: 3}"), Gains());
  EXPECT_EQ(Perm(3).vp_state, Process::kTerminated);
  EXPECT_EQ(Perm(3).terminated, Day(1));
  EXPECT_EQ(Perm(3).revoked, Day(1));
  EXPECT_EQ(Perm(3).deposit + Perm(3).vp_validator_deposit, 0);
  EXPECT_EQ(Deposit("issuer").claimable, kToken);
  EXPECT_EQ(Deposit("grantor").claimable, kToken);
}

TEST_F(EffectTest, MOD_PERM_MSG_4_LetsTheValidatorEndAnExpiredHolder) {
  Run("wait 31d\nissuer RequestPermissionVPTermination {id: 6}");
  EXPECT_EQ(Perm(6).terminated_by, AccountOf("issuer"));
  EXPECT_EQ(Deposit("holder").claimable, kToken / 5);
}

TEST_F(EffectTest, MOD_PERM_MSG_5_FreesBothDepositsWhenTheValidatorConfirms) {
  Run("holder RequestPermissionVPTermination {id: 6}");
  EXPECT_EQ(Perm(6).vp_state, Process::kTerminationRequested);
  EXPECT_EQ(Perm(6).terminated, std::nullopt);
  Run("issuer ConfirmPermissionVPTermination {id: 6}");
  EXPECT_EQ(Perm(6).terminated, Day(0));
  EXPECT_EQ(Deposit("holder").claimable, kToken / 5);
  EXPECT_EQ(Deposit("issuer").claimable, kToken / 5);
}

TEST_F(EffectTest, MOD_PERM_MSG_5_KeepsTheDepositOfAValidatorThatWasSilent) {
  Run("holder RequestPermissionVPTermination {id: 6}\nwait 8d\n"
      "holder ConfirmPermissionVPTermination {id: 6}");
  EXPECT_EQ(Deposit("holder").claimable, kToken / 5);
  EXPECT_EQ(Deposit("issuer").claimable, 0);
}

TEST_F(EffectTest, MOD_PERM_MSG_6_RefundsTheFeeAndEndsOnlyAFirstRequest) {
  EXPECT_EQ(Run("applicant CancelPermissionVPLastRequest {id: 9}"),
            (Gains{{"applicant", 5 * kToken}, {kEscrow, -5 * kToken}}));
  EXPECT_EQ(Perm(9).vp_state, Process::kTerminated);
  EXPECT_EQ(Perm(9).deposit, 0);
  EXPECT_EQ(Deposit("applicant").claimable, kToken);

  Run("grantor RenewPermissionVP {id: 2}\ngrantor CancelPermissionVPLastRequest {id: 2}");
  EXPECT_EQ(Perm(2).vp_state, Process::kValidated);
  EXPECT_EQ(Perm(2).deposit, 2 * kToken);
}

TEST_F(EffectTest, MOD_PERM_MSG_7_CreatesARootAtNoCost) {
  EXPECT_EQ(Run("eco CreateRootPermission {schema_id: 1, did: did:web:b, effective_from: +1d, "
                "effective_until: +2d, issuance_fees: 4}"),
            Gains());
  EXPECT_TRUE(Perm(new_id_) == (Permission{{.id = 10,
                                            .schema_id = 1,
                                            .role = Role::kEcosystem,
                                            .did = "did:web:b",
                                            .grantee = AccountOf("eco"),
                                            .effective_from = Day(1),
                                            .effective_until = Day(2),
                                            .issuance_fees = 4}}));
}

TEST_F(EffectTest, MOD_PERM_MSG_8_MovesTheEnd) {
  for (const auto& [signer, id] : {std::pair("grantor", 3), {"agent", 8}, {"eco", 1}}) {
    Run(fmt::format("{} ExtendPermission {{id: {}, effective_until: +365d}}", signer, id));
    EXPECT_EQ(Perm(id).effective_until, Day(365));
    EXPECT_EQ(Perm(id).extended, Day(0));
    EXPECT_EQ(Perm(id).extended_by, AccountOf(signer));
  }
}

TEST_F(EffectTest, MOD_PERM_MSG_9_RevokesAndLeavesDescendantsAndDepositsAlone) {
  for (const auto& [signer, id] :
       {std::pair("grantor", 3), {"grantor", 6}, {"verifier", 5}, {"eco", 8}}) {
    Run(fmt::format("{} RevokePermission {{id: {}}}", signer, id));
    EXPECT_EQ(Perm(id).revoked, Day(0));
    EXPECT_EQ(Perm(id).revoked_by, AccountOf(signer));
    EXPECT_TRUE(rows_.deposits == before_.deposits);
  }
}

TEST_F(EffectTest, MOD_PERM_MSG_10_AnIssuerPaysItsAncestorsAndTheAgents) {
  EXPECT_EQ(Run("issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, "
                "agent_perm_id: 8, wallet_agent_perm_id: 8}"),
            (Gains{{"issuer", -11'200'000},
                   {"eco", 4'000'000},
                   {"grantor", 1'600'000},
                   {"agent", 2'240'000}}));
  EXPECT_EQ(DepositGain("issuer"), 1'400'000);
  EXPECT_EQ(DepositGain("eco"), kToken);
  EXPECT_EQ(Perm(1).deposit, kToken);
  EXPECT_EQ(Perm(3).deposit, 2'400'000);
  EXPECT_EQ(Perm(8).deposit, 560'000);
  EXPECT_EQ(Perm(3).issued, 1);
}

TEST_F(EffectTest, MOD_PERM_MSG_10_AVerifierPaysBothBranchesOnceAndSkipsTheRevoked) {
  const char* line =
      "verifier CreateOrUpdatePermissionSession {id: $UUID, verifier_perm_id: 5, "
      "issuer_perm_id: 3, agent_perm_id: 8, wallet_agent_perm_id: 8}";
  EXPECT_EQ(Run(line), (Gains{{"verifier", -16 * kToken},
                              {"eco", 2'400'000},
                              {"grantor", 2'400'000},
                              {"issuer", 3'200'000},
                              {"agent", 3'200'000}}));
  Run("eco RevokePermission {id: 2}");
  EXPECT_EQ(Run(line).at("grantor"), 1'600'000);
  const Session& session = rows_.sessions.begin()->second;
  EXPECT_EQ(session.controller, AccountOf("verifier"));
  EXPECT_THAT(session.authorizations,
              testing::ElementsAre(testing::FieldsAre(5, 3, 8), testing::FieldsAre(5, 3, 8)));
}

TEST_F(EffectTest, MOD_PERM_MSG_11_ShortensTheWaitForAConfirmation) {
  Run("governance UpdatePermParams {validation_term_requested_timeout_days: 1}\n"
      "holder RequestPermissionVPTermination {id: 6}\nwait 25h\n"
      "holder ConfirmPermissionVPTermination {id: 6}");
  EXPECT_EQ(Perm(6).vp_state, Process::kTerminated);
}

TEST_F(EffectTest, MOD_PERM_MSG_12_BurnsFromTheDepositEvenOfAnExpiredPermission) {
  EXPECT_EQ(Run("wait 300d\ngrantor SlashPermissionTrustDeposit {id: 3, amount: 400}\n"
                "wait 1d\neco SlashPermissionTrustDeposit {id: 3, amount: 100}"),
            (Gains{{kBurnt, 500}}));
  EXPECT_EQ(DepositGain("issuer"), -500);
  EXPECT_TRUE(Deposit("issuer").share == Decimal(Deposit("issuer").amount));
  EXPECT_EQ(Perm(3).slashed, Day(300));
  EXPECT_EQ(Perm(3).slashed_deposit, 500);
}

TEST_F(EffectTest, MOD_PERM_MSG_13_RefillsTheDepositAndRevivesNothing) {
  Run("eco SlashPermissionTrustDeposit {id: 3, amount: 400}");
  EXPECT_EQ(Run("stranger RepayPermissionSlashedTrustDeposit {id: 3}"),
            (Gains{{"stranger", -400}}));
  EXPECT_EQ(DepositGain("issuer"), 400);
  EXPECT_EQ(Perm(3).repaid_deposit, 400);
  EXPECT_EQ(Perm(3).repaid_by, AccountOf("stranger"));
  EXPECT_FALSE(chain_.Try("issuer RenewPermissionVP {id: 3}").ok());
  EXPECT_TRUE(chain_.Try("issuer StartPermissionVP {type: ISSUER, validator_perm_id: 2}").ok());
}

TEST_F(EffectTest, MOD_PERM_MSG_14_CreatesAPermissionUnderTheRootAtNoCost) {
  EXPECT_EQ(Run("pauper CreatePermission {schema_id: 2, type: ISSUER, did: did:web:p, "
                "verification_fees: 2}"),
            Gains());
  EXPECT_TRUE(Perm(new_id_) == (Permission{{.id = 10,
                                            .schema_id = 2,
                                            .role = Role::kIssuer,
                                            .did = "did:web:p",
                                            .grantee = AccountOf("pauper"),
                                            .validator_id = 7,
                                            .effective_from = Day(0),
                                            .verification_fees = 2}}));
}

TEST_F(EffectTest, MOD_DD_MSG_1_ListsAnyDidForCalendarYears) {
  EXPECT_EQ(Run("stranger AddDID {did: did:example:1, years: 2}"),
            (Gains{{"stranger", -10 * kToken}}));
  EXPECT_EQ(rows_.directory.at("did:example:1"),
            (DirectoryEntry{"", "did:example:1", AccountOf("stranger"), 10 * kToken, Day(731)}));
}

TEST_F(EffectTest, MOD_DD_MSG_2_AddsYearsToTheExpiry) {
  EXPECT_EQ(Run("wait 9d\neco RenewDID {did: did:web:listed}"), (Gains{{"eco", -5 * kToken}}));
  EXPECT_EQ(rows_.directory.at("did:web:listed").expires, Day(731));
  EXPECT_EQ(rows_.directory.at("did:web:listed").deposit, 10 * kToken);
}

TEST_F(EffectTest, MOD_DD_MSG_3_LetsAnyoneRemoveAfterTheGracePeriod) {
  EXPECT_EQ(Run("wait 396d\nstranger RemoveDID {did: did:web:listed}"), Gains());
  EXPECT_TRUE(rows_.directory.empty());
  EXPECT_EQ(Deposit("eco").claimable, 5 * kToken);
}

TEST_F(EffectTest, MOD_DD_MSG_4_ChangesOnlyModified) {
  Run("wait 1d\npauper TouchDID {did: did:web:listed}");
  EXPECT_TRUE(rows_ == before_);
  EXPECT_GE(
      chain_.ledger.VersionAt<DirectoryEntry>("did:web:listed", chain_.ledger.height())->modified,
      Day(1));
}

TEST_F(EffectTest, MOD_DD_MSG_5_ChangesThePriceOfAnEntry) {
  EXPECT_EQ(Run("governance UpdateDdParams {did_directory_trust_deposit: 1}\nagent AddDID {did: "
                "did:web:a}"),
            (Gains{{"agent", -kToken}}));
}

TEST_F(EffectTest, MOD_TD_MSG_1_UsesWhatIsClaimableFirst) {
  Run("eco RemoveDID {did: did:web:listed}");
  EXPECT_EQ(Run("eco AddDID {did: did:web:a, years: 3}"), (Gains{{"eco", -10 * kToken}}));
  EXPECT_EQ(Deposit("eco").claimable, 0);
  EXPECT_TRUE(Deposit("eco").share == Decimal(59 * kToken));
}

TEST_F(EffectTest, MOD_TD_MSG_2_PaysWhatTransactionFeesHaveYielded) {
  // Of the 56.4 tokens that are deposited, eco has 49.
  EXPECT_EQ(
      Run("governance UpdateBankParams {transaction_fee: 2820000}\n"
          "agent TouchDID {did: did:web:listed}\nwait 1y\nagent TouchDID {did: did:web:listed}"),
      (Gains{{"agent", -5'640'000}, {kValidators, 5'076'000}}));
  EXPECT_EQ(rows_.parameters.at("trust_deposit_share_value").ToString(), "1.01");
  EXPECT_EQ(Run("governance UpdateBankParams {transaction_fee: 0}\neco ReclaimTrustDepositYield"),
            (Gains{{"eco", 490'000}}));
  EXPECT_EQ(DepositGain("eco"), 0);
  EXPECT_FALSE(chain_.Try("eco ReclaimTrustDepositYield").ok());
}

TEST_F(EffectTest, MOD_TD_MSG_3_BurnsPartOfWhatIsReclaimed) {
  EXPECT_EQ(Run("eco RemoveDID {did: did:web:listed}\neco ReclaimTrustDeposit {claimed: 1001}"),
            (Gains{{"eco", 401}, {kBurnt, 600}}));
  EXPECT_EQ(DepositGain("eco"), -1001);
  EXPECT_EQ(Deposit("eco").claimable, 5 * kToken - 1001);
}

TEST_F(EffectTest, MOD_TD_MSG_4_ChangesTheRateOfDeposits) {
  EXPECT_EQ(Run("governance UpdateTdParams {trust_deposit_rate: 0.000001}\nissuer "
                "RenewPermissionVP {id: 3}")
                .at("issuer"),
            -5'000'005);
}

TEST_F(EffectTest, MOD_TD_MSG_5_BurnsFromAnAccountsDeposit) {
  EXPECT_EQ(Run("governance SlashTrustDeposit {account: $grantor, amount: 9}"),
            (Gains{{kBurnt, 9}}));
  EXPECT_EQ(DepositGain("grantor"), -9);
  EXPECT_EQ(Deposit("grantor").slashed_deposit, 9);
  EXPECT_EQ(Deposit("grantor").slash_count, 1);
  EXPECT_EQ(Deposit("grantor").last_slashed, Day(0));
}

TEST_F(EffectTest, MOD_TD_MSG_6_RestoresTheAccountAndItsPermissions) {
  Run("governance SlashTrustDeposit {account: $grantor, amount: 9}");
  EXPECT_FALSE(chain_.Try("grantor SetPermissionVPToValidated {id: 9}").ok());
  EXPECT_EQ(Run("agent RepaySlashedTrustDeposit {account: $grantor, amount: 9}"),
            (Gains{{"agent", -9}}));
  EXPECT_EQ(DepositGain("grantor"), 9);
  EXPECT_EQ(Deposit("grantor").last_repaid_by, AccountOf("agent"));
  EXPECT_TRUE(chain_.Try("grantor SetPermissionVPToValidated {id: 9}").ok());
}

TEST_F(EffectTest, TokensAreMintedAndSent) {
  EXPECT_EQ(
      Run("governance Mint {account: $pauper, amount: 5}\npauper Send {account: $eco, amount: 2}"),
      (Gains{{kMint, -5}, {"pauper", 3}, {"eco", 2}}));
}

TEST(DecimalTest, IsExactAndRoundsDown) {
  EXPECT_EQ((Decimal(1) / Decimal(3)).ToString(), "0.333333333333333333");
  EXPECT_EQ(PartOf(kMostTokens, *Decimal::Parse("0.1")), kMostTokens / 10);
  EXPECT_EQ(PartOf(kLargestPrice, Decimal(kLargestPrice)), int64_t{1} << 62);
  for (const char* text : {"", ".", "1.", "-1", "1e3", "1.2.3", "0.1234567890123456789"}) {
    EXPECT_FALSE(Decimal::Parse(text)) << text;
  }
}

}  // namespace
}  // namespace vtr::sandbox::vpr
