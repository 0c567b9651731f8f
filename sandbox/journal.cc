#include "sandbox/journal.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::sandbox {

Result<std::unique_ptr<Journal>> Journal::Open(std::string path) {
  const int descriptor = open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
  std::unique_ptr<Journal> journal(new Journal(std::move(path), descriptor));
  if (descriptor < 0) return journal->Failure();
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    return Fail(Code::kUnavailable, "another sandbox is using {}: stop it, or set another DATA_DIR",
                journal->path_);
  }
  ASSIGN_OR_RETURN(const std::string text, ReadFile(journal->path_));
  if (ftruncate(descriptor, static_cast<off_t>(text.rfind('\n') + 1)) != 0)
    return journal->Failure();
  return journal;
}

Journal::~Journal() {
  if (descriptor_ >= 0) close(descriptor_);
}

Error Journal::Failure() const {
  return Fail(Code::kUnavailable, "cannot write {}: {}", path_, std::strerror(errno));
}

Result<json::Array> Journal::Read() const {
  ASSIGN_OR_RETURN(const std::string text, ReadFile(path_));
  json::Array entries;
  for (const std::string_view line : Split(text, '\n')) {
    if (Trim(line).empty()) continue;
    Result<json::Value> entry = json::Parse(line, {.depth = 128});
    if (!entry.ok()) {
      return Fail(Code::kInvalid, "{}:{}: it is damaged; --reset starts a new network", path_,
                  entries.size() + 1);
    }
    entries.push_back(*std::move(entry));
  }
  return entries;
}

Status Journal::Append(const json::Value& entry) {
  const std::string line = json::Write(entry) + "\n";
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) return Failure();
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  if (fdatasync(descriptor_) != 0) return Failure();
  return {};
}

Status Journal::Clear() {
  if (ftruncate(descriptor_, 0) != 0) return Failure();
  return {};
}

}  // namespace vtr::sandbox
