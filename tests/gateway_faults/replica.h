#pragma once

#include <memory>
#include <string>

#include "lib/store/database.h"
#include "tests/harness/fragile_postgres.h"

namespace vtr::test {

// A hot standby, made by pg_basebackup, that streams from a primary.
class Replica {
 public:
  explicit Replica(const FragilePostgres& primary);

  std::string url() const { return url_; }
  std::string socket_path() const { return folder_.Path("replica/postgres/.s.PGSQL.5432"); }

  void Stop() { server_.reset(); }
  void Start();

  // It returns once replay stands still.
  void PauseReplay();
  void ResumeReplay() { Ask("SELECT pg_wal_replay_resume()"); }
  // It gets nothing more from the primary.
  void CutOff() { stream_.Set(Relay::State::kResetting); }
  void Promote() { Ask("SELECT pg_promote()"); }

  // The first value of the result.
  std::string Ask(std::string_view sql) const;

 private:
  Scratch folder_;
  // The server's user may not enter the folder of the primary's socket.
  Relay stream_;
  std::unique_ptr<supervisor::PrivatePostgres> server_;
  std::string url_;
};

// One address for whichever server it is pointed at, like a name in DNS. Connections that are open
// stay where they are.
class DatabaseAddress {
 public:
  explicit DatabaseAddress(const std::string& socket_path) { PointAt(socket_path); }

  std::string url() const;
  void PointAt(const std::string& socket_path);

 private:
  Scratch folder_;
};

}  // namespace vtr::test
