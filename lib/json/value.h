#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace vtr::json {

class Value;
struct Member;
using Array = std::vector<Value>;

// Members in document order. Finding one is a linear search.
class Object {
 public:
  Object();
  Object(std::initializer_list<Member> members);

  // Null when absent.
  const Value* Find(std::string_view key) const;
  Value* Find(std::string_view key);

  // Replaces the member or adds it at the end.
  Value& Set(std::string_view key, Value value);
  // Adds a member whose key the caller knows to be new.
  Value& Append(std::string key, Value value);
  bool Erase(std::string_view key);

  void reserve(size_t count);
  size_t size() const;
  bool empty() const;
  const Member* begin() const;
  const Member* end() const;
  Member* begin();
  Member* end();

  // The order of members does not matter.
  bool operator==(const Object& other) const;

 private:
  std::vector<Member> members_;
};

// Any JSON value. Numbers are doubles, as in the JavaScript that signs them.
//
// Reading never fails: a member that is absent, or a value of another type, reads as null, empty
// or nothing. So `document["proof"]["type"].string()` is safe on any document.
class Value {
 public:
  Value();
  Value(std::nullptr_t);
  template <std::same_as<bool> T>
  Value(T flag);
  template <typename T>
    requires(std::is_arithmetic_v<T> && !std::same_as<T, bool>)
  Value(T number);
  Value(const char* text);
  Value(std::string_view text);
  Value(std::string text);
  Value(Array array);
  Value(Object object);

  Value(const Value& other);
  Value(Value&& other) noexcept;
  // `other` may be a part of this value.
  Value& operator=(Value other) noexcept;
  ~Value();

  bool is_null() const { return state_.index() == 0; }
  bool is_bool() const { return state_.index() == 1; }
  bool is_number() const { return state_.index() == 2; }
  bool is_string() const { return state_.index() == 3; }
  bool is_array() const { return state_.index() == 4; }
  bool is_object() const { return state_.index() == 5; }

  bool is_true() const { return is_bool() && std::get<bool>(state_); }
  double number() const { return is_number() ? std::get<double>(state_) : 0; }
  // A whole number that fits in 64 bits.
  std::optional<int64_t> integer() const;
  const std::string& string() const;
  const Array& array() const;
  const Object& object() const;

  // The elements of an array, nothing for null, and any other value alone.
  std::span<const Value> elements() const;

  const Value& operator[](std::string_view key) const;
  // Tells an absent member (null pointer) from a null one.
  const Value* Find(std::string_view key) const { return object().Find(key); }

  // These first turn a value of another type into an empty array or object.
  Array& mutable_array();
  Object& mutable_object();
  Value& Set(std::string_view key, Value value);

  bool operator==(const Value& other) const;

 private:
  std::variant<std::monostate, bool, double, std::string, Array, Object> state_;
};

struct Member {
  std::string key;
  Value value;
};

// These need Member to be complete.
template <std::same_as<bool> T>
Value::Value(T flag) : state_(flag) {}
template <typename T>
  requires(std::is_arithmetic_v<T> && !std::same_as<T, bool>)
Value::Value(T number) : state_(static_cast<double>(number)) {}

inline size_t Object::size() const { return members_.size(); }
inline bool Object::empty() const { return members_.empty(); }
inline const Member* Object::begin() const { return members_.data(); }
inline const Member* Object::end() const { return members_.data() + members_.size(); }
inline Member* Object::begin() { return members_.data(); }
inline Member* Object::end() { return members_.data() + members_.size(); }

}  // namespace vtr::json
