#pragma once

#include "lib/http/server.h"
#include "services/callverifier/desk.h"

namespace vtr::callverifier {

void Route(Desk& desk, const http::Request& request, http::Responder respond);

}  // namespace vtr::callverifier
