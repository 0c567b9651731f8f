#include "services/ingestor/renewal.h"

#include <gtest/gtest.h>

#include <array>

namespace vtr::ingestor {
namespace {

constexpr absl::Duration kDay = absl::Hours(24);
constexpr absl::Time kSynced = absl::FromUnixSeconds(1'800'000'123);

absl::Time RenewalOf(int number, absl::Time made) {
  return TurnBefore(made + kDay, SpreadOf(kDay), "did:web:" + std::to_string(number));
}

TEST(RenewalTest, ThingsOfOneAgeFallDueEvenlyOverTheSecondHalfOfTheirTtl) {
  std::array<int, 24> by_hour{};
  for (int i = 0; i < 12'000; ++i) {
    ++by_hour.at((RenewalOf(i, kSynced) - kSynced - absl::Nanoseconds(1)) / absl::Hours(1));
  }
  for (size_t hour = 0; hour < by_hour.size(); ++hour) {
    EXPECT_NEAR(by_hour[hour], hour < 12 ? 0 : 1000, hour < 12 ? 0 : 150) << hour;
  }
}

TEST(RenewalTest, WhatIsRenewedInItsTurnLastsTheWholeTtl) {
  for (int i = 0; i < 100; ++i) {
    const absl::Time turn = RenewalOf(i, kSynced);
    EXPECT_EQ(RenewalOf(i, turn + absl::Seconds(5)), turn + kDay);
  }
}

TEST(RenewalTest, AShortTtlIsKeptToTheMoment) {
  EXPECT_EQ(TurnBefore(kSynced, SpreadOf(absl::Minutes(1)), "did:web:a"), kSynced);
}

}  // namespace
}  // namespace vtr::ingestor
