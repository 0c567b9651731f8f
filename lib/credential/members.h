#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/credential/credential.h"
#include "lib/json/value.h"

// The members of a credential that decide a verdict, read from plain JSON.
namespace vtr::credential {

// The most subjects, schemas or status entries that a credential may have.
inline constexpr size_t kMaxValuesPerMember = 16;

struct Members {
  std::string id;
  std::vector<std::string> types;
  std::string issuer;
  std::string subject_id;
  std::string schema_id;
  OptionalTime valid_from;
  OptionalTime valid_until;
  OptionalTime issued_at;
  std::vector<StatusEntry> statuses;

  bool operator==(const Members&) const = default;
};

// Fails with kInvalid if there is no issuer, or a member is malformed or has conflicting values.
Result<Members> ReadMembers(const json::Value& credential);

// A string or number as text, or the id or @value of an object. Empty for anything else.
std::string TextOf(const json::Value& value);

// Whether `value` is the string `text`, or an array that holds it.
bool Includes(const json::Value& value, std::string_view text);

// An XML Schema dateTime. One without an offset is in UTC, as the data model says.
OptionalTime ParseDate(std::string_view text);

// Of two times that may be unset, the one that is set, or else the earlier or later one.
OptionalTime Earliest(OptionalTime one, OptionalTime other);
OptionalTime Latest(OptionalTime one, OptionalTime other);

}  // namespace vtr::credential
