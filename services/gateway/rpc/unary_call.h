#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/server_callback.h>

#include <atomic>
#include <memory>
#include <stop_token>

#include "services/gateway/core/core.h"
#include "services/gateway/core/meter.h"
#include "services/gateway/rpc/codes.h"

namespace vtr::gateway::rpc {

inline grpc::Status Refusal(const Error& error) {
  return {StatusCodeOf(error.code), PublicMessage(error)};
}

// A call, from its arrival until it is counted.
struct Arrival {
  grpc::CallbackServerContext* context = nullptr;
  const RouteMeter* meter = nullptr;
  RouteMeter::Clock::time_point time = RouteMeter::Clock::now();

  void Finish(grpc::ServerUnaryReactor& reactor, grpc::Status status) const {
    meter->Record(NameOf(status.error_code()), time);
    reactor.Finish(std::move(status));
  }
};

// A call that waits for the core. It ends as soon as it is cancelled, and gRPC then frees its
// messages, so the reading must work on messages of its own.
template <typename Response>
class UnaryCall final : public grpc::ServerUnaryReactor {
 public:
  // It keeps itself alive until gRPC is done with it.
  static std::shared_ptr<UnaryCall> Start(const Arrival& arrival, Response* response) {
    const auto call = std::make_shared<UnaryCall>();
    call->self_ = call;
    call->arrival_ = arrival;
    call->response_ = response;
    call->deadline_ = absl::FromChrono(arrival.context->deadline());
    return call;
  }

  store::Patience patience() const { return {deadline_, cancelled_.get_token()}; }

  // Safe from any thread. Only the first ending counts.
  void Reply(Response response) {
    if (ended_.exchange(true)) return;
    *response_ = std::move(response);
    arrival_.Finish(*this, grpc::Status::OK);
  }

  void Refuse(const Error& error) {
    if (ended_.exchange(true)) return;
    arrival_.Finish(*this, Now() < deadline_
                               ? Refusal(error)
                               : grpc::Status(grpc::DEADLINE_EXCEEDED, "the deadline has passed"));
  }

 private:
  void OnCancel() override {
    if (!ended_.exchange(true)) arrival_.Finish(*this, grpc::Status::CANCELLED);
    cancelled_.request_stop();
  }

  void OnDone() override { self_.reset(); }

  std::shared_ptr<UnaryCall> self_;
  Arrival arrival_;
  Response* response_ = nullptr;
  absl::Time deadline_;
  std::stop_source cancelled_;
  std::atomic<bool> ended_ = false;
};

}  // namespace vtr::gateway::rpc
