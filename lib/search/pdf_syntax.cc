#include "lib/search/pdf_syntax.h"

#include <algorithm>
#include <charconv>

#include "lib/base/text.h"

namespace vtr::search {
namespace {

constexpr int kDeepest = 16;
// Finding a member of a dictionary takes linear time.
constexpr size_t kMostMembers = 256;
constexpr size_t kMostElements = 20'000;

bool IsPdfSpace(char c) { return static_cast<unsigned char>(c) <= ' '; }

bool EndsWord(char c) {
  return IsPdfSpace(c) || std::string_view("()<>[]{}/%").find(c) != std::string_view::npos;
}

std::string HexString(std::string_view digits) {
  std::string bytes = "(";
  bool high = true;
  for (const char c : digits) {
    const size_t digit = std::string_view("0123456789abcdef").find(LowerAscii(c));
    if (digit == std::string_view::npos) continue;
    if (high) bytes += '\0';
    bytes.back() = static_cast<char>(bytes.back() | digit << (high ? 4 : 0));
    high = !high;
  }
  return bytes;
}

}  // namespace

bool PdfScanner::AtEnd() {
  if (budget_ <= 0) rest_ = {};
  while (!rest_.empty() && (IsPdfSpace(rest_[0]) || rest_[0] == '%')) {
    rest_.remove_prefix(rest_[0] == '%' ? std::min(rest_.find_first_of("\r\n"), rest_.size()) : 1);
  }
  return rest_.empty();
}

std::string_view PdfScanner::TakeUntil(std::string_view marker) {
  const std::string_view before = rest_.substr(0, rest_.find(marker));
  rest_.remove_prefix(std::min(before.size() + marker.size(), rest_.size()));
  return before;
}

bool PdfScanner::Skip(std::string_view token) {
  if (!rest_.starts_with(token)) return false;
  rest_.remove_prefix(token.size());
  return true;
}

json::Value PdfScanner::Read(int depth) {
  if (AtEnd()) return {};
  --budget_;
  if (depth < kDeepest && Skip("[")) return ReadUntil("]", depth + 1);
  if (depth < kDeepest && Skip("<<")) {
    json::Array items = ReadUntil(">>", depth + 1);
    json::Object dictionary;
    for (size_t i = 0; i + 1 < items.size() && dictionary.size() < kMostMembers; i += 2) {
      const std::string& key = items[i].string();
      if (key.starts_with('/')) dictionary.Set(key.substr(1), std::move(items[i + 1]));
    }
    return dictionary;
  }
  if (Skip("(")) return ReadLiteralString();
  if (Skip("<")) return HexString(TakeUntil(">"));
  return ReadWord();
}

json::Array PdfScanner::ReadUntil(std::string_view close, int depth) {
  json::Array items;
  while (!AtEnd() && !Skip(close)) {
    json::Value item = Read(depth);
    if (item.string() == "R" && items.size() >= 2) {
      items.pop_back();
      items.back() = "#" + std::to_string(items.back().integer().value_or(0));
    } else if (items.size() < kMostElements) {
      items.push_back(std::move(item));
    }
  }
  return items;
}

std::string PdfScanner::ReadLiteralString() {
  std::string text = "(";
  for (int open = 1; !rest_.empty();) {
    const char c = rest_[0];
    rest_.remove_prefix(1);
    if (c == '(') ++open;
    if (c == ')' && --open == 0) break;
    if (c == '\\') {
      ReadEscape(text);
    } else {
      text += c;
    }
  }
  return text;
}

void PdfScanner::ReadEscape(std::string& text) {
  if (rest_.empty() || Skip("\r\n") || Skip("\r") || Skip("\n")) return;
  unsigned code = 0;
  const std::string_view digits = rest_.substr(0, 3);
  const char* end = std::from_chars(digits.begin(), digits.end(), code, 8).ptr;
  if (end == digits.begin()) {
    const size_t control = std::string_view("nrtbf").find(*end);
    text += control == std::string_view::npos ? *end : "\n\r\t\b\f"[control];
    ++end;
  } else {
    text += static_cast<char>(code);
  }
  rest_.remove_prefix(end - digits.begin());
}

json::Value PdfScanner::ReadWord() {
  const std::string_view word(rest_.begin(),
                              std::find_if(rest_.begin() + 1, rest_.end(), EndsWord));
  rest_.remove_prefix(word.size());
  double number = 0;
  const auto parsed = std::from_chars(word.begin(), word.end(), number, std::chars_format::fixed);
  if (parsed.ptr == word.end()) return number;
  return word;
}

std::string_view PdfBytes(const json::Value& object) {
  const std::string_view text = object.string();
  return text.starts_with('(') ? text.substr(1) : std::string_view();
}

}  // namespace vtr::search
