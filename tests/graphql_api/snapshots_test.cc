// What a query sees while the chain moves, and how much work it may take.

#include "cli/supervisor/private_postgres.h"
#include "lib/base/text.h"
#include "tests/graphql_api/client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;

using SnapshotsTest = SystemTest;

TEST_F(SnapshotsTest, OnlyStatusAndIntrospectionAnswerBeforeTheInitialSync) {
  resolver_.Launch(Service::kGateway);
  resolver_.Await("the gateway", [&] { return resolver_.Get("/v1/health").status == 200; });

  EXPECT_EQ(DataOf(resolver_, R"({ __schema { queryType { name } }
                status { ready blockHeight earliestBlockHeight changeCursor } })"),
            Json(R"({"__schema": {"queryType": {"name": "Query"}}, "status": {"ready": false,
                "blockHeight": null, "earliestBlockHeight": null, "changeCursor": null}})"));
  const Reply refused = PostQuery(resolver_, "{ services { totalCount } }");
  EXPECT_EQ(refused.status, 503);
  EXPECT_EQ(ErrorCodeIn(refused.body), "UNAVAILABLE");
}

TEST_F(SnapshotsTest, CursorsAndHeightsKeepTheirSnapshot) {
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild");
  const sandbox::Schema first = network_.AddSchema(guild, sandbox::SchemaOf("First"));
  network_.AddSchema(guild, sandbox::SchemaOf("Second"));
  Actor& shop = network_.AddService("shop");
  const sandbox::Grant grant = network_.Permit(first, shop);
  resolver_.Start();
  const ledger::Height earlier = network_.ledger().height();

  const auto guild_after = [&](const json::Value& previous, int size) {
    const auto end_of = [&](const char* list) { return previous[list]["pageInfo"]["endCursor"]; };
    return NodesOf(DataOf(resolver_, R"(query($did: String, $size: Int, $s: String, $p: String) {
        ecosystems(filter: {did: $did}) { edges { node {
          schemas(first: $size, after: $s) { totalCount edges { node { title } }
                                             pageInfo { endCursor hasNextPage hasPreviousPage } }
          participants(first: $size, after: $p) { totalCount edges { node { state } }
                                                  pageInfo { endCursor } } } } } })",
                          {{"did", guild.did()},
                           {"size", size},
                           {"s", end_of("schemas")},
                           {"p", end_of("participants")}})["ecosystems"])
        .at(0);
  };
  const json::Value first_page = guild_after({}, 1);
  EXPECT_TRUE(first_page["schemas"]["pageInfo"]["hasNextPage"].is_true());

  network_.AddSchema(guild, sandbox::SchemaOf("Third"));
  grant.Revoke(network_.Day(-1));
  shop.WithdrawOrganization();
  network_.Touch(shop);
  const ledger::Height later = resolver_.Advance();

  const json::Value rest = guild_after(first_page, 50);
  EXPECT_THAT(PluckNodes(rest["schemas"], "title"), ElementsAre("Second"));
  EXPECT_EQ(rest["schemas"]["totalCount"].integer(), 2);
  EXPECT_TRUE(rest["schemas"]["pageInfo"]["hasPreviousPage"].is_true());
  EXPECT_THAT(PluckNodes(rest["participants"], "state"), ElementsAre("ACTIVE", "ACTIVE"));
  EXPECT_THAT(PluckNodes(guild_after({}, 50)["participants"], "state"),
              ElementsAre("ACTIVE", "ACTIVE", "REVOKED", "ACTIVE"));

  const json::Value both = DataOf(resolver_, R"(query($did: String!, $at: Int) {
      status { earliestBlockHeight }
      now: trust(did: $did) { trustStatus }
      then: trust(did: $did, asOfBlockHeight: $at) { trustStatus }
      didUsage(did: $did, asOfBlockHeight: $at) { service { credentials { totalCount } } } })",
                                  {{"did", shop.did()}, {"at", earlier}});
  EXPECT_EQ(both["now"]["trustStatus"].string(), "UNTRUSTED");
  EXPECT_EQ(both["then"]["trustStatus"].string(), "TRUSTED");
  EXPECT_EQ(both["didUsage"]["service"]["credentials"]["totalCount"].integer(), 2);

  const auto code_at = [&](ledger::Height height) {
    return ErrorCodeIn(
        PostQuery(resolver_,
                  fmt::format("{{ services(asOfBlockHeight: {}) {{ totalCount }} }}", height))
            .body);
  };
  const ledger::Height earliest = both["status"]["earliestBlockHeight"].integer().value();
  EXPECT_EQ(code_at(earliest), "");
  EXPECT_EQ(code_at(earliest - 1), "GONE");

  const std::string awaiting = fmt::format(
      "{{ status(minBlockHeight: 1) {{ blockHeight }} services(minBlockHeight: {}) {{ totalCount "
      "}} }}",
      later + 1);
  std::future<Reply> waiting = resolver_.StartPost("/graphql", json::Object{{"query", awaiting}});
  resolver_.Advance();
  EXPECT_EQ(waiting.get().body["data"]["status"]["blockHeight"].integer(), later + 1);
}

