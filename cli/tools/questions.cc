// resolve, refresh and authorize.
#include "cli/tools/server.h"
#include "cli/tools/verdict.h"

namespace vtr::tools {
namespace {

Result<Answer> AskVerdict(const Call& call, const Server& server) {
  const Options& options = call.options;
  const Tree tree = options.all ? Tree::kWhole : options.explain ? Tree::kFolded : Tree::kNone;
  // A person is always told the root causes.
  const bool is_plain = call.console.wants_json() && tree == Tree::kNone;
  const auto result = server.Get(
      "/v1/trust/resolve",
      {{"did", options.did}, {"at", options.at}, {"detail", is_plain ? "full" : "explain"}});
  if (!result.ok() && result.error().code == Code::kNotFound) {
    return Fail(Code::kNotFound,
                "{} is in no DID directory, trust registry or permission; `vtr refresh` evaluates "
                "any DID",
                options.did);
  }
  RETURN_IF_ERROR(result);
  return ShowVerdict(call.console, *result, tree);
}

std::string PermissionText(const json::Value& permission) {
  return fmt::format("{} {} of schema {}, held by {}", permission["type"].string(),
                     Show(permission["permissionId"]), Show(permission["schemaId"]),
                     permission["did"].string());
}

void ShowAuthorization(const Console& console, const json::Value& result) {
  const bool is_due = result["fees"]["required"].is_true();
  const char* word = result["authorized"].is_true() ? "AUTHORIZED"
                     : is_due                       ? "PAYMENT REQUIRED"
                                                    : "NOT AUTHORIZED";
  console.Line(console.PaintStatus(word) + "  " + Inert(result["did"].string()));
  console.Field("reason", result["reason"].string());
  console.Field("fees", is_due ? result["fees"]["totalBeneficiaryFees"].string() : "");
  console.Field("session", result["session"]["id"].string());
  const char* label = "permission";
  for (const json::Value& link : result["permissionChain"].array()) {
    console.Field(std::exchange(label, "granted by"), PermissionText(link));
  }
}

void ShowParticipation(const Console& console, const json::Value& result) {
  const char* word = result["isParticipant"].is_true() ? "PARTICIPANT" : "NOT A PARTICIPANT";
  console.Line(console.PaintStatus(word) + "  " + Inert(result["did"].string()));
  for (const json::Value& permission : result["permissions"].array()) {
    console.Field("permission", PermissionText(permission));
  }
}

}  // namespace

Result<Answer> Resolve(const Call& call) {
  ASSIGN_OR_RETURN(const Server server, Server::At(call.options.server, call.settings, call.stop));
  return AskVerdict(call, server);
}

Result<Answer> Refresh(const Call& call) {
  ASSIGN_OR_RETURN(const Server server, Server::At(call.options.server, call.settings, call.stop));
  http::Fields headers;
  if (const std::string& token = call.settings.refresh_token; !token.empty()) {
    if (server.is_guessed()) {
      return Fail(
          Code::kInvalid,
          "start --server with https://, or with http:// to send REFRESH_TOKEN in the clear");
    }
    headers.push_back({"Authorization", "Bearer " + token});
  }
  RETURN_IF_ERROR(
      server.Post("/v1/trust/refresh", json::Object{{"did", call.options.did}}, headers));
  return AskVerdict(call, server);
}

Result<Answer> Authorize(const Call& call) {
  const Options& options = call.options;
  const bool of_ecosystem = !options.ecosystem.empty();
  if (int{of_ecosystem} + int{!options.issuer_of.empty()} + int{!options.verifier_of.empty()} !=
      1) {
    return Fail(Code::kInvalid, "give one of --issuer, --verifier and --ecosystem");
  }
  ASSIGN_OR_RETURN(const Server server, Server::At(options.server, call.settings, call.stop));
  const char* path = of_ecosystem                ? "/v1/trust/ecosystem-participant"
                     : options.issuer_of.empty() ? "/v1/trust/verifier-authorization"
                                                 : "/v1/trust/issuer-authorization";
  ASSIGN_OR_RETURN(const json::Value result,
                   server.Get(path, {{"did", options.did},
                                     {"vtjscId", options.issuer_of + options.verifier_of},
                                     {"ecosystemDid", options.ecosystem},
                                     {"sessionId", options.session},
                                     {"at", options.at}}));
  if (call.console.wants_json()) {
    call.console.Json(result);
  } else {
    (of_ecosystem ? ShowParticipation : ShowAuthorization)(call.console, result);
  }
  return result[of_ecosystem ? "isParticipant" : "authorized"].is_true() ? Answer::kYes
                                                                         : Answer::kNo;
}

}  // namespace vtr::tools
