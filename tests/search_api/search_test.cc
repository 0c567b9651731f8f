// Text, ranking, orders and sums.

#include <random>

#include "lib/ledger/permission.h"
#include "lib/store/rows.h"
#include "tests/search_api/lists_fixture.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;
using namespace std::string_literals;

using SearchTest = ListsFixture;

TEST_F(SearchTest, FindsEveryKindInAnyScript) {
  AddService("paris", {{"name", "Hôtel Étoile"}});
  AddService("tokyo", {{"name", "東京タワーホテル"}});
  AddService("kyoto", {{"name", "京都の宿"}, {"description", "Отель «Ёлка», فُنْدُق, होटल"}});
  network_.AddService("thief", {.operator_kind = sandbox::Operator::kNone,
                                .service = {.claims = {{"name", "Hotel Thief"}}}});
  const auto guild = network_.AddEcosystem(
      "guild", {.aka = "urn:Innkeepers", .governance = "<html><p>Every hotel keeps a ledger.</p>"});
  const auto liars = network_.AddEcosystem("liars", {.governance = "Every hotel is honest."});
  web_.Put(liars.governance_url, "Every hotel is swapped.", "text/plain");
  const auto schema = network_.AddSchema(guild, sandbox::SchemaOf("HotelCredential", "For inns."));
  resolver_.Start();

  EXPECT_THAT(Search("HOTEL"), UnorderedElementsAre("paris", Hit(guild), Hit(schema)));
  EXPECT_THAT(Search("hotel etoi"), ElementsAre("paris"));
  EXPECT_THAT(Search("innkeepers ledger"), ElementsAre(Hit(guild)));
  EXPECT_THAT(Search("hotelcred"), ElementsAre(Hit(schema)));
  EXPECT_THAT(Search("京"), UnorderedElementsAre("tokyo", "kyoto"));
  EXPECT_THAT(Search("ﾀﾜｰ"), ElementsAre("tokyo"));
  for (const char* text : {"京都", "елка", "فندق", "होटल"}) {
    EXPECT_THAT(Search(text), ElementsAre("kyoto")) << text;
  }
  for (const std::string& text : {"hot etoile"s, "honest"s, "swapped"s, "html"s, "https"s, ""s,
                                  "%"s, "zq' | 'hotel"s, "zq & !( :* \\"s, "zq\0"s, "\xFF"s}) {
    EXPECT_THAT(Search(text), IsEmpty()) << text;
    EXPECT_THAT(Services({.text = text}), IsEmpty()) << text;
    EXPECT_THAT(Ecosystems({.text = text}), IsEmpty()) << text;
  }
  EXPECT_THAT(Search("!hôtel\0'étoile':*"s), ElementsAre("paris"));
  EXPECT_THAT(Search("กรุงเทพมหานครอมรรัตนโกสินทร์มหินทรายุธยามหาดิลกภพ"), IsEmpty());
  EXPECT_TRUE(Fails(store::Search(Head(), std::string(2000, 'a'), kEverything), Code::kInvalid));
}

TEST_F(SearchTest, ADelegatedServiceFollowsItsOperator) {
  Actor& parent = AddService("parent", {}, {{"name", "Acme"}, {"countryCode", "FR"}});
  network_.AddService("child", {.service_issuer = &parent});
  resolver_.Start();
  EXPECT_THAT(Search("acm"), UnorderedElementsAre("parent", "child"));
  EXPECT_THAT(Search("acme child"), ElementsAre("child"));
  EXPECT_THAT(Services({.location = {.country = "FR"}}), ElementsAre("child", "parent"));

  const json::Object renamed =
      sandbox::With(sandbox::OrganizationClaims("Zenith"), {{"countryCode", "DE"}});
  parent.Present("organization", network_.registrar().Issue(network_.ecs().organization, parent,
                                                            {.claims = renamed}));
  network_.Touch(parent);
  resolver_.Advance();
  EXPECT_THAT(Search("acme"), IsEmpty());
  EXPECT_THAT(Search("zenith"), UnorderedElementsAre("parent", "child"));
  EXPECT_THAT(Services({.location = {.country = "FR"}}), IsEmpty());
  EXPECT_THAT(Services({.location = {.country = "DE"}}), ElementsAre("child", "parent"));
}

