#include <gtest/gtest.h>

#include "lib/ledger/entities.h"
#include "lib/ledger/permission.h"
#include "lib/ledger/step.h"

namespace vtr::ledger {
namespace {

absl::Time At(int second) { return absl::FromUnixSeconds(second); }

std::string_view State(const Permission& permission, int second) {
  return Name(StateAt(permission, At(second)));
}

TEST(PermissionTest, IsInForceFromItsStartUntilJustBeforeItsEnd) {
  const Permission permission{.effective_from = At(10), .effective_until = At(20)};
  EXPECT_EQ(State(permission, 9), "FUTURE");
  EXPECT_EQ(State(permission, 10), "ACTIVE");
  EXPECT_EQ(State(permission, 19), "ACTIVE");
  EXPECT_EQ(State(permission, 20), "EXPIRED");
  EXPECT_EQ(State({.effective_from = At(10)}, 1'000'000), "ACTIVE");
}

TEST(PermissionTest, IsNeverInForceWithoutAStart) {
  EXPECT_EQ(State({}, 0), "INACTIVE");
  EXPECT_EQ(State({.effective_until = At(20)}, 10), "INACTIVE");
}

TEST(PermissionTest, SanctionsCountFromTheirOwnDatesAndOutrankExpiry) {
  const Permission permission{.effective_from = At(10),
                              .effective_until = At(25),
                              .revoked = At(20),
                              .slashed = At(30),
                              .repaid = At(40)};
  EXPECT_EQ(State(permission, 19), "ACTIVE");
  EXPECT_EQ(State(permission, 20), "REVOKED");
  EXPECT_EQ(State(permission, 25), "REVOKED");
  EXPECT_EQ(State(permission, 30), "SLASHED");
  EXPECT_EQ(State(permission, 40), "REPAID");
}

TEST(PermissionTest, KnowsWhenItMayNextChange) {
  const Permission permission{
      .effective_from = At(10), .effective_until = At(30), .slashed = At(20)};
  EXPECT_EQ(NextDateAfter(permission, At(0)), At(10));
  EXPECT_EQ(NextDateAfter(permission, At(10)), At(20));
  EXPECT_EQ(NextDateAfter(permission, At(30)), absl::InfiniteFuture());
}

TEST(SlashTest, AnAccountIsSlashedUntilAllIsRepaid) {
  EXPECT_FALSE(UnrepaidSlash({}));
  EXPECT_EQ(UnrepaidSlash({.slashed_deposit = 5, .repaid_deposit = 4, .last_slashed = At(7)}),
            At(7));
  EXPECT_FALSE(UnrepaidSlash({.slashed_deposit = 5, .repaid_deposit = 5, .last_slashed = At(7)}));
  EXPECT_EQ(UnrepaidSlash({.slashed_deposit = 5}), absl::UnixEpoch());
}

TEST(SlashTest, APermissionCountsAsSlashedFromTheEarlierSlash) {
  EXPECT_EQ(WithAccountSlash({}, At(5)).slashed, At(5));
  EXPECT_EQ(WithAccountSlash({.slashed = At(9)}, At(5)).slashed, At(5));
  EXPECT_EQ(WithAccountSlash({.slashed = At(3)}, At(5)).slashed, At(3));
  EXPECT_EQ(WithAccountSlash({.slashed = At(3)}, std::nullopt).slashed, At(3));
}

TEST(RoleTest, NamesRoundTripAndOthersAreUnknown) {
  for (const char* name :
       {"ECOSYSTEM", "ISSUER_GRANTOR", "VERIFIER_GRANTOR", "ISSUER", "VERIFIER", "HOLDER"}) {
    EXPECT_EQ(Name(ParseRole(name)), name);
  }
  EXPECT_EQ(ParseRole("ISSUER"), Role::kIssuer);
  EXPECT_EQ(ParseRole("issuer"), Role::kUnknown);
}

TEST(TrustRegistryTest, TheActiveFrameworkIsFoundByItsVersion) {
  TrustRegistry registry{.active_version = 1, .versions = {{.version = 2}, {.version = 1}}};
  EXPECT_EQ(registry.ActiveFramework(), &registry.versions[1]);
  registry.active_version = 3;
  EXPECT_EQ(registry.ActiveFramework(), nullptr);
}

TEST(StepTest, IsEmptyOnlyWhenItJustMovesTheCursor) {
  EXPECT_TRUE((Step{.cursor = {.height = 9}}).empty());
  EXPECT_FALSE(Step{.initial = true}.empty());
  EXPECT_FALSE(Step{.rows = {.parameters = {{.name = "trust_unit_price"}}}}.empty());
  EXPECT_FALSE(Step{.removed_dids = {"did:web:a.example"}}.empty());
}

}  // namespace
}  // namespace vtr::ledger
