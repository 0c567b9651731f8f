#include "tests/gateway_faults/replica.h"

#include <fstream>

#include "cli/supervisor/postgres_folder.h"
#include "lib/base/encoding.h"
#include "tests/support/results.h"

namespace vtr::test {

Replica::Replica(const FragilePostgres& primary) : stream_(primary.socket_path()) {
  const std::string data = folder_.Path("replica/postgres/data");
  const Transcript output;
  Program backup({Must(supervisor::FindPostgres()) + "/pg_basebackup", "--dbname=" + primary.url(),
                  "--pgdata=" + data, "--checkpoint=fast", "--no-sync", "--no-manifest"},
                 {}, output);
  if (backup.Wait() != 0) throw std::runtime_error("pg_basebackup failed: " + output.text());
  std::ofstream(data + "/standby.signal").flush();
  std::ofstream(data + "/postgresql.auto.conf", std::ios::app)
      << "primary_conninfo = '" << FragilePostgres::UrlThrough(stream_) << "'\n"
      << "wal_retrieve_retry_interval = 100ms\n";
  Start();
}

void Replica::Start() {
  server_ = Must(supervisor::PrivatePostgres::Start(folder_.Path("replica")));
  url_ = server_->url();
}

void Replica::PauseReplay() {
  Ask("SELECT pg_wal_replay_pause()");
  if (!Eventually([&] { return Ask("SELECT pg_get_wal_replay_pause_state()") == "paused"; })) {
    throw std::runtime_error("gave up waiting for replay to pause");
  }
}

std::string Replica::Ask(std::string_view sql) const {
  return Must(store::Database(url_, "test").Query(sql)).Get<std::string>(0, 0);
}

std::string DatabaseAddress::url() const {
  return "postgresql://vtr@/postgres?host=" + PercentEncode(folder_.Path(""));
}

void DatabaseAddress::PointAt(const std::string& socket_path) {
  std::filesystem::create_symlink(socket_path, folder_.Path("next"));
  std::filesystem::rename(folder_.Path("next"), folder_.Path(".s.PGSQL.5432"));
}

}  // namespace vtr::test