TEST_F(SearchTest, RanksByTextAndThenByStanding) {
  const auto add = [&](const std::string& name, json::Object claims, ledger::Permission terms) {
    network_.AddService(name, {.service = {.claims = std::move(claims)}, .permission = terms});
  };
  const json::Object inn = {{"name", "Lotus Inn"}};
  add("exact", {{"name", "Lotus"}}, {.deposit = 1});
  add("busy", inn, {.deposit = 1'000'000, .issued = 5000});
  add("rich", inn, {.deposit = 1'000'000});
  add("poor", inn, {.deposit = 1000});
  add("slashed", inn, {.slashed = network_.Day(-1), .deposit = 1'000'000, .slashed_deposit = 1000});
  add("described", {{"description", "By the lotus pond."}}, {.deposit = int64_t{1} << 50});
  AddService("addressed", {}, {{"address", "1 Lotus Lane"}});
  resolver_.Start();

  EXPECT_THAT(Search("lotus"),
              ElementsAre("exact", "busy", "rich", "poor", "slashed", "described", "addressed"));
  ExpectPagesAgree([&](auto& window) { return store::Search(Head(), "service", window); });
}

TEST_F(SearchTest, OrdersBreakTiesAndPageBothWays) {
  const auto add = [&](const std::string& actor, const std::string& name, int64_t deposit) {
    network_.AddService(actor, {.service = {.claims = {{"name", name}, {"type", "INN"}}},
                                .permission = {.deposit = deposit}});
  };
  add("a", "Zebra", 100);
  add("b", "éclair", 9);
  add("c", "Eclair", 100);
  add("d", "apple", 20);
  const int64_t ecs = network_.ecs().ecosystem.id;
  const int64_t bare = network_.AddEcosystem("bare").id;
  const sandbox::Ecosystem small = network_.AddEcosystem("small");
  network_.AddSchema(small, sandbox::SchemaOf("Small"));
  const int64_t twin = network_.AddEcosystem("twin").id;
  resolver_.Start();

  using Field = search::ServiceOrder::Field;
  const search::ServiceFilter inns{.service_type = "INN"};
  for (auto [field, expected] :
       std::map<Field, Names>{{Field::kDid, {"a", "b", "c", "d"}},
                              {Field::kName, {"d", "b", "c", "a"}},
                              {Field::kTrustDeposit, {"b", "d", "a", "c"}}}) {
    for (const search::ServiceOrder order : {search::ServiceOrder{field, false}, {field, true}}) {
      EXPECT_EQ(Services(inns, order), expected);
      ExpectPagesAgree(
          [&](auto& window) { return store::ListServices(Head(), inns, order, window); });
      std::ranges::reverse(expected);
    }
  }
  using By = search::EcosystemOrder::Field;
  for (const By by : {By::kId, By::kTrustDeposit, By::kParticipants}) {
    auto expected = by == By::kId ? std::vector{ecs, bare, small.id, twin}
                                  : std::vector{bare, twin, small.id, ecs};
    for (const search::EcosystemOrder order : {search::EcosystemOrder{by, false}, {by, true}}) {
      EXPECT_EQ(Ecosystems({}, order), expected);
      ExpectPagesAgree(
          [&](auto& window) { return store::ListEcosystems(Head(), {}, order, window); });
      std::ranges::reverse(expected);
    }
  }
  ExpectPagesAgree([&](auto& window) { return store::ListParticipants(Head(), {}, window); });
  EXPECT_TRUE(Fails(store::ListServices(Head(), {}, {Field::kTrustDeposit}, {.after = {"x", "y"}}),
                    Code::kInvalid, "cursor"));
}

// Permissions whose dates and amounts keep changing at random.
class RandomLedgerTest : public ListsFixture {
 protected:
  RandomLedgerTest() {
    for (const char* name : {"north", "south"}) {
      const sandbox::Ecosystem ecosystem = network_.AddEcosystem(name);
      const sandbox::Schema schema = network_.AddSchema(ecosystem, sandbox::SchemaOf(name));
      for (int i = 0; i < 5; ++i) {
        const Actor& member = network_.AddActor(fmt::format("{}{}", name, i));
        for (int j = 0; j < 4; ++j) grants_.push_back(network_.Permit(schema, member));
      }
    }
  }

  OptionalTime AnyDate(int one_in) {
    if (random_() % one_in != 0) return std::nullopt;
    return network_.Day(static_cast<int>(random_() % 5) - 2);
  }

