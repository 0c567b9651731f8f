#include "lib/json/write.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::json {
namespace {

// Orders UTF-8 strings by their UTF-16 code units. That differs from byte order only in that
// U+E000 to U+FFFF (lead bytes EE and EF) come after the supplementary planes (F0 to F4).
bool LessInUtf16(std::string_view a, std::string_view b) {
  const auto rank = [](char c) {
    const int byte = static_cast<unsigned char>(c);
    return byte == 0xEE || byte == 0xEF ? byte + 0x10 : byte;
  };
  return std::ranges::lexicographical_compare(a, b, {}, rank, rank);
}

class Writer {
 public:
  enum class Style { kCompact, kPretty, kCanonical };

  static std::string Run(const Value& value, Style style) {
    Writer writer(style);
    writer.WriteValue(value);
    return std::move(writer.out_);
  }

 private:
  explicit Writer(Style style) : style_(style) {}

  void WriteValue(const Value& value) {
    if (value.is_string()) return WriteString(value.string());
    if (value.is_object()) return WriteObject(value.object());
    if (value.is_array()) {
      return WriteList('[', value.array(), ']', [&](const Value& item) { WriteValue(item); });
    }
    if (value.is_number()) {
      out_ += FormatNumber(value.number());
    } else {
      out_ += value.is_null() ? "null" : value.is_true() ? "true" : "false";
    }
  }

  void WriteObject(const Object& object) {
    if (style_ != Style::kCanonical) {
      return WriteList('{', object, '}', [&](const Member& member) { WriteMember(member); });
    }
    std::vector<const Member*> sorted;
    sorted.reserve(object.size());
    for (const Member& member : object) sorted.push_back(&member);
    std::ranges::sort(sorted, LessInUtf16, &Member::key);
    WriteList('{', sorted, '}', [&](const Member* member) { WriteMember(*member); });
  }

  void WriteMember(const Member& member) {
    WriteString(member.key);
    out_ += style_ == Style::kPretty ? ": " : ":";
    WriteValue(member.value);
  }

  void WriteList(char open, const auto& items, char close, const auto& write_item) {
    out_ += open;
    ++depth_;
    bool first = true;
    for (const auto& item : items) {
      if (!first) out_ += ',';
      first = false;
      BreakLine();
      write_item(item);
    }
    --depth_;
    if (!first) BreakLine();
    out_ += close;
  }

  void BreakLine() {
    if (style_ == Style::kPretty) out_.append("\n").append(2 * depth_, ' ');
  }

  void WriteString(std::string_view text) {
    constexpr std::string_view kShortEscapes = "\"\\\b\f\n\r\t";
    out_ += '"';
    const char* plain = text.data();
    for (const char& c : text) {
      if (static_cast<unsigned char>(c) >= 0x20 && c != '"' && c != '\\') continue;
      out_.append(plain, &c);
      plain = &c + 1;
      if (const size_t index = kShortEscapes.find(c); index != std::string_view::npos) {
        out_ += {'\\', "\"\\bfnrt"[index]};
      } else {
        out_ += "\\u00" + HexEncode({&c, 1});
      }
    }
    out_.append(plain, text.data() + text.size());
    out_ += '"';
  }

  const Style style_;
  size_t depth_ = 0;
  std::string out_;
};

}  // namespace

std::string Write(const Value& value) { return Writer::Run(value, Writer::Style::kCompact); }

std::string WritePretty(const Value& value) { return Writer::Run(value, Writer::Style::kPretty); }

std::string Canonicalize(const Value& value) {
  return Writer::Run(value, Writer::Style::kCanonical);
}

std::string FormatNumber(double number) {
  if (!std::isfinite(number)) return "null";
  if (std::abs(number) < 0x1p53 && std::trunc(number) == number) {
    return std::to_string(static_cast<int64_t>(number));
  }
  if (number < 0) return "-" + FormatNumber(-number);

  char buffer[32];
  const std::string_view shortest(
      buffer, std::to_chars(buffer, std::end(buffer), number, std::chars_format::scientific).ptr);
  const size_t e = shortest.find('e');
  std::string digits(shortest.substr(0, e));
  std::erase(digits, '.');
  const int64_t magnitude = *ParseInt(shortest.substr(e + 2));
  const bool small = shortest[e + 1] == '-';
  const auto count = static_cast<int64_t>(digits.size());

  if (small ? magnitude > 6 : magnitude > 20) {
    return std::string(shortest.substr(0, e + 2)) + std::to_string(magnitude);
  }
  if (small) return "0." + std::string(magnitude - 1, '0') + digits;
  if (count <= magnitude + 1) return digits + std::string(magnitude + 1 - count, '0');
  return digits.insert(magnitude + 1, ".");
}

}  // namespace vtr::json
