#include "services/gateway/core/page.h"

#include <gmock/gmock.h>

#include <limits>
#include <numeric>

#include "lib/base/encoding.h"
#include "services/gateway/core/amount.h"
#include "tests/support/results.h"

namespace vtr::gateway {
namespace {

using test::Fails;
using test::Must;
using testing::ElementsAre;

class PageTest : public testing::Test {
 protected:
  PageTest() { std::iota(all_.begin(), all_.end(), 0); }

  Page<int> Get(const PageRequest& request) { return Must(PageOf(snapshot_, all_, request)); }
  std::string CursorOf(int node) { return Get({.first = 60}).edges.at(node).cursor; }

  static std::vector<int> Nodes(const Page<int>& page) {
    std::vector<int> nodes;
    for (const auto& edge : page.edges) nodes.push_back(edge.node);
    return nodes;
  }

  const Snapshot snapshot_{
      .revision = 9, .height = 40, .time = absl::FromUnixSeconds(1'800'000'000)};
  std::vector<int> all_ = std::vector<int>(60);
};

TEST_F(PageTest, SlicesAsRelaySays) {
  EXPECT_EQ(Get({}).edges.size(), kDefaultPageSize);
  EXPECT_THAT(Nodes(Get({.first = 2, .after = CursorOf(3)})), ElementsAre(4, 5));
  EXPECT_THAT(Nodes(Get({.last = 2})), ElementsAre(58, 59));
  EXPECT_THAT(Nodes(Get({.last = 5, .before = CursorOf(2)})), ElementsAre(0, 1));
  EXPECT_THAT(Nodes(Get({.after = CursorOf(3), .before = CursorOf(6)})), ElementsAre(4, 5));
  EXPECT_THAT(Nodes(Get({.first = 5, .last = 2})), ElementsAre(3, 4));
}

TEST_F(PageTest, KnowsWhetherThereIsMore) {
  EXPECT_TRUE(Get({.first = 0}).has_next);
  EXPECT_TRUE(Get({.first = 59}).has_next);
  EXPECT_FALSE(Get({.first = 60}).has_next);
  EXPECT_TRUE(Get({.last = 59}).has_previous);
  EXPECT_FALSE(Get({.last = 60}).has_previous);
}

TEST_F(PageTest, ACursorNamesItsSnapshot) {
  const Moment moment = Must(MomentOf({.after = CursorOf(0)}, {.height = 7, .min_height = 3}));

  EXPECT_EQ(moment,
            (Moment{.pinned = store::RevisionInfo{9, snapshot_.time, 40}, .min_height = 3}));
}

TEST_F(PageTest, ACursorNamesTheCommitIfItsSnapshotDoes) {
  Snapshot dated = snapshot_;
  dated.committed_at = absl::FromUnixMicros(1'799'999'999'000'001);
  const std::string cursor = Must(PageOf(dated, all_, {})).edges.at(3).cursor;

  EXPECT_EQ(Must(MomentOf({.after = cursor}, {})).pinned_commit, dated.committed_at);
  EXPECT_THAT(Nodes(Get({.first = 1, .after = cursor})), ElementsAre(4));
  EXPECT_EQ(Must(MomentOf({.after = CursorOf(3)}, {})).pinned_commit, std::nullopt);
}

TEST_F(PageTest, RefusesBadSizesAndCursors) {
  EXPECT_TRUE(Fails(MomentOf({.first = 501}), Code::kInvalid, "first must be from 0 to 500"));
  EXPECT_TRUE(Fails(MomentOf({.last = -1}), Code::kInvalid, "last"));
  for (const char* text : {"", "[]", R"(["short",1,1,1,"-1"])", R"(["short",-1,1,1,"1"])",
                           R"(["short",1,1,1,2])", R"(["search",1,1,1,"1"])"}) {
    EXPECT_TRUE(
        Fails(PageOf(snapshot_, all_, {.after = Base64UrlEncode(text)}), Code::kInvalid, "cursor"))
        << text;
  }
}

TEST(AmountTest, IsExactAtAnySize) {
  EXPECT_EQ(Amount(0).Format("tu"), "0tu");
  EXPECT_EQ(Amount(100, 0.1).Format("tu"), "90tu");
  EXPECT_EQ(Amount(1, 0.7).Format("tu"), "0.3tu");
  EXPECT_EQ(Amount(1, 0.5).Times(3).Format("uvna"), "1uvna");
  Amount sum(std::numeric_limits<int64_t>::max());
  sum += sum;
  EXPECT_EQ(sum.Times(1e6).Format("uvna"), "18446744073709551614000000uvna");
}

}  // namespace
}  // namespace vtr::gateway
