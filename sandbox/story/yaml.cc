#include "sandbox/story/yaml.h"

#include <yaml.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::sandbox {
namespace {

constexpr int kDeepestYaml = 48;

json::Value PlainValue(const std::string& text) {
  const std::string word = LowerAscii(text);
  if (word.empty() || word == "~" || word == "null") return nullptr;
  if (word == "true" || word == "false") return word == "true";
  // A longer number would lose digits.
  const Result<json::Value> number = json::Parse(text.size() <= 15 ? text : "");
  return number.ok() && number->is_number() ? *number : text;
}

class YamlReader {
 public:
  explicit YamlReader(std::string_view text) : text_(text) {
    yaml_parser_initialize(&parser_);
    const auto* bytes = reinterpret_cast<const unsigned char*>(text.empty() ? "" : text.data());
    yaml_parser_set_input_string(&parser_, bytes, text.size());
  }
  YamlReader(const YamlReader&) = delete;
  ~YamlReader() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  Result<Yaml> Read() {
    RETURN_IF_ERROR(Next());
    RETURN_IF_ERROR(Next());
    if (event_.type == YAML_STREAM_END_EVENT) return Yaml();
    RETURN_IF_ERROR(Next());
    ASSIGN_OR_RETURN(yaml_.value, ReadValue("", 0));
    RETURN_IF_ERROR(Next());
    RETURN_IF_ERROR(Next());
    if (event_.type != YAML_STREAM_END_EVENT) return Mistake("a second document starts here");
    return std::move(yaml_);
  }

 private:
  int line() const { return static_cast<int>(event_.start_mark.line) + 1; }
  Error Mistake(std::string_view what) const {
    return Fail(Code::kInvalid, "{}: {}", line(), what);
  }

  Status Next() {
    yaml_event_delete(&event_);
    if (yaml_parser_parse(&parser_, &event_) != 0) return {};
    const size_t line = parser_.error == YAML_READER_ERROR
                            ? std::ranges::count(text_.substr(0, parser_.problem_offset), '\n')
                            : parser_.problem_mark.line;
    const std::string context =
        parser_.context == nullptr
            ? ""
            : fmt::format(", {} from line {}", parser_.context, parser_.context_mark.line + 1);
    return Fail(Code::kInvalid, "{}: this is not YAML: {}{}", line + 1,
                parser_.problem != nullptr ? parser_.problem : "out of memory", context);
  }

  std::string scalar() const {
    return {reinterpret_cast<const char*>(event_.data.scalar.value), event_.data.scalar.length};
  }

  // Starts at its first event, and ends at its last.
  Result<json::Value> ReadValue(const std::string& path, int depth) {
    yaml_.lines.try_emplace(path, line());
    if (depth > kDeepestYaml) return Mistake("it is nested too deeply");
    if (event_.type == YAML_SEQUENCE_START_EVENT) return ReadSequence(path, depth);
    if (event_.type == YAML_MAPPING_START_EVENT) return ReadMapping(path, depth);
    if (event_.type != YAML_SCALAR_EVENT || event_.data.scalar.tag != nullptr) {
      return Mistake("aliases and tags are not supported; quote text that starts with * or !");
    }
    return event_.data.scalar.style == YAML_PLAIN_SCALAR_STYLE ? PlainValue(scalar()) : scalar();
  }

  Result<json::Value> ReadSequence(const std::string& path, int depth) {
    for (json::Array array;;) {
      RETURN_IF_ERROR(Next());
      if (event_.type == YAML_SEQUENCE_END_EVENT) return array;
      ASSIGN_OR_RETURN(json::Value element,
                       ReadValue(fmt::format("{}/{}", path, array.size()), depth + 1));
      array.push_back(std::move(element));
    }
  }

  Result<json::Value> ReadMapping(const std::string& path, int depth) {
    for (json::Object object;;) {
      RETURN_IF_ERROR(Next());
      if (event_.type == YAML_MAPPING_END_EVENT) return object;
      if (event_.type != YAML_SCALAR_EVENT) return Mistake("a key must be text");
      std::string key = scalar();
      if (object.Find(key) != nullptr) return Mistake(Quote(key) + " is given twice");
      const std::string inner = path + "/" + key;
      yaml_.lines.try_emplace(inner, line());
      RETURN_IF_ERROR(Next());
      ASSIGN_OR_RETURN(json::Value value, ReadValue(inner, depth + 1));
      object.Append(std::move(key), std::move(value));
    }
  }

  const std::string_view text_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  Yaml yaml_;
};

}  // namespace

int Yaml::LineOf(std::string path) const {
  while (!path.empty() && !lines.contains(path)) path.erase(path.rfind('/'));
  return lines.contains(path) ? lines.at(path) : 1;
}

Result<Yaml> ParseYaml(std::string_view bytes) {
  std::string storage;
  return YamlReader(DecodeText(bytes, storage)).Read();
}

}  // namespace vtr::sandbox
