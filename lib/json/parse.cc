#include "lib/json/parse.h"

#include <simdjson.h>

#include <algorithm>
#include <new>

#include "lib/base/text.h"

namespace vtr::json {
namespace {

namespace dom = simdjson::dom;

// Copies simdjson's tree into ours, applying the limits.
class Copier {
 public:
  explicit Copier(const ParseLimits& limits) : limits_(limits) {}

  Result<Value> Copy(dom::element element, size_t depth) {
    if (++values_ > limits_.values) {
      return Fail(Code::kLimitExceeded, "the JSON holds more than {} values", limits_.values);
    }
    switch (element.type()) {
      case dom::element_type::ARRAY:
        return CopyArray(element.get_array().value_unsafe(), depth + 1);
      case dom::element_type::OBJECT:
        return CopyObject(element.get_object().value_unsafe(), depth + 1);
      case dom::element_type::STRING:
        return element.get_string().value_unsafe();
      case dom::element_type::BOOL:
        return element.get_bool().value_unsafe();
      case dom::element_type::NULL_VALUE:
        return nullptr;
      default:
        return element.get_double().value_unsafe();
    }
  }

  Error TooDeep() const {
    return Fail(Code::kLimitExceeded, "the JSON is nested more than {} deep", limits_.depth);
  }

 private:
  Result<Value> CopyArray(dom::array source, size_t depth) {
    if (depth > limits_.depth) return TooDeep();
    Array array;
    array.reserve(std::min(source.size(), limits_.values));
    for (const dom::element element : source) {
      ASSIGN_OR_RETURN(Value value, Copy(element, depth));
      array.push_back(std::move(value));
    }
    return array;
  }

  Result<Value> CopyObject(dom::object source, size_t depth) {
    if (depth > limits_.depth) return TooDeep();
    Object object;
    object.reserve(std::min(source.size(), limits_.values));
    for (const auto [key, element] : source) {
      ASSIGN_OR_RETURN(Value value, Copy(element, depth));
      object.Append(std::string(key), std::move(value));
    }
    keys_.clear();
    for (const Member& member : object) keys_.emplace_back(member.key);
    std::ranges::sort(keys_);
    if (const auto twice = std::ranges::adjacent_find(keys_); twice != keys_.end()) {
      return Fail(Code::kInvalid, "the JSON has the duplicate key {}", Quote(*twice));
    }
    return object;
  }

  const ParseLimits& limits_;
  size_t values_ = 0;
  std::vector<std::string_view> keys_;
};

// simdjson refuses integers beyond 64 bits, but reads them as doubles once they end in "e0".
std::string WidenLongIntegers(std::string_view text) {
  std::string widened;
  for (size_t start = 0, end = 0; start < text.size(); start = end) {
    end = start + 1;
    if (text[start] == '"') {
      while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
      ++end;
    } else if (IsDigit(text[start])) {
      end = std::min(text.find_first_not_of("0123456789.eE+-", start), text.size());
    }
    const std::string_view token = text.substr(start, end - start);
    widened += token;
    if (token.size() >= 19 && std::ranges::all_of(token, IsDigit)) widened += "e0";
  }
  return widened;
}

Result<Value> ParseWith(dom::parser& parser, std::string_view text, const ParseLimits& limits) {
  dom::element root;
  auto error = parser.parse(text.data(), text.size()).get(root);
  if (error == simdjson::NUMBER_ERROR) error = parser.parse(WidenLongIntegers(text)).get(root);
  // Our want of memory says nothing about the text, so it ends as any failed allocation does.
  if (error == simdjson::MEMALLOC) throw std::bad_alloc();
  Copier copier(limits);
  if (error == simdjson::DEPTH_ERROR) return copier.TooDeep();
  if (error != simdjson::SUCCESS) {
    return Fail(Code::kInvalid, "not JSON: {}", simdjson::error_message(error));
  }
  return copier.Copy(root, 0);
}

}  // namespace

Result<Value> Parse(std::string_view bytes, const ParseLimits& limits) {
  std::string converted;
  const std::string_view text = DecodeText(bytes, converted);
  if (Trim(text).empty()) return Fail(Code::kInvalid, "not JSON: the text is empty");

  // A parser keeps buffers many times the size of its largest text, so only small texts share one.
  constexpr size_t kLargestShared = 128 << 10;
  thread_local dom::parser shared;
  if (text.size() <= kLargestShared) return ParseWith(shared, text, limits);
  dom::parser own;
  return ParseWith(own, text, limits);
}

}  // namespace vtr::json