  void Shuffle() {
    for (const sandbox::Grant& grant : grants_) {
      if (random_() % 3 == 0) continue;
      grant.Edit([&](ledger::Permission& row) {
        row.role = static_cast<ledger::Role>(2 + random_() % 5);
        for (auto* date : {&row.effective_from, &row.effective_until}) *date = AnyDate(2);
        for (auto* date : {&row.revoked, &row.slashed, &row.repaid}) *date = AnyDate(6);
        for (auto* amount : {&row.deposit, &row.slashed_deposit, &row.issued, &row.verified}) {
          *amount = random_() % 1000;
        }
      });
    }
  }

  std::mt19937 random_{7};
  std::vector<sandbox::Grant> grants_;
};

TEST_F(RandomLedgerTest, StatesInSqlAreThoseOfTheLedger) {
  using State = ledger::PermissionState;
  Shuffle();
  network_.SlashAccount(network_.actor("north1"), network_.Day(-1));
  network_.SlashAccount(network_.actor("north2"), network_.Day(-1));
  network_.RepayAccount(network_.actor("north2"));
  resolver_.Start();

  for (int day = -2; day <= 2; ++day) {
    store::Scope scope = Head();
    scope.time = network_.Day(day);
    std::map<State, std::vector<int64_t>> expected;
    for (const ledger::Permission& row : network_.ledger().AllRows().permissions) {
      const auto account = network_.ledger().Find<ledger::TrustDeposit>(row.grantee);
      const auto counted = ledger::WithAccountSlash(
          row, ledger::UnrepaidSlash(account.value_or(ledger::TrustDeposit())));
      expected[ledger::StateAt(counted, scope.time)].push_back(row.id);
    }
    for (const State state : {State::kActive, State::kFuture, State::kInactive, State::kExpired,
                              State::kRevoked, State::kSlashed, State::kRepaid}) {
      EXPECT_EQ(IdsOf(Must(store::ListParticipants(scope, {.state = state}, kEverything))),
                expected[state])
          << ledger::Name(state) << " on day " << day;
    }
  }
}

TEST_F(RandomLedgerTest, TotalsAreSumsOverTheLedger) {
  using Sums = std::array<int64_t, 6>;
  const auto sums_of = [](const store::Totals& t) {
    return Sums{t.permissions, t.deposit, t.slashed_deposit, t.slashes, t.issued, t.verified};
  };
  const auto add = [](Sums& sums, const Sums& more) {
    std::ranges::transform(sums, more, sums.begin(), std::plus());
  };
  resolver_.Start();
  for (int round = 0; round < 3; ++round) {
    Shuffle();
    network_.Touch(network_.actor("south1"));
    if (round == 2) network_.Unlist(network_.actor("south1"));
    resolver_.Advance();

    const ledger::Rows rows = network_.ledger().AllRows();
    std::map<std::string, Sums> by_did;
    std::map<int64_t, Sums> by_ecosystem;
    for (const auto& row : rows.directory) add(by_did[row.did], {0, row.deposit});
    for (const auto& row : rows.schemas) add(by_ecosystem[row.trust_registry_id], {0, row.deposit});
    for (const auto& row : rows.trust_registries) {
      add(by_did[row.did], {0, row.deposit});
      add(by_ecosystem[row.id], {0, row.deposit});
    }
    for (const auto& row : rows.permissions) {
      const int64_t slashes = row.slashed ? 1 : 0;
      add(by_did[row.did],
          {1, row.deposit, row.slashed_deposit, slashes, row.issued, row.verified});
      const auto schema = network_.ledger().Find<ledger::CredentialSchema>(row.schema_id);
      add(by_ecosystem[schema->trust_registry_id],
          {1, row.deposit, row.slashed_deposit, slashes,
           row.role == ledger::Role::kIssuer ? row.issued : 0,
           row.role == ledger::Role::kVerifier ? row.verified : 0});
    }

    std::map<std::string, Sums> stored;
    for (const auto& row : resolver_.database().Rows<store::DidTotals>())
      stored[row.did] = sums_of(row);
    EXPECT_EQ(stored, by_did);
    for (const auto& row : resolver_.database().Rows<store::EcosystemTotals>()) {
      EXPECT_EQ(sums_of(row), by_ecosystem[row.id]);
      const std::vector keys = {store::ById(row.registry, row.id)};
      EXPECT_THAT(Must(store::CountParticipantsOf(Head(), keys, {})), ElementsAre(row.permissions));
      EXPECT_EQ(IdsOf(Must(store::ListParticipantsOf(Head(), keys, {}, kEverything)).at(0)),
                Participants({.trust_registry = {{row.registry, row.id}}}));
    }
  }
}

}  // namespace
}  // namespace vtr::test