using WorkTest = SystemTest;

TEST_F(WorkTest, ACheapQueryStopsWhenItsAnswerTurnsOutHuge) {
  network_.ledger().Send(
      {"UpdateCsParams", "governance", {{"credential_schema_schema_max_size", 20'000}}}, Now());
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild");
  for (int i = 0; i < 50; ++i) {
    network_.AddSchema(guild, sandbox::SchemaOf("Long", std::string(16'000, 'x')));
  }
  resolver_.Start();

  const auto code_of = [&](std::string_view fields) {
    const std::string query = fmt::format(R"({{ ecosystems {{ edges {{ node {{ schemas {{ edges {{
        node {{ ecosystem {{ schemas {{ edges {{ node {{ {} }} }} }} }} }} }} }} }} }} }} }})",
                                          fields);
    return ErrorCodeIn(PostQuery(resolver_, query).body);
  };
  EXPECT_EQ(code_of("jsonSchema"), "LIMIT_EXCEEDED");
  EXPECT_EQ(code_of("title"), "");
}

// A PostgreSQL server that keeps its log in a file.
class LoggingPostgres {
 public:
  LoggingPostgres() {
    Start();
    for (const char* setting : {"logging_collector = on", "log_line_prefix = '%a: '",
                                "lc_messages = 'C'", "fsync = off"}) {
      Must(connection_->RunScript(fmt::format("ALTER SYSTEM SET {}", setting)));
    }
    Start();
  }

  std::string url() const { return server_->url(); }

  void LogNewSessions() {
    Must(connection_->RunScript("ALTER ROLE CURRENT_USER SET log_statement = 'all'"));
  }

  // All that the gateway's readers have run, less the setting up of sessions and transactions.
  int64_t CountReads() {
    const std::string mark = fmt::format("mark {}", ++marks_);
    Must(connection_->RunScript(fmt::format("DO $$ BEGIN RAISE LOG '{}'; END $$", mark)));
    std::string log;
    EXPECT_TRUE(Eventually([&] {
      log = *Must(connection_->Query("SELECT pg_read_file(pg_current_logfile())", {})).cell(0, 0);
      return log.find(mark) != std::string::npos;
    }));
    return std::ranges::count_if(Split(log, '\n'), [](std::string_view line) {
      return line.starts_with("vtr gateway: LOG:  execute");
    });
  }

 private:
  void Start() {
    connection_.reset();
    server_.reset();
    server_ = Must(supervisor::PrivatePostgres::Start(folder_.Path("data")));
    connection_.emplace(server_->url(), "test");
  }

  Scratch folder_;
  std::unique_ptr<supervisor::PrivatePostgres> server_;
  std::optional<store::Database> connection_;
  int marks_ = 0;
};

// The server is a base, so that it outlives the resolver.
class StatementsTest : protected LoggingPostgres, public SystemTest {};

TEST_F(StatementsTest, TheirNumberDoesNotGrowWithThePage) {
  // Each has an ecosystem and a schema of its own, so no two nodes share their rows.
  for (int i = 0; i < 40; ++i) {
    Actor& actor = network_.AddService(fmt::format("member-{}", i),
                                       {.service = {.claims = {{"type", "MEMBER"}}}});
    const sandbox::Schema schema =
        network_.AddSchema(network_.AddEcosystem(actor), sandbox::SchemaOf("Badge"));
    network_.Permit(schema, actor);
    actor.Present("badge", actor.Issue(schema, actor));
  }
  resolver_.Start({{"DATABASE_URL", url()}});
  LogNewSessions();

  const auto statements_for = [&](int size) {
    resolver_.Stop(Service::kGateway);
    resolver_.Launch(Service::kGateway);
    resolver_.AwaitSync();
    const int64_t before = CountReads();
    const json::Value data = DataOf(resolver_, R"(query($size: Int) {
        services(filter: {serviceType: "MEMBER"}, first: $size) { totalCount edges { node {
          name blockHeight operator { name } totals { deposit }
          trust { evaluatedAt stale validCredentials { blockHeight } }
          credentials { totalCount edges { node { schema { title vtjscId blockHeight }
            permissionChain { state blockHeight trust { trustStatus } } } } }
          ecosystems { edges { node { name controllerTrustDeposit totals { deposit }
            governanceFramework { documents { digestMatches } }
            schemas { edges { node { title } } }
            participants(first: 2) { totalCount edges { node { state schema { id } } } }
          } } } } } } })",
                                    {{"size", size}});
    EXPECT_EQ(std::ssize(NodesOf(data["services"])), size);
    return CountReads() - before;
  };
  const int64_t for_three = statements_for(3);
  EXPECT_GT(for_three, 10);
  EXPECT_EQ(statements_for(40), for_three);
}

}  // namespace
}  // namespace vtr::test
