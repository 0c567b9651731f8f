#pragma once

#include "lib/http/server.h"
#include "services/gateway/core/core.h"

// The REST routes. docs/rest.md describes each.
namespace vtr::gateway::rest {

void Resolve(Core& core, const http::Request& request, http::Responder respond);
void Refresh(Core& core, const http::Request& request, http::Responder respond);
void IssuerAuthorization(Core& core, const http::Request& request, http::Responder respond);
void VerifierAuthorization(Core& core, const http::Request& request, http::Responder respond);
void EcosystemParticipant(Core& core, const http::Request& request, http::Responder respond);
void VerifyCredential(Core& core, const http::Request& request, http::Responder respond);
void TrqpAuthorization(Core& core, const http::Request& request, http::Responder respond);
void LogoImage(Core& core, const http::Request& request, http::Responder respond);
void ReattemptableResources(Core& core, const http::Request& request, http::Responder respond);
void Metrics(Core& core, const http::Request& request, http::Responder respond);
void Health(Core& core, const http::Request& request, http::Responder respond);
void Readiness(Core& core, const http::Request& request, http::Responder respond);
void Version(Core& core, const http::Request& request, http::Responder respond);

}  // namespace vtr::gateway::rest
