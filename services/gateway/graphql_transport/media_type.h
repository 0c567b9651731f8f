#pragma once

#include <optional>
#include <string_view>

#include "lib/http/fields.h"

namespace vtr::gateway::gql {

inline constexpr std::string_view kJsonType = "application/json";
inline constexpr std::string_view kGraphqlResponseType = "application/graphql-response+json";

// Whichever of the two the Accept header prefers, and nothing if it takes neither. A client that
// does not say gets kJsonType, which older ones expect.
std::optional<std::string_view> NegotiateResponseType(const http::Fields& headers);

// Whether a Content-Type is JSON in UTF-8.
bool IsJsonContentType(std::string_view content_type);

}  // namespace vtr::gateway::gql
