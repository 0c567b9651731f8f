#pragma once

#include <memory>
#include <string>

#include "cli/supervisor/private_postgres.h"
#include "tests/harness/program.h"
#include "tests/harness/relay.h"

namespace vtr::test {

// A PostgreSQL server of one test's own, with an empty database, which that test may harm.
class FragilePostgres {
 public:
  FragilePostgres();
  ~FragilePostgres();

  // Straight to the server.
  std::string url() const { return server_->url(); }
  // For a Relay, and the URL that leads through that relay.
  std::string socket_path() const;
  static std::string UrlThrough(const Relay& relay);

  // After either of these it starts again by itself, and recovers from its write-ahead log.
  // SIGKILL for every process.
  void Crash() { SignalAll(SIGKILL); }
  // An immediate shutdown.
  void Quit();

  void Freeze() { SignalAll(SIGSTOP); }
  void Thaw() { SignalAll(SIGCONT); }

  // Ends every client's session, as an administrator might.
  void Disconnect();

 private:
  // Nothing while none runs.
  std::optional<pid_t> Postmaster() const;
  void SignalAll(int signal);

  Scratch folder_;
  std::unique_ptr<supervisor::PrivatePostgres> server_;
};

}  // namespace vtr::test
