#pragma once

#include <memory>
#include <string>

#include "cli/supervisor/postgres_folder.h"
#include "tests/harness/port.h"
#include "tests/harness/program.h"

namespace vtr::test {

// A PostgreSQL server on loopback that admits the user "vtr", only over TLS and with the password.
// Its certificate is for 127.0.0.1.
class TlsPostgres {
 public:
  explicit TlsPostgres(const std::string& password);
  ~TlsPostgres();

  std::string port() const { return port_.number(); }
  // The authority of its certificate.
  std::string root_file() const { return scratch_.Path("root.pem"); }

 private:
  // In the server's folder, for the server's user alone.
  void Save(std::string_view name, std::string_view bytes) const;

  Scratch scratch_;
  ReservedPort port_;
  supervisor::PostgresFolder folder_;
  std::unique_ptr<supervisor::Process> server_;
};

}  // namespace vtr::test
