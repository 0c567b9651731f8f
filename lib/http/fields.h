#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vtr::http {

// A header or a query parameter.
struct Field {
  std::string name;
  std::string value;

  bool operator==(const Field&) const = default;
};

// In the order they were sent. A name can repeat.
using Fields = std::vector<Field>;

bool EqualsIgnoringCase(std::string_view a, std::string_view b);

// The first value of that name, in any letter case.
std::optional<std::string_view> FindHeader(const Fields& headers, std::string_view name);

// The items of every comma-separated header of that name.
std::vector<std::string_view> HeaderItems(const Fields& headers, std::string_view name);

// Appends "name: value" and a line end. Control characters become spaces in the value, and a name
// that is not a token is left out, so that neither can add a line.
void AppendHeader(std::string_view name, std::string_view value, std::string& out);

// Decodes "a=1&b=x+y". As in browsers, a percent sign that starts no escape stands for itself.
Fields ParseQuery(std::string_view query);

}  // namespace vtr::http
