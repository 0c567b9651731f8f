#pragma once

#include <string>

#include "lib/json/value.h"
#include "lib/jsonschema/budget.h"
#include "lib/jsonschema/program.h"

namespace vtr::jsonschema {

bool Holds(const Assertion& assertion, const json::Value& value, Budget& budget);

// What a value that breaks the assertion must do, as in "must be at most 5 (maximum)".
std::string Explain(const Assertion& assertion, const json::Value& value);

}  // namespace vtr::jsonschema
