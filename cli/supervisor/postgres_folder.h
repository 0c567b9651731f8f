#pragma once

#include <optional>
#include <stop_token>
#include <string>
#include <string_view>

#include "cli/supervisor/descriptor.h"
#include "cli/supervisor/process.h"
#include "lib/base/result.h"

namespace vtr::supervisor {

// DATA_DIR/postgres, which holds the private server's data and socket, and which only the server's
// user can enter. While this object lives, no other can be claimed for the same DATA_DIR.
class PostgresFolder {
 public:
  static Result<PostgresFolder> Claim(const std::string& data_dir, const std::stop_token& stop);

  const std::string& path() const { return path_; }

  // The path under which this process and its children can reach the socket.
  std::string SocketFolder() const;

  // The path by which PostgreSQL reaches the folder: through its inherited descriptor, which works
  // even when its user may not enter the folders above, such as /root.
  static std::string InnerPath();

  // Runs one of PostgreSQL's programs as the folder's owner, with its output in the log.
  Result<std::unique_ptr<Process>> Run(std::vector<std::string> argv) const;

  // Waits until every process of an earlier Run has ended, even one that a killed vtr left behind.
  Status AwaitVacancy(const std::stop_token& stop) const;

  // An error that gives the last complaint in the log, and where to read more.
  Error Complaint(std::string_view what_happened) const;

 private:
  PostgresFolder() = default;
  Status MakePrivate();

  std::string path_;
  std::string log_path_;
  std::optional<Account> account_;
  Descriptor claim_;
  Descriptor folder_;
  Descriptor log_;
};

// The folder of PostgreSQL's programs: Debian's of this major version if there is one, else
// Debian's newest, else the one on PATH.
Result<std::string> FindPostgres(std::string_view version = "");

}  // namespace vtr::supervisor
