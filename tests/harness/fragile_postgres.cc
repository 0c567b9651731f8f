#include "tests/harness/fragile_postgres.h"

#include "lib/store/database.h"
#include "tests/harness/process_tree.h"
#include "tests/support/results.h"

namespace vtr::test {

FragilePostgres::FragilePostgres()
    : server_(Must(supervisor::PrivatePostgres::Start(folder_.Path("data")))) {
  // The machine outlives the server, so a crash loses the same writes with or without fsync.
  store::Database administrator(url(), "test");
  Must(administrator.RunScript("ALTER SYSTEM SET fsync = off"));
  Must(administrator.RunScript("SELECT pg_reload_conf()"));
}

FragilePostgres::~FragilePostgres() { Thaw(); }

std::string FragilePostgres::socket_path() const {
  return folder_.Path("data/postgres/.s.PGSQL.5432");
}

std::string FragilePostgres::UrlThrough(const Relay& relay) {
  return fmt::format("postgresql://vtr@127.0.0.1:{}/postgres", relay.port().number());
}

void FragilePostgres::Quit() {
  if (const auto postmaster = Postmaster()) kill(*postmaster, SIGQUIT);
}

void FragilePostgres::Disconnect() {
  Must(store::Database(url(), "test").Run(R"(
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE backend_type = 'client backend' AND pid <> pg_backend_pid())"));
}

// The file outlives a crash, and its number may then be given to a stranger.
std::optional<pid_t> FragilePostgres::Postmaster() const {
  const pid_t id = folder_.ReadPid("data/postgres/data/postmaster.pid");
  return DescendantsOf(getpid()).contains(id) ? std::optional(id) : std::nullopt;
}

void FragilePostgres::SignalAll(int signal) {
  const std::optional<pid_t> postmaster = Postmaster();
  if (!postmaster) return;
  // So that it starts no child while they are counted.
  kill(*postmaster, SIGSTOP);
  for (const auto& [child, command] : DescendantsOf(*postmaster)) kill(child, signal);
  kill(*postmaster, signal);
}

}  // namespace vtr::test
