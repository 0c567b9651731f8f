// Every field of the nodes and lists, on one small network that does not change.

#include "tests/graphql_api/town.h"

namespace vtr::test {
namespace {

using sandbox::Actor;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;
using testing::UnorderedElementsAre;

class FieldsTest : public TownTest {};

TEST_F(FieldsTest, StatusNamesEachRegistry) {
  const json::Value status = Ask(R"({ status { ready blockHeight indexerBlockHeight changeCursor
      earliestBlockHeight
      registries { id production reachable blockHeight indexerBlockHeight } } })");
  const ledger::Height height = town_->network.ledger().height();
  EXPECT_TRUE(status["ready"].is_true());
  EXPECT_EQ(status["blockHeight"].integer(), height);
  EXPECT_EQ(status["indexerBlockHeight"].integer(), height);
  EXPECT_GT(status["earliestBlockHeight"].integer(), 0);
  EXPECT_NE(status["changeCursor"].string(), "");
  EXPECT_EQ(status["registries"], Is(fmt::format(R"([
      {{"id": "<registry>", "production": true, "reachable": true,
        "blockHeight": {0}, "indexerBlockHeight": {0}}},
      {{"id": "<testnet>", "production": false, "reachable": true,
        "blockHeight": {1}, "indexerBlockHeight": {1}}}])",
                                                 height, town_->testnet.height())));
}

TEST_F(FieldsTest, TrustAgreesWithRest) {
  for (const Actor* actor : {&town_->bakery, &town_->kiosk, &town_->forger}) {
    SCOPED_TRACE(actor->name());
    const json::Value rest = town_->resolver.Resolve(actor->did());
    const json::Value trust = Ask(R"({ trust(did: ")" + actor->did() + R"(") {
        did trustStatus production reason evaluatedAt evaluatedAtBlock expiresAt stale warnings
        dereferenceErrors { vpUrl error } validCredentials { credentialId subjectDid issuerDid
          vtjscId claims unsignedClaims issuedAt validUntil } } })");
    for (const char* name : {"did", "trustStatus", "production", "reason", "evaluatedAt",
                             "evaluatedAtBlock", "expiresAt", "warnings", "dereferenceErrors"}) {
      EXPECT_EQ(trust[name], rest[name]) << name;
    }
    EXPECT_EQ(trust["stale"], json::Value(false));
    json::Array expected;
    for (const json::Value& held : rest["credentials"].array()) {
      json::Object credential = {{"credentialId", held["id"]},
                                 {"subjectDid", held["presentedBy"]},
                                 {"issuerDid", held["issuedBy"]}};
      for (const char* name : {"vtjscId", "claims", "unsignedClaims", "issuedAt", "validUntil"}) {
        credential.Append(name, held[name]);
      }
      expected.emplace_back(std::move(credential));
    }
    EXPECT_THAT(expected, testing::Not(IsEmpty()));
    EXPECT_EQ(trust["validCredentials"].array(), expected);
  }
}

TEST_F(FieldsTest, OnlyEssentialFailuresCountAsFailed) {
  const std::string failures = R"({ ignoredCredentials { id uri errorCode error }
                                    failedCredentials { id uri errorCode error } } })";
  const json::Value bakery = Ask(R"({ trust(did: "<bakery>") )" + failures);
  ASSERT_THAT(Pluck(bakery["ignoredCredentials"], "errorCode"),
              ElementsAre("ISSUER_NOT_AUTHORIZED"));
  const json::Value& ignored = bakery["ignoredCredentials"].array()[0];
  EXPECT_EQ(ignored["id"], town_->bakery.Presented("cake")["id"]);
  EXPECT_EQ(ignored["uri"].string(), town_->bakery.PresentationUrl("cake"));
  EXPECT_NE(ignored["error"].string(), "");
  EXPECT_THAT(bakery["failedCredentials"].array(), IsEmpty());

  const json::Value forger = Ask(R"({ trust(did: "<forger>") )" + failures);
  EXPECT_THAT(forger["ignoredCredentials"].array(), IsEmpty());
  EXPECT_EQ(forger["failedCredentials"].array().size(), 1);
}

