// The ways round reading every match give what reading every match does.

#include <random>

#include "lib/store/lists/shortlist.h"
#include "tests/search_api/lists_fixture.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class ShortcutTest : public ListsFixture {
 protected:
  // Most have "river": in the name, in the description, or only in the address. Many stand equal.
  void AddCrowd() {
    for (int i = 0; i < 90; ++i) {
      const char* names[] = {"River", "River Boats", "Blue Riverside", "Mill"};
      const char* descriptions[] = {"By the river.", "Blue river trips.", "Dry."};
      Actor& actor = AddService(fmt::format("s{}", i),
                                {{"name", names[std::min<size_t>(random_() % 24, 3)]},
                                 {"description", descriptions[random_() % 3]}},
                                {{"address", random_() % 2 == 0 ? "River Road" : "Hill Road"}});
      crowd_.push_back(network_.Permit(network_.ecs().service, actor, {.deposit = AnyDeposit()}));
    }
  }

  int64_t AnyDeposit() { return int64_t{1} << (10 * (random_() % 5)); }

  // A window that takes everything has no shortlist, so that is the oracle.
  static void ExpectSearchesAgree(const store::Scope& scope) {
    for (const std::string text : {"river", "riv", "blue river", "mill"}) {
      SCOPED_TRACE(text);
      ExpectPagesAgree([&](const auto& window) { return store::Search(scope, text, window); });
      std::vector<store::Position> best = Must(store::Search(scope, text, kEverything));
      best.resize(std::min<size_t>(best.size(), 10));
      EXPECT_EQ(Must(store::Search(scope, text, {.limit = 10})), best);
    }
  }

  std::mt19937 random_{7};
  std::vector<sandbox::Grant> crowd_;
};

TEST_F(ShortcutTest, ACommonWordIsRankedFromAShortlistAsItIsFromEveryMatch) {
  AddCrowd();
  resolver_.Start();
  const store::Scope before = Head();

  const auto shortlist =
      Must(store::ShortlistServices(before, "river", Must(store::WordsOf("river")), {.limit = 2}));
  ASSERT_TRUE(shortlist);
  EXPECT_LT(std::ssize(shortlist->dids), Must(store::CountSearch(before, "river")) / 2);
  ExpectSearchesAgree(before);

  // The index of standings forgets the old totals, which the earlier revision still needs.
  for (size_t i = 0; i < 8; ++i) {
    crowd_[i].Edit([&](ledger::Permission& row) { row.deposit = AnyDeposit() + 1; });
  }
  resolver_.Advance();
  ExpectSearchesAgree(before);
  ExpectSearchesAgree(Head());
}

TEST_F(ShortcutTest, AnEarlierRevisionFindsListingsThatHaveEndedSince) {
  Actor& mill = AddService("mill", {{"name", "Old Mill"}}, {{"countryCode", "FR"}});
  resolver_.Start();
  const store::Scope before = Head();
  mill.WithdrawOrganization();
  network_.Touch(mill);
  resolver_.Advance();

  for (const search::ServiceFilter& filter :
       {search::ServiceFilter{.text = "old mill"}, {.location = {.country = "FR"}}}) {
    EXPECT_EQ(Must(store::CountServices(before, filter)), 1);
    EXPECT_THAT(Services(filter), IsEmpty());
  }
}

TEST_F(ShortcutTest, AServiceWithTooManyTermsToListIsStillFiltered) {
  json::Array numbers;
  for (int64_t i = 0; i < 2500; ++i) numbers.emplace_back(i);
  AddService("many", {{"numbers", numbers}}, {{"countryCode", "FR"}});
  AddService("few", {{"numbers", json::Array{7}}}, {{"countryCode", "DE"}});
  resolver_.Start();
  ASSERT_EQ(Must(resolver_.database().connection().Query("SELECT FROM listing WHERE terms IS NULL"))
                .size(),
            1);

  const auto with = [&](int64_t number) {
    return Services({.credentials = {{.claims = {{.path = "numbers", .equals = number}}}}});
  };
  EXPECT_THAT(with(7), ElementsAre("few", "many"));
  EXPECT_THAT(with(2499), ElementsAre("many"));
  EXPECT_THAT(with(2500), IsEmpty());
  EXPECT_THAT(Services({.location = {.country = "FR"}}), ElementsAre("many"));
  EXPECT_THAT(Services({.location = {.country = "DE"}}), ElementsAre("few"));
}

TEST_F(ShortcutTest, TermsOfTwoCredentialsDoNotSatisfyOneCondition) {
  AddService("split", {{"colour", "red"}}, {{"size", "large"}});
  AddService("whole", {{"colour", "red"}, {"size", "large"}});
  resolver_.Start();

  EXPECT_THAT(Services({.credentials = {{.claims = {{.path = "colour", .equals = "red"},
                                                    {.path = "size", .equals = "large"}}}}}),
              ElementsAre("whole"));
}

TEST_F(ShortcutTest, ContainsFindsTextThatJsonEscapes) {
  AddService("quoted", {{"motto", "say \"hi\" \\ bye"}});
  AddService("other", {{"motto", "x"}, {"slogan", "say hi"}});
  resolver_.Start();

  const auto with = [&](const char* text) {
    return Services({.credentials = {{.claims = {{.path = "motto", .contains = text}}}}});
  };
  EXPECT_THAT(with("\"hi\" \\"), ElementsAre("quoted"));
  EXPECT_THAT(with("say"), ElementsAre("quoted"));
}

}  // namespace
}  // namespace vtr::test
