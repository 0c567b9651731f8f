#include "tests/clients/answers.h"
#include "tests/clients/columns.h"

namespace vtr::test {
namespace {

using enum Spelling;

constexpr Column kTrustColumns[] = {
    {"did", "did", "did", "verdict.did"},
    {"status", "trustStatus", "trustStatus", "verdict.trust_status", kEnum},
    {"reason", "reason", "reason", "verdict.reason", kEnum},
    {"production", "production", "production", "verdict.production"},
    {"evaluated", "evaluatedAt", "evaluatedAt", "verdict.evaluated_at", kTime},
    {"evaluated block", "evaluatedAtBlock", "evaluatedAtBlock", "verdict.evaluated_at_block"},
    {"expires", "expiresAt", "expiresAt", "verdict.expires_at", kTime},
    {"kinds", "credentials.ecsType", "validCredentials.ecsType", "evidence.credentials.ecs_type",
     kEnum},
    {"subjects", "credentials.presentedBy", "validCredentials.subjectDid",
     "evidence.credentials.subject_did"},
    {"issuers", "credentials.issuedBy", "validCredentials.issuerDid",
     "evidence.credentials.issuer_did"},
    {"claims", "credentials.claims", "validCredentials.claims", "evidence.credentials.claims"},
    {"unsigned", "credentials.unsignedClaims", "validCredentials.unsignedClaims",
     "evidence.credentials.unsigned_claims"},
    {"schemas", "credentials.schema.id", "validCredentials.schema.id",
     "evidence.credentials.schema.id", kId},
    {"valid until", "credentials.validUntil", "validCredentials.validUntil",
     "evidence.credentials.valid_until", kTime},
    {"chains", "credentials.permissionChain.permissionId",
     "validCredentials.permissionChain.permissionId",
     "evidence.credentials.permission_chain.permission.id", kId},
    {"chain states", "credentials.permissionChain.permState",
     "validCredentials.permissionChain.state",
     "evidence.credentials.permission_chain.permission.state", kEnum},
    {"failures", "failedCredentials.errorCode", "failedCredentials.errorCode",
     "evidence.failed_credentials.error_code", kEnum},
    {"failure messages", "failedCredentials.error", "failedCredentials.error",
     "evidence.failed_credentials.error"},
    {"unfetched", "dereferenceErrors.vpUrl", "dereferenceErrors.vpUrl",
     "evidence.dereference_errors.url"},
    {"warnings", "warnings", "warnings", "evidence.warnings"},
};

constexpr std::string_view kTrustSelection = R"(
  did trustStatus reason production evaluatedAt evaluatedAtBlock expiresAt warnings
  validCredentials {
    ecsType subjectDid issuerDid claims unsignedClaims validUntil
    schema { id } permissionChain { permissionId state }
  }
  failedCredentials { errorCode error } ignoredCredentials { errorCode error }
  dereferenceErrors { vpUrl })";

constexpr Column kAuthorizationColumns[] = {
    {"authorized", "authorized", "authorized", "authorization.authorized"},
    {"why not", "reason", "reason", "authorization.reason"},
    {"chain", "permissionChain.permissionId", "permissionChain.id",
     "authorization.permission_chain.id", kId},
    {"roles", "permissionChain.type", "permissionChain.type", "authorization.permission_chain.role",
     kEnum},
    {"deposits", "permissionChain.deposit", "permissionChain.deposit",
     "authorization.permission_chain.deposit", kDeposit},
    {"until", "permissionChain.effectiveUntil", "permissionChain.effectiveUntil",
     "authorization.permission_chain.effective_until", kTime},
    {"fees", "fees.required", "fees.required", "authorization.fees.required"},
    {"total", "fees.totalBeneficiaryFees", "fees.totalBeneficiaryFees", "authorization.fees.total",
     kFee},
    {"native", "fees.totalNativeDenom", "fees.totalNativeDenom", "authorization.fees.total_native",
     kFee},
    {"paid to", "fees.beneficiaries.permissionId", "fees.beneficiaries.permissionId",
     "authorization.fees.beneficiaries.permission_id", kId},
    {"session", "session.id", "session.id", "authorization.session.id"},
    {"session issuer", "session.issuerPermId", "session.issuerPermId",
     "authorization.session.issuer_permission_id", kId},
    {"session verifier", "session.verifierPermId", "session.verifierPermId",
     "authorization.session.verifier_permission_id", kId},
};

constexpr std::string_view kAuthorizationSelection = R"(
  authorized paymentRequired reason permissionChain { id type deposit effectiveUntil }
  fees { required totalBeneficiaryFees totalNativeDenom beneficiaries { permissionId } }
  session { id issuerPermId verifierPermId })";

