#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "lib/base/stop.h"
#include "lib/store/head.h"
#include "lib/store/lease.h"
#include "lib/store/resources.h"
#include "tests/store/fixture.h"

namespace vtr::store {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;

constexpr auto kLazy = Database::Commit::kLazy;

TEST_F(StoreTest, ManyProcessesMayMigrateAtOnce) {
  Must(database_.RunScript("DROP SCHEMA vtr CASCADE"));
  EXPECT_TRUE(Fails(CheckFormat(database_), Code::kUnavailable, "no ingestor"));
  {
    std::vector<std::jthread> processes;
    for (int i = 0; i < 6; ++i) {
      processes.emplace_back([] {
        Database own = Connect();
        EXPECT_TRUE(IsOk(Migrate(own)));
      });
    }
  }
  EXPECT_TRUE(IsOk(CheckFormat(database_)));
}

TEST_F(StoreTest, ADatabaseOfEachEarlierFormatIsMigratedWithItsRows) {
  for (size_t format = 2; format < MigrationFiles().size(); ++format) {
    Must(database_.RunScript(R"(
      DROP SCHEMA vtr CASCADE;
      CREATE SCHEMA vtr;
      CREATE TABLE migration (number int8 PRIMARY KEY, name text, applied_at timestamptz))"));
    for (size_t i = 0; i < format; ++i) {
      Must(database_.RunScript(std::string(MigrationFiles()[i].bytes)));
      Must(database_.Run("INSERT INTO migration VALUES ($1::int8)", {i + 1}));
    }
    Must(database_.RunScript(R"(
      UPDATE head SET revision = 7;
      INSERT INTO resource (url, link, document, links, etag, error, tried_at, due_at)
      VALUES ('https://a.example/', '{}', 'copy', '[]', '', 'HTTP 503', now(), now()))"));
    Database upgraded = Connect();
    EXPECT_TRUE(Fails(CheckFormat(upgraded), Code::kUnavailable));

    Must(Migrate(upgraded));
    EXPECT_EQ(Must(ReadHead(upgraded)).revision, 7);
    EXPECT_EQ(Must(ReadHead(upgraded)).oldest_revision, 0);
    const Resource resource = Must(FindDueResources(upgraded, absl::InfiniteFuture(), 9)).at(0);
    EXPECT_EQ(resource.document, "copy");
    EXPECT_EQ(resource.passing, format == 2) << "the third migration works it out";
  }
}

TEST_F(StoreTest, ListingsOfFormatThreeGetTheTermsOfTheCredentialsThatCount) {
  Must(database_.RunScript(R"(
    DROP SCHEMA vtr CASCADE;
    CREATE SCHEMA vtr;
    CREATE TABLE migration (number int8 PRIMARY KEY, name text, applied_at timestamptz);
    INSERT INTO migration VALUES (1), (2), (3))"));
  for (size_t i = 0; i < 3; ++i) Must(database_.RunScript(std::string(MigrationFiles()[i].bytes)));
  Must(database_.RunScript(R"(
    INSERT INTO credential_fact
    SELECT did, 'hash', n, 0, 'issuer' || n, '', 0, 0, 0, ARRAY[n], '{}', '', '', '', '', '', '', ''
    FROM unnest('{trusted,untrusted}'::text[]) did, generate_series(1, 3) n;
    INSERT INTO listing
    SELECT did, 'hash', status, true, '{issuer2}', '', 0, '', '', '', '', 'mill', 1
    FROM (VALUES ('trusted', 2), ('untrusted', 0)) v(did, status))"));
  Database upgraded = Connect();
  Must(Migrate(upgraded));

  EXPECT_THAT(Must(upgraded.Query("SELECT terms FROM listing ORDER BY did")).Column<std::string>(),
              testing::ElementsAre("{1,3}", "{}"));
}

TEST_F(StoreTest, ARegistryOfFormatFiveGoesOnAsV1) {
  Must(database_.RunScript(R"(
    DROP SCHEMA vtr CASCADE;
    CREATE SCHEMA vtr;
    CREATE TABLE migration (number int8 PRIMARY KEY, name text, applied_at timestamptz);
    INSERT INTO migration SELECT generate_series(1, 5))"));
  for (size_t i = 0; i < 5; ++i) Must(database_.RunScript(std::string(MigrationFiles()[i].bytes)));
  Must(database_.RunScript(R"(
    INSERT INTO registry VALUES ('vpr:verana:a', 0, true, 7, '{"height":7,"applied":["3"]}');
    INSERT INTO credential_schema VALUES ('vpr:verana:a', 1, 1, '{}', 'OPEN', 'OPEN', 5, NULL, 1))"));
  Database upgraded = Connect();
  Must(Migrate(upgraded));

  EXPECT_EQ(Must(ReadHead(upgraded)).registries.at(0).cursor,
            (ledger::Cursor{.height = 7, .applied = {3}, .version = ledger::ApiVersion::kV1}));
  EXPECT_THAT(
      Must(upgraded.Query("SELECT digest_algorithm FROM credential_schema")).Column<std::string>(),
      testing::ElementsAre(""));
}

TEST_F(StoreTest, AFormatThatCannotBeReadYetIsWaitedFor) {
  Must(database_.RunScript("ALTER TABLE migration RENAME number TO unreadable"));
  EXPECT_TRUE(Fails(CheckFormat(database_), Code::kUnavailable, "does not exist"));

  Must(database_.RunScript("ALTER TABLE migration RENAME unreadable TO number"));
  EXPECT_TRUE(IsOk(CheckFormat(database_)));
}

TEST_F(StoreTest, ANewerDatabaseIsRefused) {
  Must(database_.RunScript("INSERT INTO migration VALUES (999, 'from the future')"));

  EXPECT_TRUE(Fails(Migrate(database_), Code::kUnsupported, "has format 999"));
  EXPECT_TRUE(Fails(CheckFormat(database_), Code::kUnsupported, "newer vtr"));
}

TEST_F(StoreTest, AFailedTransactionLeavesNothingEvenIfItsBodyCarriesOn) {
  const Status outcome = database_.Transact(kLazy, [&]() -> Status {
    Must(AddDirty(database_, {Urge::kNothing, {"before"}}));
    EXPECT_FALSE(database_.Run("SELECT pg_terminate_backend(pg_backend_pid())").ok());
    EXPECT_FALSE(AddDirty(database_, {Urge::kNothing, {"after"}}).ok());
    return {};
  });

  EXPECT_TRUE(Fails(outcome, Code::kUnavailable));
  EXPECT_THAT(Must(ReadDirty(database_)), testing::IsEmpty());
}

TEST_F(StoreTest, ALeaderWhoseLeaseWasTakenWritesNothing) {
  Database rival = Connect();
  const Epoch first = Must(AcquireLease(database_)).value();
  EXPECT_EQ(Must(AcquireLease(rival)), std::nullopt);

  Must(rival.RunScript("UPDATE leader SET expires_at = now() - interval '1 second'"));
  EXPECT_EQ(Must(AcquireLease(rival)), first + 1);

  const auto write = [&] { return AddDirty(database_, {}); };
  EXPECT_TRUE(Fails(TransactAsLeader(database_, first, kLazy, write), Code::kGone));
  EXPECT_TRUE(Fails(RenewLease(database_, first), Code::kGone));
  EXPECT_THAT(Must(ReadDirty(database_)), testing::IsEmpty());
}

TEST_F(StoreTest, AnOpenCommitBlocksATakeoverButNotARenewal) {
  const Epoch epoch = Must(AcquireLease(database_)).value();
  Database other = Connect();
  Must(TransactAsLeader(database_, epoch, kLazy, [&]() -> Status {
    Must(other.RunScript("SET lock_timeout = '200ms'"));
    EXPECT_TRUE(IsOk(RenewLease(other, epoch)));
    Must(other.RunScript("UPDATE leader SET expires_at = '-infinity'"));
    EXPECT_TRUE(Fails(AcquireLease(other), Code::kInternal, "lock timeout"));
    return {};
  }));
}

TEST_F(StoreTest, ALeaderThatHangsInAStatementIsEvicted) {
  const Epoch epoch = Must(AcquireLease(database_)).value();
  const std::jthread old_leader([&] {
    Database stuck(TestServer::Url(), "test", absl::Hours(1));
    const auto hang = [&] { return stuck.Run("SELECT pg_sleep(3600)"); };
    EXPECT_TRUE(Fails(TransactAsLeader(stuck, epoch, kLazy, hang), Code::kUnavailable));
  });
  while (
      Must(database_.Query("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'")).empty()) {
    Sleep(absl::Milliseconds(20), {});
  }
  Must(database_.RunScript("UPDATE leader SET expires_at = '-infinity'"));

  Database standby(TestServer::Url(), "test", absl::Milliseconds(500));
  for (int tries = 0; !AcquireLease(standby).ok(); ++tries) EXPECT_LT(tries, 100);
}

TEST_F(StoreTest, AFrozenServerCountsAsLost) {
  Database hasty(TestServer::Url(), "test", absl::Seconds(1));
  const int backend = Must(hasty.Query("SELECT pg_backend_pid()")).Get<int>(0, 0);
  kill(backend, SIGSTOP);
  EXPECT_TRUE(Fails(hasty.Run("SELECT 1"), Code::kUnavailable, "did not answer"));
  kill(backend, SIGCONT);
  EXPECT_TRUE(IsOk(hasty.Run("SELECT 1")));
}

TEST_F(StoreTest, AStopEndsTheStatementUnderWay) {
  std::stop_source stop;
  Database patient(TestServer::Url(), "test", absl::Hours(1));
  patient.GiveUpOn(stop.get_token());
  const std::jthread later([&] {
    Sleep(absl::Milliseconds(200), {});
    stop.request_stop();
  });
  EXPECT_TRUE(Fails(patient.Run("SELECT pg_sleep(3600)"), Code::kUnavailable));
}

TEST_F(StoreTest, ALeaseEndsWithItsConnection) {
  {
    Database leader = Connect();
    ASSERT_TRUE(Must(AcquireLease(leader)));
  }
  Must(database_.RunScript("UPDATE leader SET expires_at = 'infinity'"));
  for (int tries = 0; !Must(AcquireLease(database_)); ++tries) {
    ASSERT_LT(tries, 1000);
    Sleep(absl::Milliseconds(20), {});
  }
}

class HeadTest : public StoreTest {
 protected:
  HeadTest() { Must(Configure(database_, {.registries = {{.id = "main"}, {.id = "test"}}})); }

  static absl::Time Minute(int minute) {
    return absl::FromUnixSeconds(1'800'000'000 + 60 * minute);
  }

  Status Publish(Revision id, ledger::Height height, std::optional<std::vector<Mark>> marks = {}) {
    RETURN_IF_ERROR(PutCursor(database_, "main", {.height = height}));
    return PublishRevision(database_, {id, Minute(static_cast<int>(id)), height}, marks);
  }
};

TEST_F(HeadTest, ACursorIsNotAHeightUntilItIsPublished) {
  Must(PutCursor(database_, "main", {7, {1, 2}}));
  Must(AddDirty(database_, {Urge::kOwnDocuments, {"did:web:a"}}));
  EXPECT_EQ(Must(ReadHead(database_)).height(), std::nullopt);
  EXPECT_EQ(Must(ReadHead(database_)).registries[0].cursor, (ledger::Cursor{7, {1, 2}}));

  Must(Publish(1, 7));
  EXPECT_EQ(Must(ReadHead(database_)).height(), 7);
  EXPECT_EQ(Must(ReadHead(database_)).registries[1].height, std::nullopt);
  EXPECT_THAT(Must(ReadDirty(database_)), testing::IsEmpty());
}

TEST_F(HeadTest, TheHeadMovesOneRevisionAtATime) {
  EXPECT_TRUE(Fails(Publish(2, 7), Code::kGone));
  Must(Publish(1, 7));
  EXPECT_TRUE(Fails(Publish(1, 8), Code::kGone));
}

TEST_F(HeadTest, AHeightReadsItsLastRevision) {
  Must(Publish(1, 10));
  Must(Publish(2, 10));
  Must(Publish(3, 20));
  const auto at = [&](ledger::Height height, Revision head) {
    return Must(FindRevisionAtHeight(database_, head, "main", height)).value_or(RevisionInfo()).id;
  };

  EXPECT_EQ(at(9, 3), 0);
  EXPECT_EQ(at(19, 3), 2);
  EXPECT_EQ(at(20, 3), 3);
  EXPECT_EQ(at(20, 1), 1);
  EXPECT_EQ(Must(FindRevisionAtTime(database_, 3, Minute(3) - absl::Seconds(1)))->id, 2);
}

TEST_F(HeadTest, ChangesAreKnownOnlyIfEveryRevisionListsThem) {
  Must(Publish(1, 1, std::nullopt));
  Must(Publish(2, 2, std::vector<Mark>{-1}));
  Must(Publish(3, 3, std::vector<Mark>{5}));

  EXPECT_THAT(Must(ReadChanges(database_, 1, 3)).value(), testing::UnorderedElementsAre(-1, 5));
  EXPECT_EQ(Must(ReadChanges(database_, 0, 3)), std::nullopt);
  EXPECT_EQ(Must(ReadChanges(database_, 2, 4)), std::nullopt);
}

}  // namespace
}  // namespace vtr::store
