#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/json/value.h"

namespace vtr::graphql {

// The engine's own values of `extensions.code`.
inline constexpr std::string_view kParseFailed = "GRAPHQL_PARSE_FAILED";
inline constexpr std::string_view kValidationFailed = "GRAPHQL_VALIDATION_FAILED";
inline constexpr std::string_view kBadUserInput = "BAD_USER_INPUT";
inline constexpr std::string_view kLimitExceeded = "LIMIT_EXCEEDED";
inline constexpr std::string_view kInternalError = "INTERNAL_ERROR";

// A place in a document. Both count from one, and columns count characters.
struct Location {
  uint32_t line = 1;
  uint32_t column = 1;

  bool operator==(const Location&) const = default;
};

// Why a request was refused before execution.
struct RequestError {
  std::string_view code;  // One of the constants above.
  std::string message;
  std::vector<Location> locations;
  std::string_view rule;  // For kValidationFailed, the specification's section, such as "5.3.1".
};
using RequestErrors = std::vector<RequestError>;

// The response to a refused request: {"errors": [...]}, with no "data".
json::Value Refusal(const RequestErrors& errors);

// One entry of "errors". What is empty is left out.
json::Value ErrorEntry(std::string_view code, std::string_view message,
                       std::span<const Location> locations = {}, json::Array path = {});

}  // namespace vtr::graphql
