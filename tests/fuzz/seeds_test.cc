#include <gtest/gtest.h>

#include "fuzz/targets/target.h"

namespace vtr::fuzz {
namespace {

class FuzzTargetTest : public testing::TestWithParam<Target> {};

TEST_P(FuzzTargetTest, KeepsItsPropertiesOnEachSeedWholeAndCutShort) {
  const std::vector<std::string> seeds = SeedsOf(GetParam());
  ASSERT_FALSE(seeds.empty());
  for (const std::string_view seed : seeds) {
    for (const size_t size : {seed.size(), seed.size() - 1, seed.size() / 2, size_t{0}}) {
      EXPECT_NO_THROW(GetParam().run(seed.substr(0, size))) << seed.substr(0, size);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, FuzzTargetTest,
                         testing::ValuesIn(Targets().begin(), Targets().end()),
                         [](const auto& each) { return std::string(each.param.name); });

}  // namespace
}  // namespace vtr::fuzz
