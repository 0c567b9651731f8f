#include "bench/population.h"

#include <fmt/core.h>

#include <utility>

namespace vtr::bench {
namespace {

using sandbox::Actor;

struct Business {
  size_t percent;
  const char* service_type;
  const char* noun;
  // Where the example search looks for it.
  Town town;
  std::vector<const char*> credentials;
};

const std::vector<Business>& Businesses() {
  static const std::vector<Business> businesses = {
      {5, "AI_ASSISTANT", "Assistant", {"Cork", "IE"}, {"AIAssistantCredential"}},
      {3,
       "SOCIAL_CHANNEL",
       "Channel",
       {"Cork", "IE"},
       {"BlueNetworkCredential", "AvatarCredential"}},
      {12, "ECOMMERCE", "Store", {"Bristol", "GB"}, {"EcommerceRetailCredential"}},
      {8, "WEB_PORTAL", "Hotel", {"Lyon", "FR"}, {"HotelCredential"}},
      {4, "AI_ASSISTANT", "Plumbing", {"Bogotá", "CO"}, {"PlumberCredential"}},
      {1, "VERIFIER", "Identity", {"Cork", "IE"}, {"IdentityCheckCredential"}},
      {17, "WEB_PORTAL", "Services", {}, {}},
      {15, "WEB_PORTAL", "Consulting", {}, {}},
      {15, "CHATBOT", "Support", {}, {}},
      {10, "API", "Labs", {}, {}},
      {10, "WEB_PORTAL", "Clinic", {}, {}}};
  return businesses;
}

const Business& BusinessAt(size_t percentile) {
  for (const Business& business : Businesses()) {
    if (percentile < business.percent) return business;
    percentile -= business.percent;
  }
  return Businesses().back();
}

constexpr size_t kExamples = 6;
constexpr const char* kCompanyForms[] = {"Ltd", "Inc", "GmbH", "SA", "Group", "SAS"};
constexpr const char* kGoods[] = {"clothing",  "electronics", "books",   "running shoes",
                                  "groceries", "baby shoes",  "garden",  "toys",
                                  "furniture", "baby food",   "jewelry", "tools"};

}  // namespace

Population::Population(sandbox::Network& network) : network_(network) {
  for (int i = 0; i < 4; ++i) {
    Actor& registrar = AddFounder(fmt::format("registrar{}", i), words_.Surname() + " Registry");
    network_.Permit(network_.ecs().organization, registrar);
    network_.Permit(network_.ecs().persona, registrar);
    registrars_.push_back(&registrar);
  }
  for (int i = 0; i < 10; ++i) {
    platforms_.push_back(&AddFounder(fmt::format("platform{}", i), words_.Surname() + " Cloud"));
  }
  const std::pair<const char*, const char*> ecosystems[] = {
      {"AIAssistantCredential", "Open Assistants"},
      {"BlueNetworkCredential", "DEF"},
      {"AvatarCredential", "Avatar Commons"},
      {"EcommerceRetailCredential", "Ecommerce Global Alliance"},
      {"HotelCredential", "PMS Vendor ABC"},
      {"PlumberCredential", "Verified Workers"},
      {"IdentityCheckCredential", "Identity Assurance Forum"}};
  for (const auto& [title, name] : ecosystems) {
    Actor& actor = AddFounder(fmt::format("ecosystem{}", schemes_.size()), name);
    AddScheme(title, network_.AddEcosystem(actor, {.governance = words_.Prose(2000)}));
  }
}

Actor& Population::AddFounder(const std::string& host, const std::string& name) {
  return network_.AddService(host, {.service = {.claims = {{"name", name}}},
                                    .operator_credential = {.claims = {{"name", name + " Ltd"}}}});
}

void Population::AddScheme(const char* title, const sandbox::Ecosystem& ecosystem) {
  const sandbox::Schema schema =
      network_.AddSchema(ecosystem, sandbox::SchemaOf(title, words_.Prose(12), {}, {"id"}));
  network_.Permit(schema, *ecosystem.actor);
  schemes_.emplace(title, Scheme{schema, ecosystem.actor});
}

void Population::Grow(size_t count) {
  for (size_t i = 0; i < count; ++i) {
    services_.push_back(&AddMember(members_++, /*under_largest=*/services_.size() % 2 == 0));
    if (i % 50 == 49) network_.Commit();
  }
}

Actor& Population::AddNewcomer() { return AddMember(members_++, /*under_largest=*/false); }

void Population::Rename(Actor& actor, const std::string& name) {
  const json::Object claims = sandbox::With(sandbox::ServiceClaims(actor.name()), {{"name", name}});
  actor.Present("service", actor.Issue(network_.ecs().service, actor, {.claims = claims}));
  network_.Touch(actor);
}

Actor& Population::AddMember(size_t number, bool under_largest) {
  const bool is_example = number < kExamples;
  const Business& business = is_example ? Businesses()[number] : BusinessAt(words_.Below(100));
  const Town town = is_example ? business.town : words_.AnyTown();

  sandbox::ServiceOptions options;
  options.actor.method = words_.OneIn(2) ? did::Method::kWeb : did::Method::kWebvh;
  options.permission.deposit = 1'000'000 * static_cast<int64_t>(1 + words_.Ranked(1000));
  options.permission.issued = static_cast<int64_t>(words_.Ranked(100'000));
  std::string description = words_.Prose(8 + words_.Below(16));
  if (words_.OneIn(2)) description += fmt::format(" {}", kCommonWord);
  options.service.claims = {{"name", fmt::format("{} {}", words_.Surname(), business.noun)},
                            {"type", business.service_type},
                            {"description", description}};
  const bool may_be_other = !under_largest && !is_example;
  if (may_be_other && words_.OneIn(5)) {
    options.service_issuer = platforms_[words_.Ranked(platforms_.size())];
  } else {
    options.operator_issuer = registrars_[under_largest ? 0 : 1 + words_.Ranked(3)];
    DescribeOperator(town, /*is_person=*/may_be_other && words_.OneIn(8), options);
  }

  Actor& actor = network_.AddService(fmt::format("s{}", number), options);
  for (const char* title : business.credentials) {
    const Scheme& scheme = schemes_.at(title);
    actor.Present(
        std::to_string(scheme.schema.id),
        scheme.issuer->Issue(scheme.schema, actor, {.claims = ClaimsOfTrade(title, is_example)}));
  }
  return actor;
}

void Population::DescribeOperator(const Town& town, bool is_person,
                                  sandbox::ServiceOptions& options) {
  const std::string surname = words_.Surname();
  if (is_person) {
    options.operator_kind = sandbox::Operator::kPersona;
    options.operator_credential.claims = {{"name", words_.GivenName() + " " + surname},
                                          {"controllerCountryCode", town.country}};
    return;
  }
  options.operator_credential.claims = {
      {"name", fmt::format("{} {}", surname, words_.Pick(kCompanyForms))},
      {"registryId", fmt::format("{}-{:08}", town.country, words_.Below(100'000'000))},
      {"address", words_.AddressIn(town)},
      {"countryCode", town.country}};
}

json::Object Population::ClaimsOfTrade(std::string_view title, bool is_example) {
  if (title == "AIAssistantCredential") {
    return {{"owner", json::Object{{"name", is_example ? "Alice" : words_.GivenName()}}}};
  }
  if (title == "AvatarCredential") {
    return {{"handle", is_example ? "@bob_influencer" : "@" + words_.Surname()}};
  }
  if (title == "EcommerceRetailCredential") {
    json::Array products;
    for (size_t count = 1 + words_.Below(4); products.size() < count;) {
      products.emplace_back(
          json::Object{{"category", is_example ? "baby shoes" : words_.Pick(kGoods)}});
    }
    return {{"products", std::move(products)}};
  }
  return {{"level", static_cast<int64_t>(1 + words_.Ranked(5))},
          {"licence", fmt::format("L-{:07}", words_.Below(10'000'000))}};
}

}  // namespace vtr::bench
