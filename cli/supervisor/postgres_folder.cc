#include "cli/supervisor/postgres_folder.h"

#include <fcntl.h>
#include <pwd.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

#include "lib/base/file.h"
#include "lib/base/stop.h"
#include "lib/base/text.h"
#include "lib/base/time.h"

namespace vtr::supervisor {
namespace {

namespace fs = std::filesystem;

Result<Descriptor> OpenFolder(const std::string& path) {
  Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder.is_open()) return SystemError("open", path);
  return folder;
}

// The lock lasts until every copy of the descriptor is closed, in whichever process. Gives nothing
// if another still holds it after `patience`.
Result<std::optional<Descriptor>> LockFolder(const std::string& path, absl::Duration patience,
                                             const std::stop_token& stop) {
  ASSIGN_OR_RETURN(Descriptor folder, OpenFolder(path));
  const absl::Time deadline = Now() + patience;
  while (flock(folder.number(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK) return SystemError("lock", path);
    if (Now() >= deadline || !Sleep(kPollInterval, stop)) return std::nullopt;
  }
  return folder;
}

// Returns the absolute path.
Result<std::string> MakeDataDir(const std::string& data_dir) {
  std::error_code error;
  if (fs::create_directories(data_dir, error)) {
    fs::permissions(data_dir, fs::perms::owner_all, error);
  }
  const fs::path path = error ? fs::path() : fs::canonical(data_dir, error);
  if (!error && access(path.c_str(), W_OK | X_OK) != 0) error = {errno, std::generic_category()};
  if (!error) return path.string();
  return Fail(Code::kInvalid, "cannot use DATA_DIR {}: {}; set it to a folder that you can write",
              Quote(data_dir), error.message());
}

Result<Account> UnprivilegedAccount() {
  for (const char* name : {"postgres", "nobody"}) {
    passwd entry{};
    passwd* found = nullptr;
    char buffer[4096];
    getpwnam_r(name, &entry, buffer, sizeof buffer, &found);
    if (found != nullptr && entry.pw_uid != 0) return Account{entry.pw_uid, entry.pw_gid};
  }
  return Fail(Code::kNotFound,
              "PostgreSQL will not run as root, and there is no user postgres or nobody; "
              "run vtr as another user");
}

// The contents go first, so the new owner cannot swap them for links meanwhile. There are contents
// when root has restored the folder from a copy.
Status HandOver(const std::string& path, const Account& account) {
  std::error_code error;
  for (fs::recursive_directory_iterator entry(path, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    if (lchown(entry->path().c_str(), account.user, account.group) != 0) {
      return SystemError("change the owner of", entry->path().string());
    }
  }
  if (chown(path.c_str(), account.user, account.group) != 0) {
    return SystemError("change the owner of", path);
  }
  return {};
}

// Variables such as PGPORT and PGDATA are meant for another server.
config::Environment PostgresEnvironment() {
  config::Environment environment = config::ReadEnvironment();
  std::erase_if(environment, [](const auto& variable) { return variable.first.starts_with("PG"); });
  environment["LC_ALL"] = "C";
  return environment;
}

bool HoldsPostgres(const fs::path& folder) {
  return access((folder / "postgres").c_str(), X_OK) == 0 &&
         access((folder / "initdb").c_str(), X_OK) == 0;
}

}  // namespace

Result<PostgresFolder> PostgresFolder::Claim(const std::string& data_dir,
                                             const std::stop_token& stop) {
  ASSIGN_OR_RETURN(const std::string root, MakeDataDir(data_dir));
  // A process that was killed a moment ago may not have let go yet.
  ASSIGN_OR_RETURN(auto claim, LockFolder(root, absl::Milliseconds(500), stop));
  if (!claim) {
    return Fail(Code::kUnavailable,
                "DATA_DIR {} is in use by another vtr; stop that one, or set another DATA_DIR",
                Quote(root));
  }

  PostgresFolder folder;
  folder.claim_ = *std::move(claim);
  folder.path_ = root + "/postgres";
  folder.log_path_ = root + "/postgres.log";
  RETURN_IF_ERROR(folder.MakePrivate());
  folder.log_ = Descriptor(open(folder.log_path_.c_str(),
                                O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_NOFOLLOW | O_CLOEXEC,
                                S_IRUSR | S_IWUSR));
  if (!folder.log_.is_open()) return SystemError("write", folder.log_path_);
  return folder;
}

Status PostgresFolder::MakePrivate() {
  if (mkdir(path_.c_str(), S_IRWXU) != 0 && errno != EEXIST) return SystemError("create", path_);
  ASSIGN_OR_RETURN(folder_, OpenFolder(path_));
  struct stat info{};
  if (fchmod(folder_.number(), S_IRWXU) != 0 || fstat(folder_.number(), &info) != 0) {
    return SystemError("take charge of", path_);
  }
  if (geteuid() != 0) return {};
  if (info.st_uid != 0) {
    account_ = Account{info.st_uid, info.st_gid};
    return {};
  }
  ASSIGN_OR_RETURN(account_, UnprivilegedAccount());
  return HandOver(path_, *account_);
}

std::string PostgresFolder::SocketFolder() const {
  // A socket's path is short, and libpq reads a comma as the start of another host.
  constexpr size_t kLongest = sizeof(sockaddr_un::sun_path) - sizeof("/.s.PGSQL.5432");
  if (path_.size() <= kLongest && path_.find(',') == std::string::npos) return path_;
  return fmt::format("/proc/{}/fd/{}", getpid(), folder_.number());
}

std::string PostgresFolder::InnerPath() {
  return fmt::format("/proc/self/fd/{}", kInheritedDescriptor);
}

Result<std::unique_ptr<Process>> PostgresFolder::Run(std::vector<std::string> argv) const {
  // All that the program forks inherits this lock, which is how AwaitVacancy sees them.
  ASSIGN_OR_RETURN(const Descriptor lock, OpenFolder(path_));
  if (flock(lock.number(), LOCK_SH) != 0) return SystemError("lock", path_);
  return Process::Start({.argv = std::move(argv),
                         .environment = PostgresEnvironment(),
                         .account = account_,
                         .output = log_.number(),
                         .inherited = lock.number(),
                         .orphan_signal = SIGINT});
}

Status PostgresFolder::AwaitVacancy(const std::stop_token& stop) const {
  ASSIGN_OR_RETURN(const auto lock, LockFolder(path_, absl::Seconds(30), stop));
  if (lock) return {};
  return Fail(Code::kUnavailable, "an earlier PostgreSQL is still running in {}; end it first",
              path_);
}

Error PostgresFolder::Complaint(std::string_view what_happened) const {
  const Result<std::string> log = ReadFile(log_path_);
  const std::vector<std::string_view> lines = Split(log.ok() ? Trim(*log) : "", '\n');
  const auto is_grave = [](std::string_view line) {
    return line.find("FATAL:") != line.npos || line.find("PANIC:") != line.npos ||
           line.find("error:") != line.npos;
  };
  const auto grave = std::find_if(lines.rbegin(), lines.rend(), is_grave);
  return Fail(Code::kInternal, "{}: {}; see {}", what_happened,
              grave != lines.rend() ? *grave : lines.back(), log_path_);
}

Result<std::string> FindPostgres(std::string_view version) {
  const fs::path debian = "/usr/lib/postgresql";
  if (!version.empty() && HoldsPostgres(debian / version / "bin")) {
    return (debian / version / "bin").string();
  }

  std::error_code error;
  int64_t newest = 0;
  for (fs::directory_iterator entry(debian, error); !error && entry != fs::end(entry);
       entry.increment(error)) {
    if (!HoldsPostgres(entry->path() / "bin")) continue;
    newest = std::max(newest, ParseInt(entry->path().filename().string()).value_or(0));
  }
  if (newest > 0) return (debian / std::to_string(newest) / "bin").string();

  if (const auto initdb = FindProgram("initdb")) {
    const fs::path folder = fs::canonical(*initdb, error).parent_path();
    if (!error && HoldsPostgres(folder)) return folder.string();
  }
  return Fail(Code::kNotFound,
              "PostgreSQL's server is not installed: install it (apt install postgresql), put its "
              "initdb on PATH, or set DATABASE_URL to use a server elsewhere");
}

}  // namespace vtr::supervisor
