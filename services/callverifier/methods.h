#pragma once

#include "services/callverifier/desk.h"
#include "vtr/v1/call.grpc.pb.h"

namespace vtr::callverifier {

class Methods final : public v1::CallVerifierService::CallbackService {
 public:
  explicit Methods(Desk& desk) : desk_(desk) {}

  grpc::ServerUnaryReactor* Verify(grpc::CallbackServerContext* context,
                                   const v1::VerifyRequest* request,
                                   v1::VerifyResponse* response) override;
  grpc::ServerUnaryReactor* VerifyCallee(grpc::CallbackServerContext* context,
                                         const v1::VerifyCalleeRequest* request,
                                         v1::VerifyCalleeResponse* response) override;

 private:
  Desk& desk_;
};

}  // namespace vtr::callverifier
