#include "lib/cesr/attachments.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"

namespace vtr::cesr {
namespace {

// A path that names the whole message.
constexpr std::string_view kWholeMessage = "AAA-";

template <typename T>
void AddNew(std::vector<T>& held, const std::vector<T>& more) {
  const auto known = static_cast<std::ptrdiff_t>(held.size());
  for (const T& item : more) {
    if (std::find(held.begin(), held.begin() + known, item) == held.begin() + known) {
      held.push_back(item);
    }
  }
}

class GroupReader {
 public:
  explicit GroupReader(std::string_view& text) : text_(text) {}

  Status Group(Attachments& into, int depth) {
    if (depth > kDeepestGroup) return Fail(Code::kLimitExceeded, "groups are nested too deeply");
    const bool is_long = text_.starts_with("-0");
    ASSIGN_OR_RETURN(const std::string_view counter, Take(is_long ? 3 : 2));
    const char code = counter.back();
    if (counter[0] != '-') return Fail(Code::kInvalid, "{} is not a counter", Quote(counter));
    const std::string_view known = is_long ? "LV" : "ABCDEFGHIJKLV";
    if (known.find(code) == std::string_view::npos) {
      return Fail(Code::kUnsupported, "the counter {} is not of CESR 1.0", Quote(counter));
    }
    ASSIGN_OR_RETURN(const size_t count, Digits(is_long ? 5 : 2));
    if (code == 'V' || code == 'L') {
      ASSIGN_OR_RETURN(std::string_view inside, Take(count * 4));
      GroupReader reader(inside);
      while (code == 'V' && !inside.empty()) RETURN_IF_ERROR(reader.Group(into, depth + 1));
      return {};
    }
    Attachments dropped;
    Attachments* target = &into;
    if (code == 'K') {
      ASSIGN_OR_RETURN(const std::string_view root, Path());
      if (root != kWholeMessage) target = &dropped;
    }
    for (size_t i = 0; i < count; ++i) RETURN_IF_ERROR(Item(code, *target, depth));
    return {};
  }

 private:
  Status Item(char code, Attachments& into, int depth) {
    Attachments dropped;
    switch (code) {
      case 'A':
        return Indexed(into.signatures);
      case 'B':
        return Indexed(into.witness_signatures);
      case 'C':
        return Couple(into.receipts.emplace_back());
      case 'D':
        RETURN_IF_ERROR(Seal(dropped.endorsements.emplace_back()));
        return Indexed(dropped.signatures);
      case 'E':
        return FirstSeen(into.first_seen);
      case 'F':
        RETURN_IF_ERROR(Seal(into.endorsements.emplace_back()));
        return Signatures(into.endorsements.back().signatures, depth);
      case 'G':
        return Name(into.anchors.emplace_back());
      case 'H':
        RETURN_IF_ERROR(Identifier());
        return Signatures(dropped.signatures, depth);
      case 'I':
        return Seal(dropped.endorsements.emplace_back());
      case 'J': {
        ASSIGN_OR_RETURN(const std::string_view path, Path());
        return Group(path == kWholeMessage ? into : dropped, depth + 1);
      }
      default:
        return Group(into, depth + 1);
    }
  }

  Result<std::string_view> Take(size_t size) {
    if (text_.size() < size) return Fail(Code::kInvalid, "an attachment is cut short");
    const std::string_view taken = text_.substr(0, size);
    text_.remove_prefix(size);
    return taken;
  }

  Result<uint32_t> Digits(size_t size) {
    ASSIGN_OR_RETURN(const std::string_view digits, Take(size));
    if (const auto number = ReadDigits(digits)) return *number;
    return Fail(Code::kInvalid, "{} is not a count", Quote(digits));
  }

  Result<std::string> Raw(size_t code_size, size_t size) {
    ASSIGN_OR_RETURN(const std::string_view primitive, Take(size));
    if (auto bytes = Decode(primitive, code_size)) return *std::move(bytes);
    return Fail(Code::kInvalid, "{} is not in the encoding of CESR 1.0", Quote(primitive));
  }

  Status Expect(std::string_view code, std::string_view what) const {
    if (text_.starts_with(code)) return {};
    return Fail(Code::kInvalid, "{} is not {}", Quote(text_.substr(0, 8)), what);
  }

