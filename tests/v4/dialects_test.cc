// One history, served in each dialect, gives the same answers.

#include <fmt/format.h>

#include "tests/v4/v4_test.h"

namespace vtr::test {
namespace {

// All but what v4 does not have: an ecosystem's `aka`, and the deposits for registries and schemas,
// which are part of a search's scores.
constexpr std::string_view kSearches = R"(
  fragment found on ServiceConnection {
    totalCount
    facets { countries { value count } serviceTypes { value count } }
    edges { node { did name operator { did name } trust { trustStatus } } }
  }
  {
    all: services(first: 100, orderBy: {field: NAME},
                  filter: {trustStatus: [TRUSTED, PARTIAL, UNTRUSTED]}) { ...found }
    french: services(orderBy: {field: NAME}, filter: {location: {country: "FR"}}) { ...found }
    members: services(orderBy: {field: NAME},
                      filter: {credentials: [{claims: [{path: "rank", gte: 2}]}]}) { ...found }
    search(text: "baker") {
      edges { node { ... on Service { did } ... on CredentialSchema { title } } }
    }
    ecosystems { edges { node { did archived confirmed governanceFramework { version } } } }
    participants(first: 100) { edges { node { permissionId did role state validatorId } } }
  })";

// A network, its resolver, and all that it has answered.
class Telling {
 public:
  explicit Telling(ledger::ApiVersion version)
      : network_(Must(sandbox::Network::Serve({.folder = folder_.Path(""), .version = version}))) {}

  std::vector<std::string> Tell() {
    sandbox::Network& network = *network_;
    sandbox::Actor& notary = network.AddService("notary");
    const sandbox::Grant licence = network.Permit(network.ecs().organization, notary);
    sandbox::Actor& baker = network.AddService(
        "baker",
        {.operator_issuer = &notary, .operator_credential = {.claims = {{"countryCode", "FR"}}}});
    network.AddService("baker-van", {.service_issuer = &baker});
    network.AddService("forger", {.operator_credential = {.signer = &notary, .impersonate = true}});
    resolver_.Start();
    Listen();

    const sandbox::Ecosystem guild = network.AddEcosystem("guild");
    network.Equip(*guild.actor);
    const sandbox::Schema card =
        network.AddSchema(guild, sandbox::SchemaOf("Baker card"),
                          {.root = {.validation_fees = 50, .verification_fees = 3}});
    network.Permit(card, *guild.actor);
    const sandbox::Grant verifier = network.Permit(card, notary, {.role = ledger::Role::kVerifier});
    baker.Present("card", guild.actor->Issue(card, baker, {.claims = {{"rank", 3}}}));
    resolver_.Refresh(baker.did());
    question_ = {{"did", notary.did()}, {"vtjscId", card.vtjsc_id}};
    Listen();

    question_["sessionId"] = network.AddSession(verifier);
    licence.Revoke(network.Day(-10));
    Listen();

    notary.WithdrawOrganization();
    resolver_.Refresh(notary.did());
    network.ledger().Edit<ledger::TrustRegistry>(
        guild.id, [&](auto& row) { row.archived = network.Day(-1); });
    Listen();

    network.Equip(notary);
    verifier.Slash(network.Day(-1));
    network.SlashAccount(baker, network.Day(-1));
    Listen();
    return answers_;
  }

 private:
  void Listen() {
    resolver_.Advance();
    const json::Value found = DataOf(resolver_, kSearches);
    Note(found);
    for (const std::string& did : PluckNodes(found["all"], "did")) {
      const json::Value answer = resolver_.Resolve(did);
      Note(json::Array{did, answer["trustStatus"], answer["reason"],
                       answer["warnings"].array().size(),
                       Join(Pluck(answer["credentials"], "issuedBy"), " "),
                       Join(Pluck(answer["failedCredentials"], "errorCode"), " ")});
    }
    const Reply verifier = resolver_.Get("/v1/trust/verifier-authorization", question_);
    Note(json::Array{verifier.status, verifier.body["fees"]});
  }

  // Each network's web has a port of its own, which is part of every DID.
  void Note(const json::Value& answer) {
    std::string text = json::Write(answer);
    const std::string port = fmt::format("%3A{}", network_->web().port());
    for (size_t at = 0; (at = text.find(port, at)) != std::string::npos;)
      text.erase(at, port.size());
    answers_.push_back(std::move(text));
  }

  Scratch folder_;
  const std::unique_ptr<sandbox::Network> network_;
  Resolver resolver_{*network_};
  Query question_;
  std::vector<std::string> answers_;
};

TEST(DialectsTest, OneHistoryGivesTheSameVerdictsAndSearchResultsInBoth) {
  const std::vector<std::string> v1 = Telling(ledger::ApiVersion::kV1).Tell();
  EXPECT_THAT(Telling(ledger::ApiVersion::kV4).Tell(), testing::ElementsAreArray(v1));
  // A history in which little happened would prove little.
  for (const char* outcome : {"\"TRUSTED", "SIGNATURE_INVALID", "ISSUER_NOT_VERIFIABLE", "REVOKED",
                              "SLASHED", "Baker card", "[402,", "[200,{"}) {
    EXPECT_THAT(v1, testing::Contains(HasSubstr(outcome)));
  }
}

}  // namespace
}  // namespace vtr::test
