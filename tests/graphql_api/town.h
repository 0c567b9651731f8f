#pragma once

#include "tests/graphql_api/client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {

// A guild of bakers. Its mill issues Bread credentials, and its inspector verifies them.
struct Town {
  Town() {
    bakery.Present("bread", mill.Issue(bread, bakery, {.claims = {{"loaves", 12}}}));
    bakery.Present("cake", inspector.Issue(cake, bakery));
    bakery.Link("gone", bakery.Url("gone.json"));
    bakery.EditDocument([this](json::Value& document) {
      document.mutable_object().Find("service")->mutable_array().emplace_back(
          json::Object{{"id", bakery.did() + "#orders"},
                       {"type", "Orders"},
                       {"serviceEndpoint", "https://bakery.example/orders"}});
    });
    network.Touch(bakery);
    network.ledger().Edit<ledger::Session>(session, [this](ledger::Session& row) {
      row.created = network.Day(-365);
      row.agent_id = verifier.id;
      row.authorizations.at(0).wallet_agent_id = 0;
    });
    network.Permit(cake, inspector, {.role = ledger::Role::kVerifier, .deposit = 700})
        .Slash(network.Day(-1));
    resolver.Start();
  }

  Scratch folder;
  std::unique_ptr<sandbox::Network> served =
      Must(sandbox::Network::Serve({.folder = folder.Path("")}));
  sandbox::Network& network = *served;

  sandbox::Ecosystem guild = network.AddEcosystem(
      network.AddService("guild", {.service = {.claims = {{"name", "Bakers Guild"}}}}),
      {.aka = "https://guild.example"});
  sandbox::Schema bread =
      network.AddSchema(guild, sandbox::SchemaOf("BreadCredential", "Bakes with sourdough."),
                        {.root = {.issuance_fees = 2, .verification_fees = 1, .deposit = 1000}});
  sandbox::Schema cake = network.AddSchema(guild, sandbox::SchemaOf("CakeCredential"),
                                           {.root = {.deposit = 9'000'000'000}});
  sandbox::Actor& mill = network.AddService("mill");
  sandbox::Grant issuer = network.Permit(bread, mill,
                                         {.effective_until = network.Day(30),
                                          .verification_fees = 4,
                                          .issuance_fee_discount = 0.25,
                                          .deposit = 3000,
                                          .issued = 5'000'000'000,
                                          .verified = 3});
  sandbox::Actor& inspector = network.AddService("inspector");
  sandbox::Grant verifier = network.Permit(
      bread, inspector, {.role = ledger::Role::kVerifier, .deposit = 500, .verified = 3});
  // It adds a fifth of their fees to the deposits of the issuer and the root, and one verification.
  std::string session = network.AddSession(verifier, issuer);

  sandbox::Actor& bakery = network.AddService(
      "bakery", {.service = {.claims = {{"name", "Crust"},
                                        {"type", "BAKERY"},
                                        {"description", "Sourdough daily."},
                                        {"logo", "https://bakery.example/logo.png"}}},
                 .operator_credential = {.claims = {{"name", "Crust SARL"},
                                                    {"countryCode", "FR"},
                                                    {"legalJurisdiction", "FR-69"},
                                                    {"logo", "data:image/png;base64,AAAA"}}}});
  sandbox::Actor& kiosk = network.AddService("kiosk", {.service_issuer = &bakery});
  sandbox::Actor& forger = network.AddService("forger", {.operator_credential = {.signer = &mill}});
  // It names the bakery's DID, which has signed nothing for it.
  sandbox::Ecosystem squat = network.AddEcosystem(bakery, {.aka = "https://squat.example"});

  sandbox::Ledger& testnet = network.AddRegistry("vna-testnet-1", /*production=*/false);
  sandbox::Ecosystem lab = network.AddEcosystem("lab", {.ledger = &testnet});
  sandbox::Schema trial = network.AddSchema(lab, sandbox::SchemaOf("TrialCredential"));
  sandbox::Grant tester = network.Permit(trial, mill);

  Resolver resolver{network};
};

// One town serves all the tests of a suite.
class TownTest : public testing::Test {
 protected:
  static void SetUpTestSuite() { town_ = std::make_unique<Town>(); }
  static void TearDownTestSuite() { town_.reset(); }

  // Fills in each <name>.
  static std::string Fill(std::string text) {
    Town& town = *town_;
    const std::pair<std::string, std::string> values[] = {
        {"<guild>", town.guild.did()},
        {"<mill>", town.mill.did()},
        {"<inspector>", town.inspector.did()},
        {"<bakery>", town.bakery.did()},
        {"<kiosk>", town.kiosk.did()},
        {"<forger>", town.forger.did()},
        {"<registry>", town.network.ledger().id()},
        {"<testnet>", town.testnet.id()},
        {"<guild id>", std::to_string(town.guild.id)},
        {"<bread id>", std::to_string(town.bread.id)},
        {"<bread vtjsc>", town.bread.vtjsc_id},
        {"<root id>", std::to_string(town.bread.root.id)},
        {"<issuer id>", std::to_string(town.issuer.id)},
        {"<verifier id>", std::to_string(town.verifier.id)},
        {"<session>", town.session},
        {"<a year ago>", vtr::FormatTime(town.network.Day(-365))},
        {"<in a month>", vtr::FormatTime(town.network.Day(30))},
        {"<next year>", vtr::FormatTime(town.network.Day(365))}};
    for (const auto& [name, value] : values) {
      for (size_t at = text.find(name); at != std::string::npos; at = text.find(name, at)) {
        text.replace(at, name.size(), value);
      }
    }
    return text;
  }

  // The value of the query's one root field.
  static json::Value Ask(const std::string& query) {
    const json::Value data = DataOf(town_->resolver, Fill(query));
    return data.object().empty() ? json::Value() : data.object().begin()->value;
  }
  static json::Value AskNodes(const std::string& query) { return NodesOf(Ask(query)); }
  static std::string CodeOf(const std::string& query) {
    return ErrorCodeIn(PostQuery(town_->resolver, Fill(query)).body);
  }
  static json::Value Is(const std::string& expected) { return Json(Fill(expected)); }

  static inline std::unique_ptr<Town> town_;
};

}  // namespace vtr::test
