#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

#include "cli/supervisor/private_postgres.h"
#include "lib/store/migrate.h"
#include "tests/support/results.h"

namespace vtr::store {

// One real PostgreSQL for the whole test program.
class TestServer {
 public:
  static std::string Url() {
    static const TestServer server;
    return server.postgres_->url();
  }

 private:
  TestServer() : folder_(std::filesystem::temp_directory_path() / "vtr-store-XXXXXX") {
    postgres_ = test::Must(supervisor::PrivatePostgres::Start(mkdtemp(folder_.data())));
  }
  ~TestServer() {
    postgres_.reset();
    std::filesystem::remove_all(folder_);
  }

  std::string folder_;
  std::unique_ptr<supervisor::PrivatePostgres> postgres_;
};

// Each test starts with freshly migrated, empty tables.
class StoreTest : public testing::Test {
 protected:
  StoreTest() {
    test::Must(database_.RunScript("DROP SCHEMA IF EXISTS vtr CASCADE"));
    test::Must(Migrate(database_));
  }

  static Database Connect() { return {TestServer::Url(), "test"}; }

  Database database_ = Connect();
};

}  // namespace vtr::store