TEST_F(FieldsTest, AnUnknownDidIsNullAndAMalformedOneAnError) {
  EXPECT_EQ(Ask(R"({ trust(did: "did:web:nobody.example") { did } })"), json::Value());
  EXPECT_EQ(CodeOf(R"({ trust(did: "nobody") { did } })"), "BAD_USER_INPUT");
  EXPECT_EQ(CodeOf(R"({ didUsage(did: "nobody") { did } })"), "BAD_USER_INPUT");
  EXPECT_EQ(Ask(R"({ didUsage(did: "did:web:nobody.example") { roles inDirectory service { did }
                     permissions { totalCount } totals { deposit } } })"),
            Is(R"({"roles": [], "inDirectory": false, "service": null,
                   "permissions": {"totalCount": 0}, "totals": {"deposit": "0uvna"}})"));
}

TEST_F(FieldsTest, AServiceShowsItsSignedProfile) {
  EXPECT_EQ(AskNodes(R"({ services(filter: {did: "<bakery>"}) { edges { node {
                did name description serviceType logoUrl location { country region city }
                operator { did kind name location { country } } trust { trustStatus }
                credentials { totalCount } ecosystems { totalCount } } } } })"),
            Is(R"([{"did": "<bakery>", "name": "Crust", "description": "Sourdough daily.",
                "serviceType": "BAKERY", "logoUrl": "https://bakery.example/logo.png",
                "location": {"country": "FR", "region": "FR-69", "city": null},
                "operator": {"did": "<bakery>", "kind": "ORGANIZATION", "name": "Crust SARL",
                             "location": {"country": "FR"}},
                "trust": {"trustStatus": "TRUSTED"},
                "credentials": {"totalCount": 3}, "ecosystems": {"totalCount": 2}}])"));

  const json::Value service = Ask(R"({ didUsage(did: "<bakery>") { service {
      blockHeight endpoints { id types urls } operator { logoUrl } } } })")["service"];
  EXPECT_GT(service["blockHeight"].integer(), 0);
  EXPECT_THAT(service["endpoints"].array(), testing::Contains(Is(R"({"id": "<bakery>#orders",
                  "types": ["Orders"], "urls": ["https://bakery.example/orders"]})")));
  EXPECT_THAT(service["operator"]["logoUrl"].string(), StartsWith("/v1/logo?"));
}

TEST_F(FieldsTest, ADelegatedServiceHasItsIssuersOperator) {
  EXPECT_EQ(Ask(R"({ didUsage(did: "<kiosk>") { service { operator { did name }
                credentials { edges { node { ecsType issuerDid schema { ecsType } } } } } } })"),
            Is(R"({"service": {"operator": {"did": "<bakery>", "name": "Crust SARL"},
                "credentials": {"edges": [{"node": {"ecsType": "SERVICE", "issuerDid": "<bakery>",
                                                    "schema": {"ecsType": "SERVICE"}}}]}}})"));
}

TEST_F(FieldsTest, AnEcosystemShowsItsFrameworkAndItsSchemas) {
  const json::Array nodes = NodesOf(Ask(R"({ ecosystems(filter: {did: "<guild>"}) { edges { node {
      trustRegistryId registry did name aka archived confirmed deposit controllerTrustDeposit
      blockHeight trust { did } participants { totalCount }
      governanceFramework { version activeSince documents { url language digestSri digestMatches } }
      schemas { edges { node { id title description jsonSchema ecsType vtjscId blockHeight
                               ecosystem { did } } } } } } } })"));
  ASSERT_EQ(nodes.size(), 1);
  const json::Value& guild = nodes[0];
  const json::Value plain = Is(R"({"trustRegistryId": "<guild id>", "registry": "<registry>",
      "did": "<guild>", "name": "Bakers Guild", "aka": "https://guild.example", "archived": false,
      "confirmed": true, "trust": {"did": "<guild>"}, "participants": {"totalCount": 5}})");
  for (const json::Member& member : plain.object()) EXPECT_EQ(guild[member.key], member.value);

  const sandbox::Ledger& chain = town_->network.ledger();
  const auto row = *chain.Find<ledger::TrustRegistry>(town_->guild.id);
  EXPECT_EQ(guild["deposit"].string(), fmt::format("{}uvna", row.deposit));
  EXPECT_EQ(guild["controllerTrustDeposit"].string(),
            fmt::format("{}uvna", chain.Find<ledger::TrustDeposit>(row.controller)->amount));
  EXPECT_GT(guild["blockHeight"].integer(), 0);
  EXPECT_EQ(guild["governanceFramework"],
            Is(fmt::format(R"({{"version": 1, "activeSince": "<a year ago>", "documents": [
                {{"url": "{}", "language": "en", "digestSri": "{}", "digestMatches": true}}]}})",
                           town_->guild.governance_url, row.versions[0].documents[0].digest_sri)));

  ASSERT_THAT(PluckNodes(guild["schemas"], "title"),
              ElementsAre("BreadCredential", "CakeCredential"));
  json::Value bread = Is(R"({"id": "<bread id>", "title": "BreadCredential", "ecsType": null,
      "description": "Bakes with sourdough.", "vtjscId": "<bread vtjsc>",
      "ecosystem": {"did": "<guild>"}})");
  bread.Set("jsonSchema", Json(town_->bread.text));
  bread.Set("blockHeight", guild["blockHeight"]);
  EXPECT_EQ(NodesOf(guild["schemas"])[0], bread);
}

