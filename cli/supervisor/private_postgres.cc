#include "cli/supervisor/private_postgres.h"

#include <filesystem>
#include <future>
#include <thread>

#include "cli/supervisor/backoff.h"
#include "cli/supervisor/postgres_folder.h"
#include "cli/supervisor/process.h"
#include "lib/base/encoding.h"
#include "lib/base/file.h"
#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "lib/base/text.h"
#include "lib/base/time.h"

namespace vtr::supervisor {
namespace {

constexpr absl::Duration kShutdownGrace = absl::Seconds(10);

Error Interrupted() { return Fail(Code::kUnavailable, "stopped while PostgreSQL was starting"); }

// Empty when the file cannot be read.
std::string LineOf(const std::string& path, size_t index) {
  const Result<std::string> text = ReadFile(path);
  if (!text.ok()) return "";
  const std::vector<std::string_view> lines = Split(*text, '\n');
  return index < lines.size() ? std::string(Trim(lines[index])) : "";
}

// PostgreSQL takes a lock file for live whenever its process id exists, even as a zombie or as
// another program. A file that does name a server, say one started by hand, must stay.
void RemoveIfStale(const std::string& lock_file) {
  const std::optional<int64_t> id = ParseInt(LineOf(lock_file, 0));
  const std::string command = id ? LineOf(fmt::format("/proc/{}/cmdline", std::abs(*id)), 0) : "";
  const std::string_view program = Split(command, '\0').front();
  if (!program.ends_with("postgres") && !program.ends_with("postmaster")) unlink(lock_file.c_str());
}

}  // namespace

// All of PostgreSQL's processes are started by one thread, because they end when it does.
class PrivatePostgres::Server {
 public:
  explicit Server(PostgresFolder folder) : folder_(std::move(folder)) {}

  Status Start(const std::stop_token& stop) {
    std::future<Status> started = started_.get_future();
    keeper_ = std::jthread([this](const std::stop_token& shutdown) { Keep(shutdown); });
    const std::stop_callback forward(stop, [this] { keeper_.request_stop(); });
    return started.get();
  }

  std::string url() const {
    return fmt::format("postgresql://vtr@/postgres?host={}&port=5432",
                       PercentEncode(folder_.SocketFolder()));
  }

 private:
  void Keep(const std::stop_token& shutdown) {
    const Status first = Launch(shutdown);
    started_.set_value(first);
    if (first.ok()) RestartUntil(shutdown);
    if (!postmaster_) return;
    postmaster_->Signal(SIGINT);  // Fast shutdown: ends the sessions, then writes a checkpoint.
    postmaster_->Wait(Now() + kShutdownGrace);
    postmaster_.reset();
  }

  void RestartUntil(const std::stop_token& shutdown) {
    Backoff backoff;
    while (Sleep(5 * kPollInterval, shutdown)) {
      const std::optional<Exit> exit = postmaster_->Poll();
      if (!exit) continue;
      log::Warn("PostgreSQL {}; restarting it", exit->description);
      absl::Duration pause = backoff.After(postmaster_->uptime());
      while (Sleep(pause, shutdown)) {
        const Status launched = Launch(shutdown);
        if (launched.ok() || shutdown.stop_requested()) break;
        log::Error("{}", launched.error().message);
        pause = backoff.After(absl::ZeroDuration());
      }
    }
  }

  Status Launch(const std::stop_token& shutdown) {
    ASSIGN_OR_RETURN(const std::string programs, FindPostgres(LineOf(Path("data/PG_VERSION"), 0)));
    if (access(Path("data").c_str(), F_OK) != 0) RETURN_IF_ERROR(Initialize(programs, shutdown));

    RETURN_IF_ERROR(folder_.AwaitVacancy(shutdown));
    RemoveIfStale(Path("data/postmaster.pid"));
    RemoveIfStale(Path(".s.PGSQL.5432.lock"));
    const std::string inner = PostgresFolder::InnerPath();
    ASSIGN_OR_RETURN(postmaster_,
                     folder_.Run({programs + "/postgres", "-D", inner + "/data", "--port=5432",
                                  "--listen_addresses=", "--unix_socket_directories=" + inner,
                                  "--cluster_name=vtr", "--log_checkpoints=off"}));
    while (!IsReady()) {
      const std::optional<Exit> exit = postmaster_->Wait(Now() + kPollInterval, shutdown);
      if (shutdown.stop_requested()) return Interrupted();
      if (exit) return folder_.Complaint("PostgreSQL " + exit->description);
    }
    return {};
  }

  // Works under another name, so that "data" is either absent or complete.
  Status Initialize(const std::string& programs, const std::stop_token& shutdown) {
    log::Info("creating a database in {}", folder_.path());
    RETURN_IF_ERROR(folder_.AwaitVacancy(shutdown));
    std::error_code ignored;  // initdb complains about anything that is left.
    std::filesystem::remove_all(Path("data.new"), ignored);

    // No password is needed, since only the folder's owner can reach the socket.
    ASSIGN_OR_RETURN(
        const auto initdb,
        folder_.Run({programs + "/initdb", "--pgdata=" + PostgresFolder::InnerPath() + "/data.new",
                     "--username=vtr", "--auth-local=trust", "--auth-host=reject",
                     "--encoding=UTF8", "--locale=C.UTF-8"}));
    const std::optional<Exit> exit = initdb->Wait(absl::InfiniteFuture(), shutdown);
    if (!exit) return Interrupted();
    if (exit->code != 0) return folder_.Complaint("initdb " + exit->description);
    if (std::rename(Path("data.new").c_str(), Path("data").c_str()) != 0) {
      return SystemError("create", Path("data"));
    }
    return {};
  }

  // The server keeps its process id on the first line of this file, and its state on the eighth.
  bool IsReady() const {
    const std::string file = Path("data/postmaster.pid");
    return ParseInt(LineOf(file, 0)) == postmaster_->id() && LineOf(file, 7) == "ready";
  }

  std::string Path(std::string_view name) const {
    return fmt::format("{}/{}", folder_.path(), name);
  }

  const PostgresFolder folder_;
  std::unique_ptr<Process> postmaster_;
  std::promise<Status> started_;
  std::jthread keeper_;
};

Result<std::unique_ptr<PrivatePostgres>> PrivatePostgres::Start(const std::string& data_dir,
                                                                const std::stop_token& stop) {
  ASSIGN_OR_RETURN(PostgresFolder folder, PostgresFolder::Claim(data_dir, stop));
  auto server = std::make_unique<Server>(std::move(folder));
  RETURN_IF_ERROR(server->Start(stop));
  return std::unique_ptr<PrivatePostgres>(new PrivatePostgres(std::move(server)));
}

PrivatePostgres::PrivatePostgres(std::unique_ptr<Server> server) : server_(std::move(server)) {}

PrivatePostgres::~PrivatePostgres() = default;

std::string PrivatePostgres::url() const { return server_->url(); }

}  // namespace vtr::supervisor
