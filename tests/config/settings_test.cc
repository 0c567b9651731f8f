#include "lib/config/settings.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>

#include "lib/base/file.h"
#include "lib/http/certificate.h"
#include "tests/support/results.h"

namespace vtr::config {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class ScratchFile {
 public:
  explicit ScratchFile(std::string_view bytes) { Must(WriteFile(path_, bytes)); }
  ~ScratchFile() { unlink(path_.c_str()); }
  const std::string& path() const { return path_; }

 private:
  std::string path_ = fmt::format("{}vtr-settings-{}", testing::TempDir(), getpid());
};

Settings Load(const Environment& environment) { return Must(LoadSettings(environment)); }

Result<Settings> LoadFile(std::string_view bytes, const Environment& environment = {}) {
  return LoadSettings(environment, ScratchFile(bytes).path());
}

constexpr const char* kTwoRegistries = R"([
  {"id": "vpr:verana:main", "baseUrls": ["https://main.example/verana"], "production": true},
  {"id": "vpr:verana:test", "baseUrls": ["https://a.example/verana/", "https://b.example"]}])";

TEST(SettingsTest, HasDefaultsAndTakesEmptyVariablesAsUnset) {
  const Settings settings = Load({{"PORT", ""}, {"HOST", " \r"}, {"DATABASE_URL", "\"\""}});
  EXPECT_EQ(settings.port, 3000);
  EXPECT_EQ(settings.host, "127.0.0.1");
  EXPECT_EQ(settings.retry_window, absl::Hours(168));
  EXPECT_THAT(settings.database_url, IsEmpty());
  EXPECT_THAT(settings.notices, IsEmpty());
}

TEST(SettingsTest, PutsEachValueInItsPlace) {
  const Settings settings = Load({{"POLL_INTERVAL", "1"},
                                  {"CACHE_TTL", "2"},
                                  {"TRUST_TTL", "3"},
                                  {"RETRY_INTERVAL", "4"},
                                  {"FETCH_TIMEOUT", "5"},
                                  {"HISTORY_RETENTION", "0"},
                                  {"POLL_OBJECT_CACHING_RETRY_DAYS", "0.5"},
                                  {"PORT", " '1' "},
                                  {"GRPC_PORT", "2\r"},
                                  {"BUS_PORT", "“3”"},
                                  {"METRICS_PORT", "4"},
                                  {"LOG_LEVEL", "Silent"},
                                  {"FETCH_ALLOW_CIDRS", "10.0.0.0/8, ::1,"},
                                  {"FETCH_CONNECT_TO", "A.example:443:[::1]:8443, ::10.0.0.5:"},
                                  {"FETCH_TLS_GROUPS", "x25519, p-256"},
                                  {"UNSIGNED_CLAIMS", "REJECT"},
                                  {"WEBVH_LEGACY_LOGS", "accept"},
                                  {"REVOKED_ISSUER_CREDENTIALS", "reject"}});
  EXPECT_EQ(settings.poll_interval, absl::Seconds(1));
  EXPECT_EQ(settings.cache_ttl, absl::Seconds(2));
  EXPECT_EQ(settings.trust_ttl, absl::Seconds(3));
  EXPECT_THAT(settings.fetch_tls_groups, testing::ElementsAre("X25519", "P-256"));
  EXPECT_EQ(settings.retry_interval, absl::Seconds(4));
  EXPECT_EQ(settings.fetch_timeout, absl::Seconds(5));
  EXPECT_EQ(settings.history_retention, absl::ZeroDuration());
  EXPECT_EQ(settings.retry_window, absl::Hours(12));
  EXPECT_THAT(
      (std::vector{settings.port, settings.grpc_port, settings.bus_port, settings.metrics_port}),
      ElementsAre(1, 2, 3, 4));
  EXPECT_EQ(settings.log_level, log::Level::kOff);
  EXPECT_THAT(settings.fetch_allow_cidrs, ElementsAre("10.0.0.0/8", "::1/128"));
  EXPECT_THAT(settings.fetch_connect_to, ElementsAre("a.example:443:[::1]:8443", "::10.0.0.5:"));
  EXPECT_TRUE(settings.reject_unsigned_claims);
  EXPECT_FALSE(settings.reject_legacy_logs);
  EXPECT_TRUE(settings.reject_revoked_issuer_credentials);
}

