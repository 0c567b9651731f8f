#include "services/gateway/core/change_cursor.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::gateway {

Result<ChangeCursor> ChangeCursor::Parse(std::string_view text) {
  const Error malformed =
      Fail(Code::kInvalid, "{} is not a cursor of the change stream", Quote(text));
  const std::string decoded = Base64UrlDecode(text).value_or("");
  const auto fields = Split(decoded, ' ');
  if (fields.size() < 3 || fields.size() > 4 || fields[0] != "changes") return malformed;
  ChangeCursor cursor{{ParseInt(fields[1]).value_or(0), std::string(fields[2])}};
  if (cursor.position.revision < 1) return malformed;
  if (fields.size() == 3) return cursor;
  const std::optional<int64_t> micros = ParseInt(fields[3]);
  if (!micros) return malformed;
  cursor.committed_at = absl::FromUnixMicros(*micros);
  return cursor;
}

std::string ChangeCursor::Format() const {
  std::string text = fmt::format("changes {} {}", position.revision, position.did);
  if (committed_at) text += fmt::format(" {}", absl::ToUnixMicros(*committed_at));
  return Base64UrlEncode(text);
}

}  // namespace vtr::gateway
