#pragma once

#include "services/gateway/core/core.h"
#include "vtr/v1/resolver.pb.h"

// One function for each unary method. The Reader is at MomentOfRequest. The caller sets
// `block_height`, and finishes the Reader.
namespace vtr::gateway::rpc {

Status Answer(Reader& reader, const v1::ResolveRequest& request, v1::ResolveResponse* out);
Status Answer(Reader& reader, const v1::BatchResolveRequest& request,
              v1::BatchResolveResponse* out);
Status Answer(Reader& reader, const v1::CheckIssuerAuthorizationRequest& request,
              v1::CheckIssuerAuthorizationResponse* out);
Status Answer(Reader& reader, const v1::CheckVerifierAuthorizationRequest& request,
              v1::CheckVerifierAuthorizationResponse* out);
Status Answer(Reader& reader, const v1::CheckEcosystemParticipationRequest& request,
              v1::CheckEcosystemParticipationResponse* out);
Status Answer(Reader& reader, const v1::VerifyCredentialRequest& request,
              v1::VerifyCredentialResponse* out);

Status Answer(Reader& reader, const v1::ListServicesRequest& request,
              v1::ListServicesResponse* out);
Status Answer(Reader& reader, const v1::ListEcosystemsRequest& request,
              v1::ListEcosystemsResponse* out);
Status Answer(Reader& reader, const v1::ListCredentialsRequest& request,
              v1::ListCredentialsResponse* out);
Status Answer(Reader& reader, const v1::ListParticipantsRequest& request,
              v1::ListParticipantsResponse* out);
Status Answer(Reader& reader, const v1::SearchRequest& request, v1::SearchResponse* out);
Status Answer(Reader& reader, const v1::GetDidUsageRequest& request, v1::GetDidUsageResponse* out);
Status Answer(Reader& reader, const v1::ListReattemptableResourcesRequest& request,
              v1::ListReattemptableResourcesResponse* out);

Status AnswerStatus(Core& core, Reader& reader, v1::GetStatusResponse* out);

}  // namespace vtr::gateway::rpc