TEST(SettingsTest, PutsEachGuardInItsPlace) {
  const Settings settings = Load({{"MAX_CONNECTIONS", "1"},
                                  {"REFRESH_RATE", "2"},
                                  {"REQUEST_TIMEOUT", "3"},
                                  {"IDLE_TIMEOUT", "4"},
                                  {"RECONCILE_INTERVAL", "0"},
                                  {"LOG_FORMAT", "JSON"},
                                  {"OUTBOUND_NO_PROXY", ".A.example, *.b.example,10.0.0.1 ::1/128"},
                                  {"OUTBOUND_PROXY_RESOLVES", "yes"}});
  EXPECT_EQ(settings.max_connections, 1);
  EXPECT_EQ(settings.refresh_rate, 2);
  EXPECT_EQ(settings.request_timeout, absl::Seconds(3));
  EXPECT_EQ(settings.idle_timeout, absl::Seconds(4));
  EXPECT_EQ(settings.reconcile_interval, absl::ZeroDuration());
  EXPECT_EQ(settings.log_format, log::Format::kJson);
  EXPECT_THAT(settings.outbound_no_proxy,
              ElementsAre("a.example", "b.example", "10.0.0.1/32", "::1/128"));
  EXPECT_TRUE(settings.outbound_proxy_resolves);
}

TEST(SettingsTest, ReadsDurationsHoweverTheyAreSpelled) {
  for (const char* text : {"5400", "5400.0", "5.4e3", "90m", "1.5H", "1h30m", "1 hour 30 min",
                           "5400000ms", "0.0625d", "\"5400s\""}) {
    EXPECT_EQ(Load({{"CACHE_TTL", text}}).cache_ttl, absl::Minutes(90)) << text;
  }
}

