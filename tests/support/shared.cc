#include "tests/support/shared.h"

#include <cstdlib>
#include <filesystem>

#include "lib/base/file.h"
#include "tests/support/results.h"

namespace vtr::test {

std::string SharedPath(std::string_view relative) {
  const char* folder = std::getenv("VTR_SHARED");
  return fmt::format("{}/{}", folder != nullptr ? folder : VTR_SOURCE_DIR "/../shared", relative);
}

bool HasShared() { return std::filesystem::exists(SharedPath("vectors")); }

std::string SharedText(std::string_view relative) { return Must(ReadFile(SharedPath(relative))); }

json::Value SharedJson(std::string_view relative) { return Json(SharedText(relative)); }

}  // namespace vtr::test
