#include "lib/base/file.h"

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace vtr {
namespace {

using File = std::unique_ptr<FILE, int (*)(FILE*)>;

Error FileError(std::string_view action, const std::string& path) {
  const int cause = errno;
  return Fail(cause == ENOENT ? Code::kNotFound : Code::kUnavailable, "cannot {} {}: {}", action,
              path, std::generic_category().message(cause));
}

}  // namespace

Result<std::string> ReadFile(const std::string& path, size_t most_bytes) {
  const File file(std::fopen(path.c_str(), "rbe"), std::fclose);
  if (!file) return FileError("read", path);
  std::string bytes;
  char buffer[16384];
  while (const size_t count = std::fread(buffer, 1, sizeof buffer, file.get())) {
    bytes.append(buffer, count);
    if (bytes.size() > most_bytes) {
      return Fail(Code::kLimitExceeded, "cannot read {}: it is larger than {} MiB", path,
                  most_bytes >> 20);
    }
  }
  if (std::ferror(file.get()) != 0) return FileError("read", path);
  return bytes;
}

Status WriteFile(const std::string& path, std::string_view bytes) {
  const File file(std::fopen(path.c_str(), "wbe"), std::fclose);
  if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size() ||
      std::fflush(file.get()) != 0) {
    return FileError("write", path);
  }
  return {};
}

}  // namespace vtr