TEST_F(FieldsTest, AnUnconfirmedEcosystemBorrowsNothingFromTheDidThatItNames) {
  EXPECT_EQ(AskNodes(R"({ ecosystems(filter: {confirmed: false}) { edges { node {
                did name confirmed trust { did } } } } })"),
            Is(R"([{"did": "<bakery>", "name": "https://squat.example", "confirmed": false,
                    "trust": null}])"));
  EXPECT_EQ(Ask(R"({ didUsage(did: "<bakery>") { roles inDirectory ecosystems { totalCount } } })"),
            Is(R"({"roles": ["SERVICE", "ISSUER"], "inDirectory": true,
                   "ecosystems": {"totalCount": 0}})"));
  EXPECT_EQ(CodeOf(R"({ ecosystemParticipant(did: "<mill>", ecosystemDid: "<bakery>") { did } })"),
            "NOT_FOUND");
}

TEST_F(FieldsTest, ACredentialLeadsUpItsPermissionChain) {
  const json::Value issued = Ask(R"({ didUsage(did: "<mill>") { issuedCredentials(first: 9) {
      edges { node { subjectDid blockHeight permissionChain { blockHeight } } } } } })");
  EXPECT_THAT(PluckNodes(issued["issuedCredentials"], "subjectDid"),
              UnorderedElementsAre(town_->mill.did(), town_->bakery.did()));
  for (const json::Value& credential : NodesOf(issued["issuedCredentials"])) {
    EXPECT_GT(credential["blockHeight"].integer(), 0);
    EXPECT_GT(credential["permissionChain"].array().at(0)["blockHeight"].integer(), 0);
  }

  EXPECT_EQ(AskNodes(R"({ credentials(filter: {schemaId: <bread id>}) { edges { node {
                permissionChain { permissionId did role state deposit issuedCount verifiedCount
                  effectiveFrom effectiveUntil schema { id } trust { did } } } } } })"),
            Is(R"([{"permissionChain": [
                {"permissionId": "<issuer id>", "did": "<mill>", "role": "ISSUER",
                 "state": "ACTIVE", "deposit": "803000uvna", "issuedCount": 2147483647,
                 "verifiedCount": 3, "effectiveFrom": "<a year ago>",
                 "effectiveUntil": "<in a month>", "schema": {"id": "<bread id>"},
                 "trust": {"did": "<mill>"}},
                {"permissionId": "<root id>", "did": "<guild>", "role": "ECOSYSTEM",
                 "state": "ACTIVE", "deposit": "201000uvna", "issuedCount": 0, "verifiedCount": 0,
                 "effectiveFrom": "<a year ago>", "effectiveUntil": null,
                 "schema": {"id": "<bread id>"}, "trust": {"did": "<guild>"}}]}])"));
}

