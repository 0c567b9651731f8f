#include "lib/json/value.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace vtr::json {
namespace {

template <typename T>
const T& Empty() {
  static const T* const empty = new T();
  return *empty;
}

std::vector<const Member*> SortedByKey(const Object& object) {
  std::vector<const Member*> members;
  members.reserve(object.size());
  for (const Member& member : object) members.push_back(&member);
  std::sort(members.begin(), members.end(), [](auto* a, auto* b) { return a->key < b->key; });
  return members;
}

}  // namespace

Object::Object() = default;
Object::Object(std::initializer_list<Member> members) : members_(members) {}

const Value* Object::Find(std::string_view key) const {
  for (const Member& member : members_) {
    if (member.key == key) return &member.value;
  }
  return nullptr;
}

Value* Object::Find(std::string_view key) {
  return const_cast<Value*>(std::as_const(*this).Find(key));
}

Value& Object::Set(std::string_view key, Value value) {
  if (Value* old = Find(key)) return *old = std::move(value);
  return Append(std::string(key), std::move(value));
}

Value& Object::Append(std::string key, Value value) {
  members_.push_back({std::move(key), std::move(value)});
  return members_.back().value;
}

bool Object::Erase(std::string_view key) {
  const auto found = std::ranges::find(members_, key, &Member::key);
  if (found == members_.end()) return false;
  members_.erase(found);
  return true;
}

void Object::reserve(size_t count) { members_.reserve(count); }

bool Object::operator==(const Object& other) const {
  return size() == other.size() &&
         std::ranges::equal(SortedByKey(*this), SortedByKey(other), [](auto* a, auto* b) {
           return a->key == b->key && a->value == b->value;
         });
}

Value::Value() = default;
Value::Value(std::nullptr_t) {}
Value::Value(const char* text) : state_(std::string(text)) {}
Value::Value(std::string_view text) : state_(std::string(text)) {}
Value::Value(std::string text) : state_(std::move(text)) {}
Value::Value(Array array) : state_(std::move(array)) {}
Value::Value(Object object) : state_(std::move(object)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value::~Value() = default;

Value& Value::operator=(Value other) noexcept {
  state_ = std::move(other.state_);
  return *this;
}

std::optional<int64_t> Value::integer() const {
  if (!is_number() || std::trunc(number()) != number() || std::abs(number()) >= 0x1p63) {
    return std::nullopt;
  }
  return static_cast<int64_t>(number());
}

const std::string& Value::string() const {
  return is_string() ? std::get<std::string>(state_) : Empty<std::string>();
}

const Array& Value::array() const { return is_array() ? std::get<Array>(state_) : Empty<Array>(); }

const Object& Value::object() const {
  return is_object() ? std::get<Object>(state_) : Empty<Object>();
}

std::span<const Value> Value::elements() const {
  if (is_array() || is_null()) return array();
  return {this, 1};
}

const Value& Value::operator[](std::string_view key) const {
  const Value* found = Find(key);
  return found != nullptr ? *found : Empty<Value>();
}

Array& Value::mutable_array() {
  return is_array() ? std::get<Array>(state_) : state_.emplace<Array>();
}

Object& Value::mutable_object() {
  if (!is_object()) state_ = Object();
  return std::get<Object>(state_);
}

Value& Value::Set(std::string_view key, Value value) {
  return mutable_object().Set(key, std::move(value));
}

bool Value::operator==(const Value& other) const { return state_ == other.state_; }

}  // namespace vtr::json
