#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"

// A record is a struct of fields.h, or a list, as JSON text: in a column, as a stored assessment,
// or on the bus. Equal values give equal text. A member that a record lacks keeps its default, so
// members can be added without a migration.
namespace vtr::store {

// record.cc lists the types.
template <typename T>
std::string ToRecord(const T& value);

template <typename T>
Result<T> FromRecord(std::string_view text);

}  // namespace vtr::store
