#pragma once

#include <fmt/core.h>

#include <concepts>
#include <string>
#include <utility>
#include <variant>

namespace vtr {

// What kind of thing went wrong. Callers branch on this, never on the message.
enum class Code {
  kInvalid,           // Malformed input.
  kUnsupported,       // Well formed, but of a kind that we do not implement.
  kLimitExceeded,     // Too large, too deep or too much work.
  kNotFound,          // Known to be absent.
  kUnavailable,       // Could not be had just now; trying again may help.
  kBadSignature,      // A proof is missing, wrong, or leaves out what it must cover.
  kKeyNotAuthorized,  // The expected signer does not list the key for this purpose.
  kAhead,             // Asks for state that is not committed yet.
  kGone,              // Asks for state that is no longer kept.
  kInternal,
};

// The message names the thing, the cause and, where there is one, the cure.
struct Error {
  Code code;
  std::string message;

  bool operator==(const Error&) const = default;
};

template <typename... Args>
Error Fail(Code code, fmt::format_string<Args...> format, Args&&... args) {
  return {code, fmt::format(format, std::forward<Args>(args)...)};
}

// A value or the reason why there is none. Reading the side that is absent throws.
template <typename T, typename E = Error>
class [[nodiscard]] Result {
 public:
  Result()
    requires std::same_as<T, std::monostate>
  = default;
  Result(E error) : state_(std::in_place_index<1>, std::move(error)) {}
  template <typename U = T>
    requires(std::convertible_to<U, T> && !std::same_as<std::remove_cvref_t<U>, E> &&
             !std::same_as<std::remove_cvref_t<U>, Result>)
  Result(U&& value) : state_(std::in_place_index<0>, std::forward<U>(value)) {}

  bool ok() const { return state_.index() == 0; }
  const E& error() const { return std::get<1>(state_); }

  T& operator*() & { return std::get<0>(state_); }
  const T& operator*() const& { return std::get<0>(state_); }
  T&& operator*() && { return std::get<0>(std::move(state_)); }
  T* operator->() { return &std::get<0>(state_); }
  const T* operator->() const { return &std::get<0>(state_); }

 private:
  std::variant<T, E> state_;
};

// Success (`return {};`) or an error.
using Status = Result<std::monostate>;

}  // namespace vtr

#define VTR_JOIN_TOKENS(a, b) a##b
#define VTR_JOIN(a, b) VTR_JOIN_TOKENS(a, b)

#define RETURN_IF_ERROR(...)                                                                 \
  do {                                                                                       \
    if (const auto& vtr_status = (__VA_ARGS__); !vtr_status.ok()) return vtr_status.error(); \
  } while (false)

#define VTR_ASSIGN_OR_RETURN(result, target, ...) \
  auto result = (__VA_ARGS__);                    \
  if (!result.ok()) return result.error();        \
  target = *std::move(result)

#define ASSIGN_OR_RETURN(target, ...) \
  VTR_ASSIGN_OR_RETURN(VTR_JOIN(vtr_result_, __COUNTER__), target, __VA_ARGS__)
