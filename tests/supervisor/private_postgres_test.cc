#include "cli/supervisor/private_postgres.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <thread>

#include "cli/supervisor/postgres_folder.h"
#include "cli/supervisor/process.h"
#include "tests/support/results.h"
#include "tests/support/scratch.h"

namespace vtr::supervisor {
namespace {

class PrivatePostgresTest : public testing::Test {
 protected:
  static constexpr std::string_view kPidFile = "vtr/postgres/data/postmaster.pid";

  void SetUp() override {
    const Result<std::string> programs = FindPostgres();
    if (!programs.ok()) GTEST_SKIP() << "SKIPPED: " << programs.error().message;
    psql_ = *programs + "/psql";
  }

  std::unique_ptr<PrivatePostgres> Start(std::string_view folder = "vtr") const {
    return test::Must(PrivatePostgres::Start(scratch_.Path(folder)));
  }

  void RunForever() const {
    const auto postgres = PrivatePostgres::Start(scratch_.Path("vtr"));
    if (postgres.ok()) pause();
  }

  // What psql prints, errors included.
  std::string Query(const std::string& url, const std::string& sql,
                    std::optional<Account> account = {}) const {
    const Descriptor output(creat(scratch_.Path("output").c_str(), S_IRUSR | S_IWUSR));
    test::Must(
        Process::Start(
            {.argv = {psql_, "-XAtqc", sql, url}, .account = account, .output = output.number()}))
        ->Wait(absl::InfiniteFuture());
    return std::string(Trim(scratch_.Read("output")));
  }

  Scratch scratch_;
  std::string psql_;
};

TEST_F(PrivatePostgresTest, KeepsItsDataUnderAnyFolderName) {
  const std::string folder = "it's a \"folder\", $HOME %20 é/" + std::string(120, 'x');
  auto postgres = Start(folder);
  EXPECT_EQ(Query(postgres->url(), "CREATE TABLE kept AS SELECT upper(U&'\\00E9') AS word"), "");
  EXPECT_TRUE(test::IsOk(config::LoadSettings({{"DATABASE_URL", postgres->url()}})));

  postgres.reset();
  EXPECT_THAT(scratch_.Read(folder + "/postgres.log"), testing::HasSubstr("is shut down"));
  EXPECT_EQ(Query(Start(folder)->url(), "SELECT word FROM kept"), "É");
}

TEST_F(PrivatePostgresTest, IsForItsOwnerAlone) {
  std::filesystem::create_directory(scratch_.Path("vtr"));
  for (const char* folder : {"", "vtr"}) {
    std::filesystem::permissions(scratch_.Path(folder), std::filesystem::perms(0755));
  }
  const auto postgres = Start();
  EXPECT_TRUE(test::Fails(PrivatePostgres::Start(scratch_.Path("vtr")), Code::kUnavailable,
                          "in use by another vtr"));
  EXPECT_EQ(Query(postgres->url(), "SHOW listen_addresses"), "");
  if (geteuid() == 0) {
    EXPECT_THAT(Query(postgres->url(), "SELECT 1", Account{54321, 54321}),
                testing::HasSubstr("Permission denied"));
  }
}

TEST_F(PrivatePostgresTest, ComesBackAtTheSameUrlAfterItIsKilled) {
  std::unique_ptr<PrivatePostgres> postgres;
  std::thread([&] { postgres = Start(); }).join();
  const std::string url = postgres->url();
  EXPECT_EQ(Query(url, "CREATE TABLE kept AS SELECT 7 AS n"), "");

  const pid_t first = scratch_.ReadPid(kPidFile);
  ASSERT_GT(first, 0);
  kill(first, SIGKILL);
  EXPECT_TRUE(Eventually([&] { return Query(url, "SELECT n FROM kept") == "7"; }));
  EXPECT_NE(scratch_.ReadPid(kPidFile), first);
}

TEST_F(PrivatePostgresTest, DiesWithItsParentAndIgnoresAStaleLockFile) {
  pid_t server = 0;
  KillDuring([&] { RunForever(); },
             [&] {
               server = scratch_.ReadPid(kPidFile);
               return scratch_.Read(kPidFile).find("ready") != std::string::npos;
             });
  EXPECT_TRUE(Eventually([&] { return !IsRunning(server); }));

  test::Must(WriteFile(scratch_.Path(kPidFile), fmt::format("{}\n", getpid())));
  EXPECT_EQ(Query(Start()->url(), "SELECT 1"), "1");
}

TEST_F(PrivatePostgresTest, RecoversFromAnInterruptedFirstStart) {
  KillDuring([&] { RunForever(); },
             [&] { return !scratch_.Read("vtr/postgres/data.new/PG_VERSION").empty(); });
  EXPECT_EQ(Query(Start()->url(), "SELECT 1"), "1");
}

TEST_F(PrivatePostgresTest, GivesUpWhenAskedToStop) {
  const std::stop_source stop;
  stop.request_stop();
  EXPECT_TRUE(test::Fails(PrivatePostgres::Start(scratch_.Path("vtr"), stop.get_token()),
                          Code::kUnavailable, "stopped"));
}

TEST_F(PrivatePostgresTest, SaysWhyItCannotStart) {
  test::Must(WriteFile(scratch_.Path("file"), ""));
  EXPECT_TRUE(
      test::Fails(PrivatePostgres::Start(scratch_.Path("file")), Code::kInvalid, "DATA_DIR"));

  std::filesystem::create_directories(scratch_.Path("vtr/postgres/data"));
  EXPECT_TRUE(test::Fails(PrivatePostgres::Start(scratch_.Path("vtr")), Code::kInternal,
                          "postgresql.conf"));
}

}  // namespace
}  // namespace vtr::supervisor
