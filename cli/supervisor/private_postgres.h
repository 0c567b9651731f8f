#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "lib/base/result.h"

namespace vtr::supervisor {

// A PostgreSQL server of our own, which other users of the machine cannot reach. It is restarted
// if it dies, shut down by the destructor, and does not outlive this process.
class PrivatePostgres {
 public:
  // Creates `data_dir` and the database in it when they are missing, and returns once the server
  // takes connections. Fails with kNotFound when PostgreSQL is not installed, and with kUnavailable
  // when another process is using `data_dir` or `stop` comes first. PostgreSQL refuses to run as
  // root, so root runs it as the user postgres, or else nobody.
  static Result<std::unique_ptr<PrivatePostgres>> Start(const std::string& data_dir,
                                                        const std::stop_token& stop = {});
  ~PrivatePostgres();

  // A libpq URL for the superuser, good for DATABASE_URL. It holds across restarts of the server.
  std::string url() const;

 private:
  class Server;
  explicit PrivatePostgres(std::unique_ptr<Server> server);

  std::unique_ptr<Server> server_;
};

}  // namespace vtr::supervisor
