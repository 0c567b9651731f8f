#include "tests/guards/tls_postgres.h"

#include <sys/stat.h>

#include "lib/http/certificate.h"
#include "lib/store/database.h"
#include "tests/support/results.h"

namespace vtr::test {

TlsPostgres::TlsPostgres(const std::string& password)
    : folder_(Must(supervisor::PostgresFolder::Claim(scratch_.Path("server"), {}))) {
  const std::string programs = Must(supervisor::FindPostgres());
  const std::string inner = supervisor::PostgresFolder::InnerPath();
  Save("password", password);
  const auto exit =
      Must(folder_.Run({programs + "/initdb", "--pgdata=" + inner + "/data", "--username=vtr",
                        "--pwfile=" + inner + "/password", "--auth=scram-sha-256",
                        "--encoding=UTF8", "--locale=C.UTF-8", "--no-sync"}))
          ->Wait(absl::InfiniteFuture());
  if (exit->code != 0) throw std::runtime_error(folder_.Complaint("initdb failed").message);

  const http::LocalCertificates certificates = Must(http::MakeLocalCertificates({"127.0.0.1"}));
  Must(WriteFile(root_file(), certificates.authority));
  Save("data/server.crt", certificates.server.certificate);
  Save("data/server.key", certificates.server.private_key);
  Save("data/pg_hba.conf", "hostssl all vtr 127.0.0.1/32 scram-sha-256\n");
  server_ = Must(folder_.Run({programs + "/postgres", "-D", inner + "/data", "--port=" + port(),
                              "--listen_addresses=127.0.0.1",
                              "--unix_socket_directories=", "--ssl=on", "--fsync=off"}));

  store::Database probe(
      fmt::format("host=127.0.0.1 port={} user=vtr password='{}' dbname=postgres sslmode=require",
                  port(), password),
      "test");
  if (!Eventually([&] { return probe.RunScript("SELECT 1").ok(); })) {
    throw std::runtime_error(folder_.Complaint("PostgreSQL did not start").message);
  }
}

TlsPostgres::~TlsPostgres() {
  server_->Signal(SIGQUIT);
  server_->Wait(Now() + absl::Minutes(1));
}

void TlsPostgres::Save(std::string_view name, std::string_view bytes) const {
  const std::string path = fmt::format("{}/{}", folder_.path(), name);
  Must(WriteFile(path, bytes));
  struct stat owner = {};
  if (stat(folder_.path().c_str(), &owner) != 0 || chmod(path.c_str(), 0600) != 0 ||
      chown(path.c_str(), owner.st_uid, owner.st_gid) != 0) {
    throw std::runtime_error("cannot hand over " + path);
  }
}

}  // namespace vtr::test
