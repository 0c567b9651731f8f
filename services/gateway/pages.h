#pragma once

#include <string_view>

#include "lib/http/message.h"

// The explorer, GraphiQL and the OpenAPI description, which web/ compiles into the program.
namespace vtr::gateway {

bool IsPage(std::string_view path);

// For a GET of a path that IsPage.
http::Response ServePage(const http::Request& request);

}  // namespace vtr::gateway
