#include "cli/tools/input_file.h"

#include <algorithm>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/cesr/stream.h"
#include "lib/config/json_syntax.h"
#include "lib/credential/skim.h"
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

Status SkimLog(std::string_view text, const std::string& name, InputFile& file) {
  size_t lines_before = 0;
  for (const std::string_view line : Split(text, '\n')) {
    if (const auto entry = json::Parse(line); entry.ok()) {
      file.log_of = (*entry)["state"]["id"].string();
      file.log_poses_as_credential |= credential::LooksLikeCredential(*entry);
    } else if (!Trim(line).empty()) {
      RETURN_IF_ERROR(config::ParseHandwritten(std::string(lines_before, '\n').append(line), name));
    }
    ++lines_before;
  }
  if (file.log_of.empty())
    return Fail(Code::kInvalid, "{} is no DID log: its last entry has no state.id", name);
  return {};
}

}  // namespace

Result<InputFile> ReadInput(const std::string& path) {
  const std::string name = path == "-" ? "standard input" : path;
  // UTF-16 doubles the size.
  const Result<std::string> bytes =
      ReadFile(path == "-" ? "/dev/stdin" : path, 2 * trust::kLargestDidLog);
  if (!bytes.ok()) return Error{Code::kInvalid, bytes.error().message};
  std::string storage;
  std::string text(DecodeText(*bytes, storage));
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r' && text[i + 1] != '\n') text[i] = '\n';
  }
  std::erase(text, '\r');

  InputFile file{.text = std::string(Trim(text))};
  if (file.text.empty()) return Fail(Code::kInvalid, "{} is empty", name);
  file.is_stream = cesr::LooksLikeStream(file.text);
  if (file.is_stream) return file;
  if (IsLog(name, file.text)) {
    RETURN_IF_ERROR(SkimLog(text, name, file));
  } else if (IsJwt(file.text)) {
    // A long one is often wrapped.
    std::erase_if(file.text, [](char c) { return c == '\n' || c == ' ' || c == '\t'; });
  } else {
    RETURN_IF_ERROR(config::ParseHandwritten(text, name));
  }
  return file;
}

Result<Mapping> ReadMapping(const std::string& text) {
  const size_t equals = text.rfind('=');
  if (equals == std::string::npos) {
    return Fail(Code::kInvalid, "--map takes URL=FILE, not {}", Quote(text));
  }
  return Mapping{text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace vtr::tools