  Result<std::string> Identifier() {
    std::string text(text_.substr(0, kIdentifierSize));
    if (text.starts_with('1')) return Fail(Code::kUnsupported, "only Ed25519 keys are supported");
    RETURN_IF_ERROR(Raw(1, kIdentifierSize));
    return text;
  }

  Result<uint64_t> Number() {
    RETURN_IF_ERROR(Expect("0A", "a sequence number"));
    ASSIGN_OR_RETURN(const std::string bytes, Raw(2, 24));
    if (bytes.find_first_not_of('\0') < 8) return Fail(Code::kInvalid, "a number is too large");
    uint64_t number = 0;
    for (const char byte : bytes) number = number << 8 | static_cast<uint8_t>(byte);
    return number;
  }

  Status Name(EventName& event) {
    ASSIGN_OR_RETURN(event.number, Number());
    ASSIGN_OR_RETURN(event.said, Identifier());
    return {};
  }

  Status Seal(Endorsement& into) {
    ASSIGN_OR_RETURN(into.signer, Identifier());
    return Name(into.event);
  }

  Status Couple(Receipt& into) {
    ASSIGN_OR_RETURN(into.signer, Identifier());
    RETURN_IF_ERROR(Expect("0B", "an Ed25519 signature"));
    ASSIGN_OR_RETURN(into.bytes, Raw(2, kSignatureSize));
    return {};
  }

  Status Indexed(std::vector<IndexedSignature>& into) {
    const bool is_big = text_.starts_with('2');
    const size_t code_size = is_big ? 6 : 2;
    const std::string_view code = text_.substr(0, code_size);
    ASSIGN_OR_RETURN(std::string bytes, Raw(code_size, kSignatureSize - 2 + code_size));
    const char kind = code[is_big ? 1 : 0];
    const auto index = ReadDigits(is_big ? code.substr(2, 2) : code.substr(1));
    const auto prior_index = is_big ? ReadDigits(code.substr(4)) : index;
    if ((kind != 'A' && kind != 'B') || !index || !prior_index) {
      return Fail(Code::kUnsupported, "{} starts no indexed Ed25519 signature", Quote(code));
    }
    into.push_back({*index, kind == 'A' ? prior_index : std::nullopt, std::move(bytes)});
    return {};
  }

  Status Signatures(std::vector<IndexedSignature>& into, int depth) {
    RETURN_IF_ERROR(Expect("-A", "a group of signatures"));
    Attachments group;
    RETURN_IF_ERROR(Group(group, depth + 1));
    into = std::move(group.signatures);
    return {};
  }

  Status FirstSeen(OptionalTime& into) {
    RETURN_IF_ERROR(Number());
    RETURN_IF_ERROR(Expect("1AAG", "a time"));
    ASSIGN_OR_RETURN(const std::string_view primitive, Take(36));
    std::string time(primitive.substr(4));
    std::ranges::replace(time, 'c', ':');
    std::ranges::replace(time, 'd', '.');
    std::ranges::replace(time, 'p', '+');
    into = ParseTime(time);
    if (!into) return Fail(Code::kInvalid, "{} is not a time", Quote(time));
    return {};
  }

  Result<std::string_view> Path() {
    ASSIGN_OR_RETURN(const std::string_view code, Take(2));
    if (code != "4A" && code != "5A" && code != "6A") {
      return Fail(Code::kInvalid, "{} starts no path", Quote(code));
    }
    ASSIGN_OR_RETURN(const size_t count, Digits(2));
    return Take(count * 4);
  }

  std::string_view& text_;
};

}  // namespace

void Attachments::Merge(const Attachments& other) {
  AddNew(signatures, other.signatures);
  AddNew(witness_signatures, other.witness_signatures);
  AddNew(receipts, other.receipts);
  AddNew(endorsements, other.endorsements);
  AddNew(anchors, other.anchors);
  if (!first_seen || (other.first_seen && other.first_seen < first_seen)) {
    first_seen = other.first_seen;
  }
}

Result<Attachments> TakeAttachments(std::string_view& text) {
  Attachments attachments;
  GroupReader reader(text);
  while (text.starts_with('-')) RETURN_IF_ERROR(reader.Group(attachments, 0));
  return attachments;
}

}  // namespace vtr::cesr
