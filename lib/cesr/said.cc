#include "lib/cesr/said.h"

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"

namespace vtr::cesr {

Status CheckSaid(std::string_view text, std::string_view said,
                 std::initializer_list<std::string_view> fields) {
  if (said.size() == kIdentifierSize && said[0] >= 'F' && said[0] <= 'I' && Decode(said, 1)) {
    return Fail(Code::kUnsupported, "the SAID {} is not a BLAKE3 digest", said);
  }
  if (!IsDigest(said)) return Fail(Code::kInvalid, "{} is not a SAID of CESR 1.0", Quote(said));
  // The first match will do: were it another member, the text would hold its own digest.
  std::string blanked(text);
  for (const std::string_view field : fields) {
    const std::string member = fmt::format(R"("{}":"{})", field, said);
    const size_t at = blanked.find(member);
    if (at == std::string::npos) return Fail(Code::kInvalid, "{} is not compact JSON", said);
    blanked.replace(at + member.size() - said.size(), said.size(), said.size(), '#');
  }
  if (DigestOf(blanked) == said) return {};
  return Fail(Code::kInvalid, "the SAID {} does not match its content", said);
}

std::string_view BlockOf(std::string_view text, std::string_view name) {
  const std::string opening = fmt::format(R"("{}":{{)", name);
  size_t start = 0;
  int depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      if (depth == 1 && text.substr(at).starts_with(opening)) start = at + opening.size() - 1;
      for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '{') {
      ++depth;
    } else if (text[at] == '}' && --depth == 1 && start != 0) {
      return text.substr(start, at + 1 - start);
    }
  }
  return {};
}

}  // namespace vtr::cesr
