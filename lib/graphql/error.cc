#include "lib/graphql/error.h"

#include <utility>

namespace vtr::graphql {

json::Value Refusal(const RequestErrors& errors) {
  json::Array entries;
  for (const RequestError& error : errors) {
    entries.push_back(ErrorEntry(error.code, error.message, error.locations));
  }
  return json::Object{{"errors", std::move(entries)}};
}

json::Value ErrorEntry(std::string_view code, std::string_view message,
                       std::span<const Location> locations, json::Array path) {
  json::Object entry{{"message", message}};
  json::Array places;
  for (const Location& location : locations) {
    places.emplace_back(json::Object{{"line", location.line}, {"column", location.column}});
  }
  if (!places.empty()) entry.Append("locations", std::move(places));
  if (!path.empty()) entry.Append("path", std::move(path));
  if (!code.empty()) entry.Append("extensions", json::Object{{"code", code}});
  return entry;
}

}  // namespace vtr::graphql
