#pragma once

#include <gtest/gtest.h>

#include <ostream>
#include <stdexcept>
#include <string_view>

#include "lib/base/result.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::json {

inline void PrintTo(const Value& value, std::ostream* out) { *out << Write(value); }

}  // namespace vtr::json

namespace vtr::test {

// The value. An error throws, and so fails the test with its message.
template <typename T>
T Must(Result<T> result) {
  if (!result.ok()) throw std::runtime_error(result.error().message);
  return *std::move(result);
}

inline json::Value Json(std::string_view text) { return Must(json::Parse(text)); }

// For EXPECT_TRUE.
template <typename T>
testing::AssertionResult IsOk(const Result<T>& result) {
  if (result.ok()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << result.error().message;
}

// For EXPECT_TRUE: the result is an error of this code whose message holds `words`.
template <typename T>
testing::AssertionResult Fails(const Result<T>& result, Code code, std::string_view words = "") {
  if (result.ok()) return testing::AssertionFailure() << "it succeeded";
  const Error& error = result.error();
  if (error.code == code && error.message.find(words) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << "it failed with code " << static_cast<int>(error.code) << ": " << error.message;
}

}  // namespace vtr::test
