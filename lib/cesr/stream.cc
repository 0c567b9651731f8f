#include "lib/cesr/stream.h"

#include <charconv>

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::cesr {
namespace {

// Each message starts as {"v":"KERI10JSON0000fd_".
constexpr std::string_view kOpening = R"({"v":")";
constexpr size_t kHeadSize = 24;

bool IsWrapped(std::string_view text) {
  for (const std::string_view token : {"{", R"("details")", ":", R"("{\"v\")"}) {
    if (!text.starts_with(token)) return false;
    text = Trim(text.substr(token.size()));
  }
  return true;
}

bool NamesCodeTable(std::string_view text) {
  return text.starts_with("--AAA") || text.starts_with("-_AAA");
}

bool NamesProtocol(std::string_view text) {
  const std::string_view head = text.substr(0, 16);
  for (const char* protocol : {"KERI1", "KERI2", "KERIC", "ACDC1", "ACDC2", "ACDCC"}) {
    if (head.find(protocol) != head.npos) return true;
  }
  return false;
}

Result<Message> TakeMessage(std::string_view& text) {
  if (!NamesProtocol(text) && !NamesCodeTable(text)) {
    return Fail(Code::kInvalid, "{} starts no KERI or ACDC message", Quote(text.substr(0, 16)));
  }
  if (text.size() < kHeadSize) return Fail(Code::kInvalid, "a message is cut short");
  if (!text.starts_with(kOpening) || text.substr(10, 6) != "10JSON") {
    return Fail(Code::kUnsupported, "only version 1.0 in compact JSON is supported");
  }
  size_t size = 0;
  const std::string_view digits = text.substr(16, 6);
  std::from_chars(digits.data(), digits.data() + digits.size(), size, 16);
  if (digits != fmt::format("{:06x}", size) || text.substr(22, 2) != "_\"") {
    return Fail(Code::kInvalid, "the version string is malformed");
  }
  if (size > text.size()) return Fail(Code::kInvalid, "a message is cut short");

  Message message{.is_credential = text.substr(6, 4) == "ACDC",
                  .bytes = std::string(text.substr(0, size))};
  ASSIGN_OR_RETURN(message.body, json::Parse(message.bytes, {.depth = kDeepestMessage}));
  text = Trim(text.substr(size));
  ASSIGN_OR_RETURN(message.attached, TakeAttachments(text));
  return message;
}

Result<std::vector<Message>> ParseBare(std::string_view whole) {
  std::vector<Message> messages;
  for (std::string_view text = Trim(whole); !text.empty(); text = Trim(text)) {
    if (messages.size() == kMostMessages) {
      return Fail(Code::kLimitExceeded, "the stream has over {} messages", kMostMessages);
    }
    const size_t offset = text.data() - whole.data();
    Result<Message> message = TakeMessage(text);
    if (!message.ok()) {
      return Fail(message.error().code, "message {}, at byte {}: {}", messages.size() + 1, offset,
                  message.error().message);
    }
    messages.push_back(*std::move(message));
  }
  if (messages.empty()) return Fail(Code::kInvalid, "the stream is empty");
  return messages;
}

}  // namespace

bool LooksLikeStream(std::string_view text) {
  std::string storage;
  text = Trim(DecodeText(text, storage));
  return NamesProtocol(text) || NamesCodeTable(text) || IsWrapped(text);
}

Result<std::vector<Message>> ParseStream(std::string_view text) {
  std::string storage;
  text = DecodeText(text, storage);
  if (text.size() > kLargestStream) {
    return Fail(Code::kLimitExceeded, "the stream has over {} bytes", kLargestStream);
  }
  if (!IsWrapped(Trim(text))) return ParseBare(text);
  ASSIGN_OR_RETURN(const json::Value wrapper, json::Parse(text));
  return ParseBare(wrapper["details"].string());
}

}  // namespace vtr::cesr
