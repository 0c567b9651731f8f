#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::config {

// A value as the operator gave it: text from the environment, or any JSON from the file.
struct Given {
  std::string name;  // For messages, as in `PORT` or `port in vtr.json`.
  json::Value value;
  bool from_file = false;
  // No message may show it.
  bool is_secret = false;

  // Null, or nothing but white space and quotes.
  bool IsUnset() const;

  // A string without the white space and quotes around it; any other value as JSON.
  std::string Verbatim() const;
  // The same, with typographic quotes and spaces made plain first.
  std::string Text() const;

  // The elements of a JSON array, or the words of a text between commas, semicolons or white space.
  // Text that starts with a bracket or a brace is read as JSON.
  Result<std::vector<Given>> List() const;

  // "<name> is <value>, but <reason>". Leaves out a value that might hold a password.
  Error Refuse(std::string_view reason) const;
};

// In lower case and without "_" and "-", so that PORT_NAME, port-name and portName compare equal.
std::string FoldName(std::string_view name);

}  // namespace vtr::config
