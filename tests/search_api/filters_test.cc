// Each filter, against services that nearly match it.

#include <set>

#include "tests/search_api/lists_fixture.h"

namespace vtr::test {
namespace {

using search::Role;
using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;
using trust::TrustStatus;
using namespace std::string_literals;

class FilterTest : public ListsFixture {
 protected:
  FilterTest() {
    network_.Equip(*guild_.actor, {.service = {.claims = {{"name", "Innkeepers Guild"}}}});
    network_.Permit(hotel_, issuer_);
    network_.Permit(bakery_, issuer_);
  }

  void Award(Actor& holder, const sandbox::Schema& schema, std::string_view claims) {
    holder.Present(fmt::format("award{}", ++awards_),
                   issuer_.Issue(schema, holder, {.claims = Json(claims).object()}));
  }

  Names Presenting(search::CredentialFilter filter) {
    return Services({.credentials = {std::move(filter)}});
  }
  Names Claiming(search::ClaimFilter claim) {
    return Presenting({.schema = IdOf(hotel_), .claims = {std::move(claim)}});
  }

  Actor& issuer_ = network_.AddService("issuer");
  const sandbox::Ecosystem guild_ = network_.AddEcosystem("guild");
  const sandbox::Ecosystem bakers_ = network_.AddEcosystem("bakers", {.aka = "urn:Bakers:United"});
  const sandbox::Schema hotel_ = network_.AddSchema(guild_, sandbox::SchemaOf("Hotel Licence"));
  const sandbox::Schema bakery_ = network_.AddSchema(bakers_, sandbox::SchemaOf("Bakery"));
  int awards_ = 0;
};

TEST_F(FilterTest, ByWhatAServiceIs) {
  const Actor& bot = AddService("bot", {{"type", "AI_ASSISTANT"}});
  AddService("bot2", {{"type", "AI_ASSISTANT_2"}});
  network_.AddService("orphan", {.operator_kind = sandbox::Operator::kNone});
  const sandbox::Ecs& trial =
      network_.AddEcs("trial", {.ledger = &network_.AddRegistry("trial", /*production=*/false)});
  network_.Permit(hotel_, bot, {.role = ledger::Role::kVerifier});
  network_.Permit(bakery_, network_.AddService("former"), {.role = ledger::Role::kVerifier})
      .Revoke(network_.Day(-1));
  Award(network_.AddService("inn"), hotel_, "{}");
  const Actor& stranger = network_.AddActor("stranger");
  resolver_.Start();
  resolver_.Refresh(stranger.did());

  EXPECT_THAT(Services({.did = bot.did()}), ElementsAre("bot"));
  EXPECT_THAT(Services({.did = bot.did() + "\0"s}), IsEmpty());
  EXPECT_THAT(Services({.service_type = "AI_ASSISTANT"}), ElementsAre("bot"));
  EXPECT_THAT(Services({}), Not(Contains("orphan")));
  EXPECT_THAT(Services({.statuses = {{TrustStatus::kUntrusted}}}), ElementsAre("bakers", "orphan"));
  EXPECT_THAT(Services({.statuses = std::vector<TrustStatus>()}), IsEmpty());
  EXPECT_THAT(Services({.production = false}), ElementsAre("trial-registrar", "trial"));
  EXPECT_THAT(Services({.role = Role::kVerifier}), ElementsAre("bot"));
  EXPECT_THAT(Services({.role = Role::kEcosystem}), ElementsAre("ecs", "guild", "trial"));
  EXPECT_EQ(Services({.role = Role::kService}), Services({}));
  EXPECT_THAT(Services({.ecosystem_did = guild_.did()}),
              ElementsAre("bot", "guild", "inn", "issuer"));
  EXPECT_THAT(Services({.trust_registry = IdOf(bakers_)}), ElementsAre("issuer"));
  EXPECT_THAT(Services({.trust_registry = IdOf(trial.ecosystem)}),
              ElementsAre("trial-registrar", "trial"));
}

TEST_F(FilterTest, ByCredentialsAndTheirClaims) {
  Actor& ritz = network_.AddService("ritz");
  Award(ritz, hotel_, R"({"stars": 5, "owner": {"name": "Zoé"}, "rooms": [{"view": "Sea 100%"}]})");
  Award(ritz, bakery_, R"({"stars": 1})");
  Award(network_.AddService("inn"), hotel_,
        R"({"stars": 3, "name": "Zoé", "rooms": {"view": "Yard"}})");
  Award(network_.AddService("motel"), hotel_, R"({"stars": "5", "owner": {"name": "zoe"}})");
  const Actor& agency = network_.AddService("agency");
  network_.Permit(bakery_, agency, {.role = ledger::Role::kVerifier});
  network_.Permit(hotel_, agency, {.role = ledger::Role::kVerifier}).Revoke(network_.Day(-1));
  resolver_.Start();

  const Names hotels = {"inn", "motel", "ritz"};
  EXPECT_EQ(Presenting({.type = "Hotel Licence"}), hotels);
  EXPECT_THAT(Presenting({.issuer_did = issuer_.did(), .type = "VerifiableCredential"}),
              ElementsAre("inn", "issuer", "motel", "ritz"));
  EXPECT_EQ(Presenting({.ecosystem_did = guild_.did()}), hotels);
  EXPECT_EQ(Presenting({.ecosystem_name = "guild INNKEEPERS"}), hotels);
  EXPECT_THAT(Presenting({.ecosystem_name = "Inn"}), IsEmpty());
  EXPECT_THAT(Presenting({.ecosystem_name = "Bakers"}), ElementsAre("ritz"));
  EXPECT_THAT(Presenting({.type = "Hotel"}), IsEmpty());
  EXPECT_THAT(Presenting({.trust_registry = IdOf(bakers_)}), ElementsAre("ritz"));
  EXPECT_THAT(Presenting({.verifier_did = agency.did()}), ElementsAre("ritz"));
  EXPECT_THAT(Presenting({.ecs_type = trust::EcsType::kPersona}), IsEmpty());
  EXPECT_THAT(Presenting({.did = ritz.did(), .ecs_type = trust::EcsType::kService}),
              ElementsAre("ritz"));

  EXPECT_THAT(Claiming({.path = "owner.name", .equals = "Zoé"}), ElementsAre("ritz"));
  EXPECT_THAT(Claiming({.path = "owner.name", .contains = "ZOE"}), ElementsAre("motel", "ritz"));
  EXPECT_THAT(Claiming({.path = "rooms.view", .contains = "%"}), ElementsAre("ritz"));
  EXPECT_THAT(Claiming({.path = "rooms.view", .contains = "s_a"}), IsEmpty());
  EXPECT_THAT(Claiming({.path = "stars", .in = json::Array{3, "5"}}), ElementsAre("inn", "motel"));
  EXPECT_THAT(Claiming({.path = "stars", .in = json::Array{}}), IsEmpty());
  EXPECT_THAT(Claiming({.path = "stars", .gte = 5}), ElementsAre("ritz"));
  EXPECT_THAT(Claiming({.path = "stars", .gte = 0.5, .lte = 3}), ElementsAre("inn"));
  EXPECT_THAT(Claiming({.path = "owner", .exists = false}), ElementsAre("inn"));
  EXPECT_THAT(Claiming({.path = "'\"\\\0{}"s, .contains = "'\\\0"s}), IsEmpty());

  // One credential must satisfy a whole entry, but each entry may take its own.
  const search::ClaimFilter one_star{.path = "stars", .equals = 1};
  EXPECT_THAT(Claiming(one_star), IsEmpty());
  EXPECT_THAT(Services({.credentials = {{.schema = IdOf(hotel_)}, {.claims = {one_star}}}}),
              ElementsAre("ritz"));
  EXPECT_EQ(Must(store::CountCredentials(Head(), {.issuer_did = issuer_.did()})), 5);
  ExpectPagesAgree([&](auto& window) { return store::ListCredentials(Head(), {}, window); });
}

TEST_F(FilterTest, ByLocationWithFacetsThatAgree) {
  AddService("uk", {}, {{"address", "1 Park Street, Bristol"}, {"countryCode", "GB"}});
  AddService("us", {{"type", "SHOP"}},
             {{"address", "Bristol, New Jersey, off York Road"},
              {"countryCode", "US"},
              {"legalJurisdiction", "US-NJ"}});
  AddService("ville", {}, {{"address", "Bristolville, New York"}, {"countryCode", "US"}});
  Actor& tokyo = AddService("tokyo", {}, {{"address", "東京都港区"}, {"countryCode", "JP"}});
  network_.AddService("branch", {.service_issuer = &tokyo});
  Award(network_.AddService("inn"), hotel_,
        R"({"address": {"city": "Bogotá", "country": "Colombia"}})");
  Award(network_.AddService("myth"), bakery_, R"({"country": "Atlantis"})");
  resolver_.Start();
  const auto at = [&](search::LocationFilter where) { return Services({.location = where}); };

  EXPECT_THAT(at({.city = "bristol"}), ElementsAre("uk", "us"));
  EXPECT_THAT(at({.country = "UK", .city = "Bristol"}), ElementsAre("uk"));
  EXPECT_THAT(at({.city = "New York"}), ElementsAre("ville"));
  EXPECT_THAT(at({.region = "us-nj"}), ElementsAre("us"));
  EXPECT_THAT(at({.country = "Japan", .city = "東京"}), ElementsAre("branch", "tokyo"));
  EXPECT_THAT(at({.country = "co", .city = "BOGOTA"}), ElementsAre("inn"));
  EXPECT_THAT(at({.country = "IE", .city = "Bogotá"}), IsEmpty());
  EXPECT_THAT(at({.city = "%"}), IsEmpty());

  using Kind = store::FacetCount::Kind;
  for (const search::ServiceFilter& base : {search::ServiceFilter{}, {.text = "bristol"}}) {
    std::set<Kind> kinds;
    for (const store::FacetCount& facet : Must(store::CountFacets(Head(), base))) {
      search::ServiceFilter filter = base;
      const search::LedgerId id{facet.name, facet.id};
      if (facet.kind == Kind::kCountry) filter.location.country = facet.name;
      if (facet.kind == Kind::kServiceType) filter.service_type = facet.name;
      if (facet.kind == Kind::kEcosystem) filter.trust_registry = id;
      if (facet.kind == Kind::kSchema) filter.credentials = {{.schema = id}};
      EXPECT_EQ(std::ssize(Services(filter)), facet.count) << facet.name << " " << facet.id;
      kinds.insert(facet.kind);
    }
    EXPECT_EQ(kinds.size(), 4);
  }
}

TEST_F(FilterTest, WhatIsNotVouchedForNeverMatches) {
  Award(network_.AddService("inn"), hotel_, R"({"view": "lagoon", "city": "Venice"})");
  Actor& cheat = network_.AddService("cheat");
  // A context of its own leaves the added claim undefined, and so outside the signature.
  const auto drop_vocabulary = [](json::Value& credential) {
    credential.mutable_object()
        .Find("@context")
        ->mutable_array()
        .emplace_back(json::Object{{"view", nullptr}, {"city", nullptr}});
  };
  cheat.Present("award", issuer_.Issue(hotel_, cheat,
                                       {.claims = {{"view", "lagoon"}, {"city", "Venice"}},
                                        .edit = drop_vocabulary}));
  resolver_.Start();
  const auto expect_found = [&](const Names& names) {
    EXPECT_EQ(Search("lagoon"), names);
    EXPECT_EQ(Claiming({.path = "view", .equals = "lagoon"}), names);
    EXPECT_EQ(Services({.location = {.city = "Venice"}}), names);
  };
  ASSERT_THAT(Presenting({.schema = IdOf(hotel_)}), ElementsAre("cheat", "inn"));
  expect_found({"inn"});

  const store::Scope before = Head();
  issuer_.WithdrawOrganization();
  network_.Touch(issuer_);
  resolver_.Advance();
  expect_found({});
  EXPECT_EQ(Must(store::CountCredentials(Head(), {.schema = IdOf(hotel_)})), 0);
  EXPECT_EQ(Must(store::CountCredentials(before, {.schema = IdOf(hotel_)})), 2);
}

TEST_F(FilterTest, AnUnconfirmedTrustRegistryBorrowsNothingFromItsDid) {
  const Actor& squatter = network_.AddService("squatter");
  const sandbox::Ecosystem fake = network_.AddEcosystem(*guild_.actor);
  const sandbox::Schema schema =
      network_.AddSchema(fake, sandbox::SchemaOf("Fake"), {.vtjsc = {.issuer = &issuer_}});
  const sandbox::Grant grant = network_.Permit(schema, squatter);
  network_.ledger().Edit<ledger::TrustRegistry>(
      bakers_.id, [&](auto& row) { row.archived = network_.Day(-1); });
  resolver_.Start();

  EXPECT_THAT(Ecosystems({.did = guild_.did()}), ElementsAre(guild_.id, fake.id));
  EXPECT_THAT(Ecosystems({.confirmed = false}), ElementsAre(fake.id));
  EXPECT_THAT(Ecosystems({.text = "innkeepers"}), ElementsAre(guild_.id));
  EXPECT_THAT(Ecosystems({.did = guild_.did(), .statuses = {{TrustStatus::kTrusted}}}),
              ElementsAre(guild_.id));
  EXPECT_THAT(Ecosystems({.statuses = {{TrustStatus::kUntrusted}}}), ElementsAre(bakers_.id));
  EXPECT_THAT(Ecosystems({.archived = true}), ElementsAre(bakers_.id));
  EXPECT_THAT(Ecosystems({.trust_registry = IdOf(fake), .archived = false}), ElementsAre(fake.id));
  EXPECT_THAT(Services({.ecosystem_did = guild_.did()}), Not(Contains("squatter")));
  EXPECT_THAT(Participants({.did = squatter.did(), .ecosystem_did = guild_.did()}), IsEmpty());
  EXPECT_THAT(Participants({.role = Role::kIssuer, .trust_registry = IdOf(fake)}),
              ElementsAre(grant.id));
  EXPECT_THAT(Participants({.schema = IdOf(schema)}), ElementsAre(schema.root.id, grant.id));
  EXPECT_THAT(Participants({.role = Role::kService}), IsEmpty());
}

}  // namespace
}  // namespace vtr::test