TEST_F(FieldsTest, TotalsSumPermissionsInAnyState) {
  const std::string totals = R"(totals { slashedDeposit repaidDeposit permissionCount slashCount
                                         issuedCount verifiedCount })";
  EXPECT_EQ(
      AskNodes(R"({ ecosystems(filter: {did: "<guild>"}) { edges { node {)" + totals + "}}}}"),
      Is(R"([{"totals": {"slashedDeposit": "700uvna", "repaidDeposit": "0uvna",
                "permissionCount": 5, "slashCount": 1, "issuedCount": 2147483647,
                "verifiedCount": 4}}])"));

  int64_t deposit = town_->tester.row().deposit;
  for (const auto& held : town_->network.ledger().PermissionsOf(town_->mill.did())) {
    deposit += held.deposit;
  }
  const json::Value mill = Ask(R"({ didUsage(did: "<mill>") { totals { deposit permissionCount }
                                    service { totals { deposit permissionCount } } } })");
  EXPECT_EQ(mill["totals"], json::Value(json::Object{{"deposit", fmt::format("{}uvna", deposit)},
                                                     {"permissionCount", 3}}));
  EXPECT_EQ(mill["service"]["totals"], mill["totals"]);
}

TEST_F(FieldsTest, IdsOutsideThePrimaryRegistryCarryTheirs) {
  const auto qualified = [](int64_t id) { return fmt::format("{}/{}", town_->testnet.id(), id); };
  const json::Array found = NodesOf(Ask(fmt::format(
      R"({{ participants(filter: {{did: "<mill>", trustRegistryId: "{}", schemaId: "{}"}}) {{
          edges {{ node {{ permissionId
            schema {{ id ecosystem {{ trustRegistryId registry }} }} }} }} }} }})",
      qualified(town_->lab.id), qualified(town_->trial.id))));
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0]["permissionId"].string(), qualified(town_->tester.id));
  EXPECT_EQ(found[0]["schema"]["id"].string(), qualified(town_->trial.id));
  EXPECT_EQ(found[0]["schema"]["ecosystem"]["trustRegistryId"].string(), qualified(town_->lab.id));
  EXPECT_EQ(found[0]["schema"]["ecosystem"]["registry"].string(), town_->testnet.id());

  ASSERT_EQ(town_->lab.id, town_->network.ecs().ecosystem.id);
  EXPECT_THAT(
      PluckNodes(
          Ask(fmt::format(
              "{{ ecosystems(filter: {{trustRegistryId: {}}}) {{ edges {{ node {{ did }} }} }} }}",
              town_->lab.id)),
          "did"),
      ElementsAre(town_->network.ecs().ecosystem.did()));
  EXPECT_EQ(CodeOf(R"({ participants(filter: {schemaId: "seven"}) { totalCount } })"),
            "BAD_USER_INPUT");
}

TEST_F(FieldsTest, EveryFilterReachesTheCore) {
  const std::pair<std::string, int64_t> counts[] = {
      {R"(services(filter: {trustStatus: [UNTRUSTED], did: "<forger>"}))", 1},
      {"services(filter: {production: false})", 0},
      {R"(services(filter: {text: "sourdough daily"}))", 1},
      {R"(services(filter: {serviceType: "BAKERY"}))", 1},
      {R"(services(filter: {ecosystemDid: "<guild>"}))", 4},
      {"services(filter: {trustRegistryId: <guild id>, role: VERIFIER})", 1},
      {R"(services(filter: {location: {country: "France", region: "FR-69"}}))", 2},
      {R"(services(filter: {location: {city: "Atlantis"}}))", 0},
      {R"(services(filter: {credentials: [{type: "BreadCredential"}, {ecsType: SERVICE}]}))", 1},
      {R"(credentials(filter: {did: "<bakery>", ecsType: ORGANIZATION}))", 1},
      {R"(credentials(filter: {did: "<bakery>", issuerDid: "<mill>"}))", 1},
      {R"(credentials(filter: {verifierDid: "<inspector>"}))", 1},
      {R"(credentials(filter: {ecosystemDid: "<guild>"}))", 1},
      {R"(credentials(filter: {ecosystemName: "bakers"}))", 1},
      {"credentials(filter: {trustRegistryId: <guild id>})", 1},
      {R"(credentials(filter: {location: {country: "FR"}}))", 1},
      {R"(credentials(filter: {did: "<forger>", trustStatus: [UNTRUSTED]}))", 1},
      {R"(credentials(filter: {claims: [{path: "loaves", equals: 12}]}))", 1},
      {R"(credentials(filter: {claims: [{path: "loaves", in: [11, 13]}]}))", 0},
      {R"(credentials(filter: {claims: [{path: "loaves", gte: 12, lte: 12.5}]}))", 1},
      {R"(credentials(filter: {claims: [{path: "loaves", lte: 11}]}))", 0},
      {R"(credentials(filter: {claims: [{path: "name", contains: "rust sa"}]}))", 1},
      {R"(credentials(filter: {did: "<bakery>", claims: [{path: "loaves", exists: false}]}))", 2},
      {R"(ecosystems(filter: {text: "bakers", trustStatus: [TRUSTED]}))", 1},
      {"ecosystems(filter: {archived: true})", 0},
      {R"(participants(filter: {ecosystemDid: "<guild>", role: ECOSYSTEM}))", 2},
      {"participants(filter: {state: SLASHED})", 1},
      {R"(search(text: "sourdough"))", 2}};
  for (const auto& [field, count] : counts) {
    EXPECT_EQ(Ask("{ " + field + " { totalCount } }")["totalCount"].integer(), count) << field;
  }
}

