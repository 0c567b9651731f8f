#include "tests/harness/scratch_database.h"

#include <tuple>

#include "cli/supervisor/private_postgres.h"
#include "tests/harness/program.h"

namespace vtr::test {
namespace {

struct SharedServer {
  SharedServer() {
    // No test here cuts the power.
    Must(administrator.RunScript("ALTER SYSTEM SET fsync = off"));
    Must(administrator.RunScript("SELECT pg_reload_conf()"));
  }

  static SharedServer& Get() {
    static SharedServer server;
    return server;
  }

  Scratch folder;
  std::unique_ptr<supervisor::PrivatePostgres> postgres =
      Must(supervisor::PrivatePostgres::Start(folder.Path("data")));
  store::Database administrator{postgres->url(), "test"};
  int databases = 0;
};

}  // namespace

ScratchDatabase::ScratchDatabase()
    : name_(fmt::format("test_{}", ++SharedServer::Get().databases)),
      url_(fmt::format("{}&dbname={}", SharedServer::Get().postgres->url(), name_)),
      connection_(url_, "test") {
  Must(SharedServer::Get().administrator.RunScript("CREATE DATABASE " + name_));
}

ScratchDatabase::~ScratchDatabase() {
  std::ignore =
      SharedServer::Get().administrator.RunScript(fmt::format("DROP DATABASE {} (FORCE)", name_));
}

}  // namespace vtr::test
