#include "services/gateway/core/logo.h"

#include "lib/base/text.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {

void LogoImage(Core& core, const http::Request& request, http::Responder respond) {
  const auto read = [did = Parameter(request, "did"),
                     position = ParseInt(Parameter(request, "credential")).value_or(-1),
                     respond](Reader& reader) {
    Result<Logo> logo = reader.Finish(FindLogo(reader, did, position));
    if (!logo.ok()) return respond(Refusal(logo.error()));
    // A stranger made it. Opened on its own, an SVG must not run as a page of this origin.
    respond({.content_type = std::move(logo->media_type),
             .headers = {{"Content-Security-Policy",
                          "sandbox; default-src 'none'; style-src 'unsafe-inline'"},
                         {"X-Content-Type-Options", "nosniff"},
                         {"Cache-Control", "public, max-age=3600"}},
             .body = std::move(logo->bytes)});
  };
  core.Read({}, read, [respond](const Error& error) { respond(Refusal(error)); });
}

}  // namespace vtr::gateway::rest
