#include "lib/config/json_syntax.h"

#include <algorithm>
#include <string>

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::config {
namespace {

// Walks JSON text up to its first mistake, which the fast parser cannot locate.
class Proofreader {
 public:
  explicit Proofreader(std::string_view text) : text_(text) {}

  Status Document() {
    RETURN_IF_ERROR(Value(0));
    SkipSpace();
    return at_ == text_.size() ? Status() : Expected("the end of the text");
  }

 private:
  Status Value(size_t depth) {
    if (depth > json::ParseLimits().depth) return Expected("less nesting");
    if (Take('{')) return Entries('}', depth);
    if (Take('[')) return Entries(']', depth);
    if (Take('"')) return RestOfString();
    const std::string_view word = text_.substr(at_, text_.find_first_of(",]} \t\r\n", at_) - at_);
    if (!json::Parse(word).ok()) return Expected("a value (text goes in double quotes)");
    at_ += word.size();
    return {};
  }

  Status Entries(char closer, size_t depth) {
    if (Take(closer)) return {};
    while (true) {
      if (closer == '}') RETURN_IF_ERROR(Name());
      RETURN_IF_ERROR(Value(depth + 1));
      if (Take(closer)) return {};
      if (!Take(',')) return Expected(fmt::format("a comma or {}", closer));
      SkipSpace();
      if (Rest().starts_with(closer)) return Expected("another entry; remove the last comma");
    }
  }

  Status Name() {
    if (!Take('"')) return Expected("a name in double quotes");
    RETURN_IF_ERROR(RestOfString());
    return Take(':') ? Status() : Expected("a colon");
  }

  Status RestOfString() {
    const size_t start = at_ - 1;
    while (at_ < text_.size() && text_[at_] != '"' && text_[at_] != '\n') {
      at_ = std::min(at_ + (text_[at_] == '\\' ? 2 : 1), text_.size());
    }
    if (!Rest().starts_with('"')) return Expected("a closing double quote");
    const std::string_view string = text_.substr(start, ++at_ - start);
    if (json::Parse(string).ok()) return {};
    at_ = start;
    if (!IsUtf8(string)) return Expected("UTF-8 text; save the file in that encoding");
    return Expected(R"(text with each backslash written \\ and each tab \t)");
  }

  std::string_view Rest() const { return text_.substr(at_); }
  void SkipSpace() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool Take(char c) {
    SkipSpace();
    if (!Rest().starts_with(c)) return false;
    ++at_;
    return true;
  }

  Error Expected(std::string_view what) const {
    const std::vector<std::string_view> lines = Split(text_.substr(0, at_), '\n');
    const auto starts_character = [](char c) { return (c & 0xC0) != 0x80; };
    const bool comment = Rest().starts_with("//") || Rest().starts_with("/*");
    return Fail(Code::kInvalid, "line {}, column {}: expected {}{}", lines.size(),
                std::ranges::count_if(lines.back(), starts_character) + 1, what,
                comment || Rest().starts_with('#') ? "; JSON has no comments" : "");
  }

  std::string_view text_;
  size_t at_ = 0;
};

}  // namespace

Result<json::Value> ParseHandwritten(std::string_view bytes, std::string_view source) {
  Result<json::Value> parsed = json::Parse(bytes);
  if (parsed.ok()) return parsed;
  std::string converted;
  const Status syntax = Proofreader(DecodeText(bytes, converted)).Document();
  return Fail(Code::kInvalid, "{} is not valid JSON: {}", source,
              (syntax.ok() ? parsed.error() : syntax.error()).message);
}

}  // namespace vtr::config