constexpr Column kParticipationColumns[] = {
    {"participant", "isParticipant", "isParticipant", "is_participant"},
    {"aka", "ecosystemAka", "ecosystemAka", "ecosystem_aka"},
    {"held", "permissions.permissionId", "permissions.id", "holdings.permission.id", kId},
    {"roles", "permissions.type", "permissions.type", "holdings.permission.role", kEnum},
    {"vtjscs", "permissions.vtjscId", "permissions.vtjscId", "holdings.vtjsc_id"},
};

constexpr std::string_view kParticipationSelection =
    "isParticipant ecosystemAka permissions { id type vtjscId }";

struct TopicForms {
  std::string_view route;
  std::string_view field;
  std::string_view method;
  std::string_view selection;
  std::span<const Column> columns;
};

// In the order of Topic.
constexpr TopicForms kTopicForms[] = {
    {"resolve", "trust", "Resolve", kTrustSelection, kTrustColumns},
    {"issuer-authorization", "issuerAuthorization", "CheckIssuerAuthorization",
     kAuthorizationSelection, kAuthorizationColumns},
    {"verifier-authorization", "verifierAuthorization", "CheckVerifierAuthorization",
     kAuthorizationSelection, kAuthorizationColumns},
    {"ecosystem-participant", "ecosystemParticipant", "CheckEcosystemParticipation",
     kParticipationSelection, kParticipationColumns},
};

const TopicForms& FormsOf(const Question& question) {
  return kTopicForms[static_cast<int>(question.topic)];
}

Answer AnswerOf(const Question& question, const json::Value& body, std::string_view Column::* path,
                std::string_view block, bool payment_required) {
  Answer answer = {{"block", std::string(block)}, {"payment", payment_required ? "due" : ""}};
  for (const Column& column : FormsOf(question).columns) {
    answer.emplace(column.name, ValuesAt(body, column.*path, column.spelling));
  }
  return answer;
}

std::string SnakeCase(std::string_view name) {
  std::string snake;
  for (const char c : name) {
    if (c != LowerAscii(c)) snake += '_';
    snake += LowerAscii(c);
  }
  return snake;
}

}  // namespace

Answer Apis::AskRest(const Question& question) {
  Query query = question.arguments;
  if (question.at) query["at"] = std::to_string(*question.at);
  const Reply reply = http_.Get(fmt::format("/v1/trust/{}", FormsOf(question).route), query);
  if (reply.status != 200 && reply.status != 402) return Refused(std::to_string(reply.status));
  return AnswerOf(question, reply.body, &Column::rest, reply.header("X-Evaluated-At-Block"),
                  reply.status == 402);
}

Answer Apis::AskGraphql(const Question& question) {
  std::string arguments;
  for (const auto& [name, value] : question.arguments) {
    arguments += fmt::format("{}: {} ", name, json::Write(value));
  }
  if (question.at) {
    arguments += question.topic == Topic::kTrust ? fmt::format("asOfBlockHeight: {}", *question.at)
                                                 : fmt::format(R"(at: "{}")", *question.at);
  }
  const TopicForms& forms = FormsOf(question);
  const std::string query =
      fmt::format("{{ {}({}) {{ {} }} }}", forms.field, arguments, forms.selection);
  const Reply reply = http_.Post("/graphql", json::Object{{"query", query}});
  if (reply.body.Find("errors") != nullptr) {
    return Refused(ValuesAt(reply.body, "errors.extensions.code", kPlain));
  }
  json::Value body = reply.body["data"][forms.field];
  if (body.is_null()) return Refused("NOT_FOUND");

  // The other two APIs have one list of failures.
  json::Array failures = body["failedCredentials"].array();
  std::ranges::copy(body["ignoredCredentials"].array(), std::back_inserter(failures));
  body.Set("failedCredentials", std::move(failures));
  return AnswerOf(question, body, &Column::graphql, reply.header("X-Evaluated-At-Block"),
                  body["paymentRequired"].is_true());
}

Answer Apis::AskGrpc(const Question& question) {
  json::Object request;
  for (const auto& [name, value] : question.arguments) request.Append(SnakeCase(name), value);
  if (question.at) request.Append("at", json::Object{{"block_height", *question.at}});
  const GrpcReply reply = grpc_.Try(FormsOf(question).method, request);
  if (reply.code != "OK") return Refused(reply.code);
  const json::Value& body = reply.messages.at(0);
  return AnswerOf(question, body, &Column::grpc, json::Write(body["block_height"]),
                  body["authorization"]["outcome"].string() == "OUTCOME_PAYMENT_REQUIRED");
}

}  // namespace vtr::test
