#include "lib/vvp/call.h"

namespace vtr::vvp {
namespace {

Result<std::string> TextAt(const json::Value& parent, std::string_view path) {
  const json::Value& value = parent[path.substr(path.rfind('.') + 1)];
  if (value.is_string()) return value.string();
  return Fail(Code::kInvalid, "{} must be a string", path);
}

Result<Sip> ReadSip(const json::Value& given) {
  Sip sip{.cseq = given["cseq"].integer()};
  ASSIGN_OR_RETURN(sip.from_uri, TextAt(given, "context.sip.from_uri"));
  ASSIGN_OR_RETURN(sip.to_uri, TextAt(given, "context.sip.to_uri"));
  ASSIGN_OR_RETURN(sip.invite_time, TextAt(given, "context.sip.invite_time"));
  if (sip.cseq || given["cseq"].is_null()) return sip;
  return Fail(Code::kInvalid, "context.sip.cseq must be a whole number");
}

}  // namespace

Result<Call> ReadCall(const json::Value& body) {
  const json::Value& context = body["context"];
  Call call;
  ASSIGN_OR_RETURN(call.passport, TextAt(body, "passport_jwt"));
  ASSIGN_OR_RETURN(call.call_id, TextAt(context, "context.call_id"));
  RETURN_IF_ERROR(TextAt(context, "context.received_at"));
  if (!body["caller_passport_jwt"].is_null()) {
    ASSIGN_OR_RETURN(call.caller_passport, TextAt(body, "caller_passport_jwt"));
  }
  if (!context["sip"].is_null()) {
    ASSIGN_OR_RETURN(call.sip, ReadSip(context["sip"]));
  }
  return call;
}

Status RequireDialog(const Call& call) {
  const char* missing = call.call_id.empty()    ? "context.call_id"
                        : !call.sip             ? "context.sip"
                        : !call.sip->cseq       ? "context.sip.cseq"
                        : call.identity.empty() ? "the VVP-Identity header"
                                                : nullptr;
  if (missing == nullptr) return {};
  return Fail(Code::kInvalid, "{} is required to verify a callee", missing);
}

}  // namespace vtr::vvp
