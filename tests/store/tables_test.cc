#include <gmock/gmock.h>

#include <map>
#include <random>

#include "lib/store/documents.h"
#include "lib/store/record.h"
#include "lib/store/resources.h"
#include "lib/store/subjects.h"
#include "lib/store/versioned.h"
#include "tests/store/fixture.h"

namespace vtr::store {
namespace {

using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::UnorderedElementsAre;
using Permissions = Table<ledger::Permission>;

TEST_F(StoreTest, EveryRevisionReadsAsAMapOfItsTimeWould) {
  std::mt19937 random(7);
  std::vector<std::map<int64_t, ledger::Permission>> model(1);
  std::vector<Key> all_keys;
  for (int64_t id = 1; id <= 12; ++id) all_keys.push_back(ById("r", id));

  for (Revision revision = 1; revision <= 30; ++revision) {
    auto& rows = model.emplace_back(decltype(model)::value_type(model.back()));
    // A row may be written several times within one revision.
    for (int write = 0; write < 6; ++write) {
      const Key& key = all_keys[random() % all_keys.size()];
      const ledger::Permission row{.registry = "r", .id = key.id, .deposit = revision * 10 + write};
      const bool remove = random() % 3 == 0;
      Must(Permissions::Write(database_, revision, {&key, 1}, {&row, remove ? 0U : 1U}));
      rows.erase(key.id);
      if (!remove) rows[key.id] = row;
    }
  }

  for (Revision revision = 0; revision < std::ssize(model); ++revision) {
    std::vector<ledger::Permission> expected;
    for (const auto& [id, row] : model[revision]) expected.push_back(row);
    const auto as_expected = testing::UnorderedElementsAreArray(expected);
    EXPECT_THAT(Must(Permissions::Find(database_, revision, all_keys)), as_expected) << revision;
    EXPECT_THAT(Must(Permissions::All(database_, revision)), as_expected) << revision;
  }
}

TEST_F(StoreTest, RowsComeBackAsTheyWereWritten) {
  const ledger::Permission row{
      .registry = "r",
      .id = std::numeric_limits<int64_t>::max(),
      .role = ledger::Role::kVerifier,
      .did = "did:web:x'; DROP TABLE permission; --",
      .country = "{\"a\", NULL} \\ 日本",
      .effective_from = ParseTime("0001-01-01T00:00:00Z"),
      .effective_until = ParseTime("9999-12-31T23:59:58.999Z"),
      .revoked = ParseTime("1969-07-20T20:17:40.000001Z"),
      .issuance_fee_discount = 0.1,
  };
  Must(Permissions::Write(database_, 1, {}, {&row, 1}));

  EXPECT_THAT(Must(FindNaming<ledger::Permission>(database_, 1, {&row.did, 1})), ElementsAre(row));
}

TEST_F(StoreTest, TextThatPostgresRefusesIsMendedNotCut) {
  const ledger::TrustRegistry row{.registry = "r", .id = 1, .aka = std::string("a\0b\xFF", 4)};
  Must(Table<ledger::TrustRegistry>::Write(database_, 1, {}, {&row, 1}));

  EXPECT_EQ(Must(Table<ledger::TrustRegistry>::All(database_, 1)).at(0).aka, "a\uFFFDb\uFFFD");
}

TEST_F(StoreTest, ARowCannotHaveTwoOpenVersions) {
  const ledger::Permission row{.registry = "r", .id = 1};
  Must(Permissions::Write(database_, 1, {}, {&row, 1}));

  EXPECT_TRUE(test::Fails(Permissions::Write(database_, 2, {}, {&row, 1}), Code::kInternal));
}

TEST_F(StoreTest, RetiringARegistryKeepsItsHistoryAndTheOthers) {
  const std::vector<ledger::DirectoryEntry> rows = {{.registry = "old", .did = "did:web:a"},
                                                    {.registry = "kept", .did = "did:web:b"}};
  const ledger::DirectoryEntry staged{.registry = "old", .did = "did:web:c"};
  Must(Table<ledger::DirectoryEntry>::Write(database_, 1, {}, rows));
  Must(Table<ledger::DirectoryEntry>::Write(database_, 2, {}, {&staged, 1}));
  Must(RetireRegistry(database_, 2, "old"));

  const std::vector<std::string> dids = {"did:web:a", "did:web:b", "did:web:c"};
  EXPECT_THAT(Must(FindListed(database_, 1, dids)), UnorderedElementsAre(dids[0], dids[1]));
  EXPECT_THAT(Must(FindListed(database_, 2, dids)), ElementsAre(dids[1]));
}

TEST_F(StoreTest, DocumentsKeepEveryByteAndAreStoredOnce) {
  std::string bytes;
  for (int i = 0; i < 3 << 20; ++i) bytes += static_cast<char>(i * 31 >> 3);
  const std::vector<Document> documents = {MakeDocument(bytes), MakeDocument(""), MakeDocument("")};
  Must(PutDocuments(database_, documents));
  Must(PutDocuments(database_, documents));

  const std::vector<std::string> hashes = {documents[0].hash, documents[1].hash, "unknown"};
  EXPECT_EQ(Must(FindDocuments(database_, hashes)).size(), 2);
  EXPECT_TRUE(Must(FindDocuments(database_, {hashes.data(), 1})).at(0).body == bytes);
  EXPECT_THAT(Must(FindDocuments(database_, hashes, 1000)),
              ElementsAre(testing::Field(&Document::body, "")));
}

TEST_F(StoreTest, NewTimerSettingsSpreadTheDidsButKeepEachTogether) {
  const absl::Time then = absl::FromUnixSeconds(1'800'000'000);
  std::vector<Resource> resources;
  for (int i = 0; i < 200; ++i) {
    resources.push_back({.url = std::to_string(i),
                         .link = {.did = "did:web:" + std::to_string(i / 2)},
                         .tried_at = then});
  }
  Must(PutResources(database_, resources));
  Must(RescheduleResources(database_, {.cache_ttl = absl::Hours(2), .spread = absl::Hours(1)}));

  std::map<std::string, absl::Time> due_by_did;
  for (const Resource& resource : Must(FindDueResources(database_, then + absl::Hours(2), 1000))) {
    EXPECT_GT(resource.due_at, then + absl::Hours(1));
    EXPECT_EQ(due_by_did.try_emplace(resource.link.did, resource.due_at).first->second,
              resource.due_at);
  }
  EXPECT_EQ(due_by_did.size(), 100);
  EXPECT_NEAR(Must(FindDueResources(database_, then + absl::Minutes(90), 1000)).size(), 100, 40);
}

TEST_F(StoreTest, NewTimerSettingsMoveRunningTimersOnly) {
  const absl::Time then = absl::FromUnixSeconds(1'800'000'000);
  Must(PutResources(
      database_,
      std::vector<Resource>{
          {.url = "good", .tried_at = then, .due_at = then + absl::Hours(24)},
          {.url = "failing", .tried_at = then, .failing_since = then, .due_at = then},
          {.url = "given up", .failing_since = then, .due_at = absl::InfiniteFuture()}}));
  Must(RescheduleResources(database_, {absl::Hours(2), absl::Hours(1), absl::Hours(9)}));

  const auto due = Must(FindDueResources(database_, then + absl::Hours(1000), 10));
  ASSERT_EQ(due.size(), 2);
  EXPECT_EQ(std::pair(due[0].url, due[0].due_at - then),
            std::pair(std::string("failing"), absl::Hours(1)));
  EXPECT_EQ(std::pair(due[1].url, due[1].due_at - then),
            std::pair(std::string("good"), absl::Hours(2)));
}

TEST_F(StoreTest, InputsLeadToTheirDependants) {
  Must(PutSubjects(database_,
                   std::vector<SubjectRow>{{.key = "a", .id = 1}, {.key = "b", .id = 2}}));
  Must(AddDependencies(database_, std::vector<Dependency>{{-5, 1}, {-5, 2}, {6, 2}}));
  Must(RemoveDependencies(database_, std::vector<Dependency>{{-5, 2}}));

  using Inputs = std::vector<trust::Input>;
  EXPECT_THAT(Must(FindDependants(database_, Inputs{-5})), ElementsAre("a"));
  EXPECT_THAT(Must(FindDependants(database_, Inputs{7})), IsEmpty());
  EXPECT_THAT(Must(FindInputsInUse(database_, Inputs{6, 7})), ElementsAre(6));
  EXPECT_EQ(Must(NextSubjectId(database_)), 3);
}

TEST(RecordTest, KeepsWhatJsonNumbersAndTextColumnsWouldLose) {
  const trust::Finding finding{.subject = std::string("a\0b", 3),
                               .inputs = {std::numeric_limits<int64_t>::min(), (1LL << 53) + 1},
                               .basis_changes_at = absl::FromUnixMicros(1'800'000'000'000'001),
                               .schema = trust::SchemaAddress{"r", 4}};
  const std::string record = ToRecord(finding);
  const auto read = Must(FromRecord<trust::Finding>(record));

  EXPECT_EQ(record.find('\0'), std::string::npos);
  EXPECT_EQ(read.subject, finding.subject);
  EXPECT_EQ(read.inputs, finding.inputs);
  EXPECT_EQ(read.changes_at, absl::InfiniteFuture());
  EXPECT_EQ(read.basis_changes_at, finding.basis_changes_at);
  EXPECT_EQ(read.schema, finding.schema);
}

TEST(RecordTest, AMissingMemberKeepsItsDefault) {
  EXPECT_EQ(Must(FromRecord<trust::Finding>("{}")).changes_at, absl::InfiniteFuture());
}

}  // namespace
}  // namespace vtr::store