TEST_F(FieldsTest, NullArgumentsAreNotGiven) {
  EXPECT_EQ(Ask(R"({ services(filter: {did: null, trustStatus: null, production: null, role: null,
                trustRegistryId: null, location: null, credentials: null}, first: null, after: null,
                orderBy: {field: DID, direction: null}, pagination: null, asOfBlockHeight: null,
                minBlockHeight: null) { edges { node { did } } } })"),
            Ask("{ services { edges { node { did } } } }"));
}

TEST_F(FieldsTest, ListsAreOrderedAsAsked) {
  const auto names = [](const std::string& field) {
    return PluckNodes(Ask("{ " + field + " { edges { node { name } } } }"), "name");
  };
  EXPECT_THAT(names("services(orderBy: {field: NAME}, first: 2)"),
              ElementsAre("Bakers Guild", "Crust"));
  EXPECT_THAT(names("services(orderBy: {field: NAME, direction: DESC}, pagination: {last: 2})"),
              ElementsAre("Crust", "Bakers Guild"));
  EXPECT_THAT(names("ecosystems(orderBy: {field: PARTICIPANTS}, first: 1)"),
              ElementsAre("https://squat.example"));
  EXPECT_THAT(names("services(orderBy: {field: TRUST_DEPOSIT, direction: DESC}, first: 1)"),
              ElementsAre("Bakers Guild"));
  EXPECT_THAT(names("ecosystems(orderBy: {field: TRUST_DEPOSIT, direction: DESC}, first: 1)"),
              ElementsAre("Bakers Guild"));
}

TEST_F(FieldsTest, SearchGivesEachKindWithFacets) {
  const json::Value found = Ask(R"({ search(text: "sourdough") {
      edges { cursor score node { __typename ... on Service { name }
                                  ... on CredentialSchema { title } } }
      facets { countries { value count } serviceTypes { value count }
               ecosystems { ecosystem { did } count } schemas { schema { id } count } } } })");
  EXPECT_THAT(NodesOf(found),
              UnorderedElementsAre(
                  Is(R"({"__typename": "Service", "name": "Crust"})"),
                  Is(R"({"__typename": "CredentialSchema", "title": "BreadCredential"})")));
  EXPECT_GT(found["edges"].array().at(0)["score"].number(), 0);
  const json::Value& facets = found["facets"];
  EXPECT_EQ(facets["countries"], Is(R"([{"value": "FR", "count": 1}])"));
  EXPECT_EQ(facets["serviceTypes"], Is(R"([{"value": "BAKERY", "count": 1}])"));
  EXPECT_THAT(facets["ecosystems"].array(),
              testing::Contains(Is(R"({"ecosystem": {"did": "<guild>"}, "count": 1})")));
  EXPECT_THAT(facets["schemas"].array(),
              testing::Contains(Is(R"({"schema": {"id": "<bread id>"}, "count": 1})")));

  EXPECT_THAT(AskNodes(R"({ search(text: "bakers") { edges { node {
                  ... on Ecosystem { aka } } } } })")
                  .array(),
              testing::Contains(Is(R"({"aka": "https://guild.example"})")));
  EXPECT_EQ(Ask(R"({ services(filter: {location: {country: "FR"}}) {
                     facets { countries { value count } } } })"),
            Is(R"({"facets": {"countries": [{"value": "FR", "count": 2}]}})"));
}

}  // namespace
}  // namespace vtr::test
