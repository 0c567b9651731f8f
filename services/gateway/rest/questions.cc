#include "lib/json/write.h"
#include "services/gateway/core/authorize.h"
#include "services/gateway/core/ecosystems.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

using ledger::Role;
using Outcome = Authorization::Outcome;

json::Object PermissionJson(Reader& reader, const ledger::Permission& permission,
                            const char* id_name) {
  json::Object object = {{id_name, permission.id},
                         {"type", ledger::Name(permission.role)},
                         {"schemaId", permission.schema_id},
                         {"did", permission.did},
                         {"deposit", FormatDeposit(permission.deposit)},
                         {"permState", ledger::Name(StateOf(reader, permission))}};
  SetIfAny(object, "effectiveFrom", permission.effective_from);
  SetIfAny(object, "effectiveUntil", permission.effective_until);
  return object;
}

json::Object FeesJson(const Fees& fees, Role role) {
  if (fees.total.is_zero()) {
    return {{"required", false}, {"note", "No fees are due, so no PermissionSession is needed."}};
  }
  json::Object object = {{"required", true},
                         {"pricingAssetType", fees.asset_type},
                         {"pricingAsset", fees.asset},
                         {"totalBeneficiaryFees", fees.total.Format(fees.asset)}};
  if (fees.native_total) object.Append("totalNativeDenom", fees.native_total->Format("uvna"));
  json::Array& beneficiaries = object.Append("beneficiaries", {}).mutable_array();
  for (const Fees::Share& share : fees.shares) {
    beneficiaries.emplace_back(
        json::Object{{"permissionId", share.beneficiary->id},
                     {"type", ledger::Name(share.beneficiary->role)},
                     {role == Role::kIssuer ? "issuanceFees" : "verificationFees",
                      share.amount.Format(fees.asset)}});
  }
  return object;
}

json::Object SessionJson(const Payment& payment, const ledger::Permission& payer) {
  json::Object object = {
      {"id", payment.session->id},
      {"paid", true},
      {payer.role == Role::kIssuer ? "issuerPermId" : "verifierPermId", payer.id}};
  if (payment.issuer != nullptr) object.Append("issuerPermId", payment.issuer->id);
  object.Append("agentPermId", payment.session->agent_id);
  object.Append("walletAgentPermId", payment.entry->wallet_agent_id);
  SetIfAny(object, "created", payment.session->created);
  return object;
}

Result<Answer> AnswerAuthorization(Reader& reader, const AuthorizationQuestion& question) {
  ASSIGN_OR_RETURN(const Authorization authorization, Authorize(reader, question));
  json::Object body = {{"did", authorization.question.did},
                       {"vtjscId", authorization.question.vtjsc_id},
                       {"authorized", authorization.outcome == Outcome::kAuthorized}};
  SetIfAny(body, "credentialDefinitionId", question.definition_id);
  SetIfAny(body, "reason", authorization.reason);
  if (authorization.outcome == Outcome::kNoPermission) return Answer{std::move(body)};

  const ledger::Permission& payer = *authorization.chain[0];
  body.Append("permission", PermissionJson(reader, payer, "id"))
      .Set(payer.role == Role::kIssuer ? "issuanceFeeDiscount" : "verificationFeeDiscount",
           json::FormatNumber(DiscountOf(payer)));
  if (authorization.payment) body.Append("session", SessionJson(*authorization.payment, payer));
  body.Append("fees", FeesJson(authorization.fees, payer.role));
  json::Array& chain = body.Append("permissionChain", {}).mutable_array();
  for (const ledger::Permission* link : authorization.chain) {
    chain.emplace_back(PermissionJson(reader, *link, "permissionId"));
  }
  return Answer{std::move(body), authorization.outcome == Outcome::kAuthorized ? 200 : 402};
}

void AskAuthorization(Core& core, const http::Request& request, Role role,
                      http::Responder respond) {
  AuthorizationQuestion question{role, Parameter(request, "did"), Parameter(request, "vtjscId"),
                                 Parameter(request, "sessionId"),
                                 Parameter(request, "credentialDefinitionId")};
  AnswerFromSnapshot(core, request, Topic::kPermissions, std::move(respond),
                     [question = std::move(question)](Reader& reader) {
                       return AnswerAuthorization(reader, question);
                     });
}

Result<Answer> AnswerParticipation(Reader& reader, const std::string& did,
                                   const std::string& ecosystem_did) {
  ASSIGN_OR_RETURN(const Participation found, FindParticipation(reader, did, ecosystem_did));
  json::Object body = {{"did", did}, {"ecosystemDid", ecosystem_did}};
  SetIfAny(body, "ecosystemAka", found.ecosystem_aka);
  body.Append("isParticipant", !found.permissions.empty());
  json::Array& permissions = body.Append("permissions", {}).mutable_array();
  for (const Participation::Holding& holding : found.permissions) {
    permissions.emplace_back(PermissionJson(reader, *holding.permission, "permissionId"))
        .Set("vtjscId", holding.vtjsc_id);
  }
  return Answer{std::move(body)};
}

}  // namespace

void IssuerAuthorization(Core& core, const http::Request& request, http::Responder respond) {
  AskAuthorization(core, request, Role::kIssuer, std::move(respond));
}

void VerifierAuthorization(Core& core, const http::Request& request, http::Responder respond) {
  AskAuthorization(core, request, Role::kVerifier, std::move(respond));
}

void EcosystemParticipant(Core& core, const http::Request& request, http::Responder respond) {
  AnswerFromSnapshot(
      core, request, Topic::kPermissions, std::move(respond),
      [did = Parameter(request, "did"), ecosystem = Parameter(request, "ecosystemDid")](
          Reader& reader) { return AnswerParticipation(reader, did, ecosystem); });
}

}  // namespace vtr::gateway::rest
