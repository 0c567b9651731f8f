#include "cli/tools/input_file.h"

#include <algorithm>
#include <filesystem>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/config/json_syntax.h"
#include "lib/json/parse.h"
#include "lib/trust/link.h"

namespace vtr::tools {
namespace {

bool IsLog(std::string_view name, std::string_view text) {
  const auto first = json::Parse(text.substr(0, text.find('\n')));
  return LowerAscii(name).ends_with(".jsonl") ||
         (first.ok() && first->Find("versionId") != nullptr);
}

// Every JOSE header is a JSON object, which base64url writes so.
bool IsJwt(std::string_view text) { return text.starts_with("ey") || text.starts_with("ew"); }

Result<std::string> DidOfLog(std::string_view text, const std::string& name) {
  std::string did;
  size_t lines_before = 0;
  for (const std::string_view line : Split(text, '\n')) {
    if (const auto entry = json::Parse(line); entry.ok()) {
      did = (*entry)["state"]["id"].string();
    } else if (!Trim(line).empty()) {
      RETURN_IF_ERROR(config::ParseHandwritten(std::string(lines_before, '\n').append(line), name));
    }
    ++lines_before;
  }
  if (did.empty())
    return Fail(Code::kInvalid, "{} is no DID log: its last entry has no state.id", name);
  return did;
}

}  // namespace

Result<InputFile> ReadInput(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  std::error_code unknown;
  if (const auto size = std::filesystem::file_size(path, unknown);
      !unknown && size > 2 * trust::kLargestDidLog) {
    return Fail(Code::kInvalid, "{} is larger than any document may be", name);
  }
  const Result<std::string> bytes = ReadFile(path == "-" ? "/dev/stdin" : path);
  if (!bytes.ok()) return Error{Code::kInvalid, bytes.error().message};
  std::string storage;
  std::string text(DecodeText(*bytes, storage));
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] != '\n') text[i] = '\n';
  }
  std::erase(text, '\r');

  InputFile file{.text = std::string(Trim(text))};
  if (file.text.empty()) return Fail(Code::kInvalid, "{} is empty", name);
  if (IsLog(name, file.text)) {
    ASSIGN_OR_RETURN(file.log_of, DidOfLog(text, name));
  } else if (IsJwt(file.text)) {
    // A long one is often wrapped.
    std::erase_if(file.text, [](char c) { return c == '\n' || c == ' ' || c == '\t'; });
  } else {
    RETURN_IF_ERROR(config::ParseHandwritten(text, name));
  }
  return file;
}

}  // namespace vtr::tools