TEST(SettingsTest, RefusesABadValueByName) {
  const std::pair<std::string, std::vector<std::string>> cases[] = {
      {"TRUST_TTL", {"0", "-5", "soon", "1,5", "1h30", "6M", "inf", "1e99", "0x10"}},
      {"PORT", {"65536", "-1", "80a", "1.5", "50051"}},
      {"HOST", {"http://localhost", "localhost:80", "1.2.3", "[localhost]"}},
      {"BUS_ADVERTISE_HOST", {"0.0.0.0"}},
      {"LOG_LEVEL", {"loud"}},
      {"LOG_FORMAT", {"xml"}},
      {"MAX_CONNECTIONS", {"0", "-1", "1.5", "many", "99999999999"}},
      {"REFRESH_RATE", {"0", "5/s"}},
      {"REQUEST_TIMEOUT", {"0"}},
      {"POSTGRES_SSLMODE", {"true"}},
      {"POSTGRES_SSLROOTCERT", {"/no/such/file", "/dev/null"}},
      {"OUTBOUND_PROXY", {"https://proxy", "http://", "proxy:0", "proxy:1/path"}},
      {"OUTBOUND_NO_PROXY", {"a.example:80", "http://a.example", "10.0.0.0/33", "."}},
      {"UNSIGNED_CLAIMS", {"keep", "true"}},
      {"FETCH_ALLOW_CIDRS", {"10.0.0.0/33", "10.0.0/8", "localhost", "::/"}},
      {"FETCH_CONNECT_TO", {"a:1", "a:1:b", "a:1:b:2:3", "a:0:b:2", "a:1:::1:2", "a/:1:b:2"}},
      {"FETCH_TLS_GROUPS", {"P-255", "X25519,rot13", "X25519:P-256"}},
      {"EXTRA_CA_FILE", {"/no/such/file", "/dev/null"}},
      {"INDEXER_API", {"idx.example", "https", "ftp://a", "https://", "http://a:x", "http://a/?b"}},
      {"ECS_ECOSYSTEM_DIDS", {"example.com", "did:web:a#key", R"([{"vpr": "main"}])"}},
      {"VPR_REGISTRIES",
       {"vpr:verana:main", "[{", R"([{"id": "a"}])", R"([{"api": "http://a"}])",
        R"([{"id": "https://a", "api": "http://a"}])",
        R"([{"id": "a", "api": "http://a", "production": "maybe"}])",
        R"([{"id": "a", "api": "http://a", "prodution": true}])",
        R"([{"id": "a", "api": "http://a"}, {"id": "vpr:verana:a", "api": "http://b"}])"}}};
  for (const auto& [name, values] : cases) {
    for (const std::string& value : values) {
      EXPECT_TRUE(Fails(LoadSettings({{name, value}}), Code::kInvalid, name)) << value;
    }
  }
}

TEST(SettingsTest, AnAliasYieldsToItsNameButNotToTheFile) {
  EXPECT_EQ(Load({{"TRUST_TTL_TRANSIENT", "7"}, {"RETRY_INTERVAL", "8"}}).retry_interval,
            absl::Seconds(8));
  EXPECT_EQ(
      Must(LoadFile(R"({"RETRY_INTERVAL": 8})", {{"TRUST_TTL_TRANSIENT", "7"}})).retry_interval,
      absl::Seconds(7));
}

TEST(SettingsTest, AdvertisesAHostThatCanBeDialled) {
  char machine[256] = {};
  gethostname(machine, sizeof machine - 1);
  EXPECT_EQ(Load({{"HOST", "[::1]"}}).bus_advertise_host, "::1");
  EXPECT_EQ(Load({{"HOST", "0.0.0.0"}}).bus_advertise_host, machine);
  EXPECT_EQ(Load({{"HOST", "::"}}).bus_advertise_host, machine);
  EXPECT_EQ(Load({{"HOST", "::"}, {"BUS_ADVERTISE_HOST", "pod"}}).bus_advertise_host, "pod");
}

TEST(SettingsTest, FindsPaths) {
  const ScratchFile pem(Must(http::MakeLocalCertificates({"a.example"})).authority);
  EXPECT_EQ(Load({{"EXTRA_CA_FILE", pem.path()}}).extra_ca_file, pem.path());
  EXPECT_EQ(Load({{"DATA_DIR", "~/Ann’s data"}, {"HOME", "/home/ann"}}).data_dir,
            "/home/ann/Ann’s data");
  EXPECT_EQ(Load({{"DATA_DIR", "here"}}).data_dir, std::filesystem::current_path() / "here");
  EXPECT_EQ(Load({{"XDG_STATE_HOME", "/state"}}).data_dir, "/state/vtr");
  EXPECT_EQ(Load({{"HOME", "/home/ann"}}).data_dir,
            geteuid() == 0 ? "/var/lib/vtr" : "/home/ann/.local/state/vtr");
}

TEST(SettingsTest, NoticesTheOfficialResolversOtherSettings) {
  EXPECT_THAT(Load({{"REDIS_URL", "redis://:hunter2@cache"}}).notices,
              ElementsAre(testing::AllOf(HasSubstr("REDIS_URL"), Not(HasSubstr("hunter2")))));
}

TEST(SettingsTest, SaysWhatAServiceStillNeeds) {
  Environment environment;
  EXPECT_TRUE(Fails(RequireDatabase(Load(environment)), Code::kInvalid, "DATABASE_URL"));
  EXPECT_TRUE(Fails(RequireNetwork(Load(environment)), Code::kInvalid, "INDEXER_API"));
  environment["INDEXER_API"] = "https://idx.example";
  EXPECT_TRUE(Fails(RequireNetwork(Load(environment)), Code::kInvalid, "ECS_ECOSYSTEM_DIDS"));
  environment["ECS_ECOSYSTEM_DIDS"] = "did:web:ecs.example";
  environment["POSTGRES_HOST"] = "db";
  EXPECT_TRUE(IsOk(RequireNetwork(Load(environment))));
  EXPECT_TRUE(IsOk(RequireDatabase(Load(environment))));
}

TEST(DatabaseSettingsTest, QuotesEachPartAndKeepsThePasswordAsItIs) {
  EXPECT_EQ(Load({{"POSTGRES_HOST", "db"},
                  {"POSTGRES_PORT", "5433"},
                  {"POSTGRES_USER", "ann"},
                  {"POSTGRES_PASSWORD", " \\' host=evil\r"},
                  {"POSTGRES_DB", "trust"}})
                .database_url,
            R"(dbname='trust' host='db' password=' \\\' host=evil' port='5433' user='ann')");
}

TEST(DatabaseSettingsTest, TakesWhatLibpqTakes) {
  for (const char* url : {"postgres://ann:p%40ss@db:5432/trust?sslmode=require",
                          "postgresql://vtr@/postgres?host=%2Fa%40b", "host=db password='a b'"}) {
    EXPECT_EQ(Load({{"DATABASE_URL", url}}).database_url, url);
  }
}

TEST(DatabaseSettingsTest, NeverPrintsAPassword) {
  const Environment cases[] = {{{"DATABASE_URL", "mysql://ann:hunter2@db"}},
                               {{"DATABASE_URL", "postgres://ann:hunter2%@db"}},
                               {{"DATABASE_URL", "postgres://ann:hunter2/x@db/trust"}},
                               {{"DATABASE_URL", "postgres://ann:x@hunter2@db/trust"}},
                               {{"POSTGRES_HOST", "postgres://ann:hunter2@db"}},
                               {{"INDEXER_API", "https://ann:hunter2@idx.example"}}};
  for (const Environment& environment : cases) {
    const Result<Settings> settings = LoadSettings(environment);
    ASSERT_TRUE(Fails(settings, Code::kInvalid, environment.begin()->first));
    EXPECT_THAT(settings.error().message, Not(HasSubstr("hunter2")));
  }
  EXPECT_THAT(LoadFile(R"({"POSTGRES_PASSWORD": hunter2})").error().message,
              Not(HasSubstr("hunter2")));
}

TEST(DatabaseSettingsTest, ExplainsThePortThatKubernetesInjects) {
  Environment environment = {{"POSTGRES_HOST", "db"}, {"POSTGRES_PORT", "tcp://10.0.0.1:5432"}};
  EXPECT_TRUE(Fails(LoadSettings(environment), Code::kInvalid, "Kubernetes"));
  environment["DATABASE_URL"] = "postgres://other";
  EXPECT_EQ(Load(environment).database_url, "postgres://other");
}

TEST(DatabaseSettingsTest, TheEnvironmentsHostWinsOverTheFilesUrl) {
  EXPECT_EQ(
      Must(LoadFile(R"({"DATABASE_URL": "postgres://a"})", {{"POSTGRES_HOST", "b"}})).database_url,
      "host='b'");
}

TEST(DatabaseSettingsTest, NeedsAHost) {
  EXPECT_TRUE(Fails(LoadSettings({{"POSTGRES_USER", "ann"}}), Code::kInvalid, "POSTGRES_HOST"));
}

TEST(NetworkSettingsTest, AnIndexerAloneIsAnUnnamedTestRegistry) {
  EXPECT_THAT(Load({{"INDEXER_API", "HTTP://[::1]:81/Idx/verana/"}}).registries,
              ElementsAre(Registry{"", {"http://[::1]:81/Idx"}, false}));
}

TEST(NetworkSettingsTest, TheIndexerMarksThePrimaryRegistry) {
  EXPECT_EQ(Load({{"VPR_REGISTRIES", kTwoRegistries}}).registries[0].id, "vpr:verana:main");
  EXPECT_THAT(
      Load({{"VPR_REGISTRIES", kTwoRegistries}, {"INDEXER_API", "https://B.example:443/"}})
          .registries,
      ElementsAre(Registry{"vpr:verana:test", {"https://b.example", "https://a.example"}, false},
                  Registry{"vpr:verana:main", {"https://main.example"}, true}));
}

TEST(NetworkSettingsTest, AnUnlistedIndexerJoinsTheOnlyRegistry) {
  Environment environment = {{"INDEXER_API", "http://inside"},
                             {"VPR_REGISTRIES", R"('{"id": "main", "baseUrls": "https://a"}')"}};
  EXPECT_THAT(Load(environment).registries,
              ElementsAre(Registry{"vpr:verana:main", {"http://inside", "https://a"}, false}));
  environment["VPR_REGISTRIES"] = kTwoRegistries;
  EXPECT_TRUE(Fails(LoadSettings(environment), Code::kInvalid, "cannot mark the primary"));
}

TEST(NetworkSettingsTest, ListsEachEcosystemOnce) {
  EXPECT_THAT(
      Load({{"ECS_ECOSYSTEM_DIDS", R"("did:web:a", "did:web:B";DID:WEB:a)"}}).ecs_ecosystems,
      ElementsAre(EcsEcosystem{"did:web:a", ""}, EcsEcosystem{"did:web:B", ""}));
}

TEST(NetworkSettingsTest, ReadsBothFormsOfTheSpecifications) {
  const Settings settings = Must(LoadFile(R"({
    "verifiablePublicRegistries": [
      {"name": "vpr:verana:one", "baseurls": ["https://one/"], "version": "1", "production": true},
      {"id": "second", "scheme": "vpr:verana:two", "api": ["https://two/"], "rpc": ["https://r/"],
       "resolver": ["https://s/"], "version": "1", "production": false}],
    "ecsEcosystems": [{"did": "did:web:a", "vpr": "vpr:verana:one"},
                      {"did": "did:web:b", "vpr": "second"},
                      {"did": "did:web:c", "vpr": "three"}]})"));
  EXPECT_THAT(settings.registries,
              ElementsAre(Registry{"vpr:verana:one", {"https://one"}, true, 1},
                          Registry{"vpr:verana:two", {"https://two"}, false, 1}));
  EXPECT_THAT(settings.ecs_ecosystems, ElementsAre(EcsEcosystem{"did:web:a", "vpr:verana:one"},
                                                   EcsEcosystem{"did:web:b", "vpr:verana:two"},
                                                   EcsEcosystem{"did:web:c", "vpr:verana:three"}));
  EXPECT_THAT(settings.notices, ElementsAre(HasSubstr("did:web:c has no effect")));
}

TEST(NetworkSettingsTest, AVersionOtherThanOneOrFourLeavesTheIndexerToBeAsked) {
  const std::pair<const char*, int> cases[] = {{"4", 4},       {R"("V4")", 4}, {R"("1.3.2")", 1},
                                               {R"("10")", 0}, {R"("")", 0},   {"null", 0}};
  for (const auto& [given, version] : cases) {
    const Settings settings = Must(LoadFile(fmt::format(
        R"({{"verifiablePublicRegistries": [{{"id": "vpr:verana:a", "baseUrls": ["https://a"],
            "version": {}}}], "ecsEcosystems": ["did:web:a"]}})",
        given)));
    EXPECT_EQ(settings.registries.at(0).version, version) << given;
  }
}

TEST(NetworkSettingsTest, TakesAListInItsWrapper) {
  const std::string wrapped =
      fmt::format(R"({{"verifiablePublicRegistries": {}}})", kTwoRegistries);
  EXPECT_EQ(Load({{"VPR_REGISTRIES", wrapped}}).registries.size(), 2);
}

TEST(SettingsFileTest, TakesTypedValuesInAnyLetterCaseAndYieldsToTheEnvironment) {
  const Settings settings = Must(LoadFile(
      R"({"port": 1, "grpcPort": 2, "Poll_Interval": 0.25, "HOST": null, "fetch-allow-cidrs": ["::1"]})",
      {{"PORT", "9"}, {"GRPC_PORT", ""}}));
  EXPECT_EQ(settings.port, 9);
  EXPECT_EQ(settings.grpc_port, 2);
  EXPECT_EQ(settings.poll_interval, absl::Milliseconds(250));
  EXPECT_THAT(settings.fetch_allow_cidrs, ElementsAre("::1/128"));
}

TEST(SettingsFileTest, ReadsWhatWindowsSaves) {
  const std::string text = "{\r\n  \"PORT\": 81\r\n}\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : text) utf16 += {c, '\0'};
  EXPECT_EQ(Must(LoadFile("\xEF\xBB\xBF" + text)).port, 81);
  EXPECT_EQ(Must(LoadFile(utf16)).port, 81);
}

TEST(SettingsFileTest, SaysWhatIsWrongAndWhere) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"{\n \"PORT\": 1\n \"HOST\": \"a\"}", "line 3, column 2: expected a comma or }"},
      {"{\"HOST\": \"é\",}", "line 1, column 14: expected another entry"},
      {"{port: 1}", "line 1, column 2: expected a name in double quotes"},
      {"{\n// note\n}", "JSON has no comments"},
      {R"({"DATA_DIR": "C:\data"})", "column 14: expected text with each backslash"},
      {"{\"DATA_DIR\": \"caf\xE9\"}", "expected UTF-8"},
      {R"({"HOST": "a\)", "closing double quote"},
      {"{} {}", "the end of the text"},
      {"", "line 1, column 1"},
      {"[]", "must hold a JSON object"},
      {R"({"PORT": 1, "PORT": 2})", "duplicate key"},
      {R"({"PORT": 1, "port": 2})", "sets PORT twice"},
      {R"({"PORT": true})", "PORT in "},
      {R"({"TRUST_TLL": 1})", "did you mean TRUST_TTL?"},
      {R"({"colour": 1})", R"(unknown setting "colour"; remove it)"}};
  for (const auto& [text, message] : cases) {
    EXPECT_TRUE(Fails(LoadFile(text), Code::kInvalid, message)) << text;
  }
  EXPECT_TRUE(Fails(LoadSettings({}, "/no/such.json"), Code::kInvalid, "/no/such.json"));
}

}  // namespace
}  // namespace vtr::config
