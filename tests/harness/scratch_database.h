#pragma once

#include <string>
#include <vector>

#include "lib/store/head.h"
#include "tests/support/results.h"

namespace vtr::test {

// A new, empty database, on one PostgreSQL server that all the tests share.
class ScratchDatabase {
 public:
  ScratchDatabase();
  ~ScratchDatabase();

  const std::string& url() const { return url_; }
  store::Database& connection() { return connection_; }

  // A versioned table as it stands at the head.
  template <typename Row>
  std::vector<Row> Rows() {
    return Must(store::Table<Row>::All(connection_, Must(store::ReadHead(connection_)).revision));
  }

 private:
  const std::string name_;
  const std::string url_;
  store::Database connection_;
};

}  // namespace vtr::test
