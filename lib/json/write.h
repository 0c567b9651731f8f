#pragma once

#include <string>

#include "lib/json/value.h"

namespace vtr::json {

// Compact JSON with members in their order, as JavaScript's JSON.stringify writes it.
std::string Write(const Value& value);

// The same over several lines, indented by two spaces.
std::string WritePretty(const Value& value);

// The JSON Canonicalization Scheme (RFC 8785).
std::string Canonicalize(const Value& value);

// A number as ECMAScript prints it; "null" if it is not finite.
std::string FormatNumber(double number);

}  // namespace vtr::json
