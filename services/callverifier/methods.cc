#include "services/callverifier/methods.h"

#include <google/protobuf/util/json_util.h>

#include "lib/json/write.h"

namespace vtr::callverifier {
namespace {

template <typename Request>
vvp::Call CallOf(const Request& request) {
  vvp::Call call{.identity = request.vvp_identity(),
                 .passport = request.passport_jwt(),
                 .call_id = request.context().call_id()};
  if (!request.context().has_sip()) return call;
  const v1::CallContext::Sip& sip = request.context().sip();
  call.sip = {sip.from_uri(), sip.to_uri(), sip.invite_time(),
              sip.has_cseq() ? std::optional(sip.cseq()) : std::nullopt};
  return call;
}

// The message is read from the HTTP response, so that the two cannot drift apart.
grpc::Status Fill(const Result<json::Value>& answer, v1::CallVerdict* verdict) {
  if (!answer.ok()) {
    return {answer.error().code == Code::kUnavailable ? grpc::UNAVAILABLE : grpc::INTERNAL,
            answer.error().message};
  }
  const auto read = google::protobuf::util::JsonStringToMessage(json::Write(*answer), verdict);
  return read.ok() ? grpc::Status::OK : grpc::Status(grpc::INTERNAL, read.ToString());
}

Desk::Done Finisher(grpc::ServerUnaryReactor* reactor, v1::CallVerdict* verdict) {
  return [=](const Result<json::Value>& answer) { reactor->Finish(Fill(answer, verdict)); };
}

}  // namespace

grpc::ServerUnaryReactor* Methods::Verify(grpc::CallbackServerContext* context,
                                          const v1::VerifyRequest* request,
                                          v1::VerifyResponse* response) {
  grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
  desk_.Verify(CallOf(*request), Finisher(reactor, response->mutable_verdict()));
  return reactor;
}

grpc::ServerUnaryReactor* Methods::VerifyCallee(grpc::CallbackServerContext* context,
                                                const v1::VerifyCalleeRequest* request,
                                                v1::VerifyCalleeResponse* response) {
  grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
  vvp::Call call = CallOf(*request);
  call.party = vvp::Call::Party::kCallee;
  call.caller_passport = request->caller_passport_jwt();
  if (const Status whole = vvp::RequireDialog(call); !whole.ok()) {
    reactor->Finish({grpc::INVALID_ARGUMENT, whole.error().message});
  } else {
    desk_.Verify(std::move(call), Finisher(reactor, response->mutable_verdict()));
  }
  return reactor;
}

}  // namespace vtr::callverifier
