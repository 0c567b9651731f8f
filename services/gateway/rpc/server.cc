#include "services/gateway/rpc/server.h"

#include "lib/rpc/host.h"
#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/requests.h"
#include "services/gateway/rpc/unary_call.h"
#include "services/gateway/rpc/verdict_streams.h"
#include "vtr/v1/resolver.grpc.pb.h"

namespace vtr::gateway::rpc {
namespace {

class Methods final : public v1::ResolverService::CallbackService {
 public:
  explicit Methods(Core& core) : core_(core), streams_(core) {}

  void CloseStreams() { streams_.CloseAll(); }

 private:
  using Context = grpc::CallbackServerContext;
  using Reactor = grpc::ServerUnaryReactor;

#define VTR_UNARY_METHOD(Method, serve)                                 \
  const RouteMeter Method##_meter_{"grpc", #Method, "OK"};              \
  Reactor* Method(Context* context, const v1::Method##Request* request, \
                  v1::Method##Response* response) override {            \
    return serve({context, &Method##_meter_}, *request, response);      \
  }

  VTR_UNARY_METHOD(Resolve, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckIssuerAuthorization, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckVerifierAuthorization, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckEcosystemParticipation, ServeCacheFirst)
  VTR_UNARY_METHOD(BatchResolve, Serve)
  VTR_UNARY_METHOD(VerifyCredential, Serve)
  VTR_UNARY_METHOD(ListServices, Serve)
  VTR_UNARY_METHOD(ListEcosystems, Serve)
  VTR_UNARY_METHOD(ListCredentials, Serve)
  VTR_UNARY_METHOD(ListParticipants, Serve)
  VTR_UNARY_METHOD(Search, Serve)
  VTR_UNARY_METHOD(GetDidUsage, Serve)
  VTR_UNARY_METHOD(GetStatus, Serve)
  VTR_UNARY_METHOD(ListReattemptableResources, Serve)

#undef VTR_UNARY_METHOD

  VerdictStreams::Reactor* WatchVerdicts(Context* context,
                                         const v1::WatchVerdictsRequest* request) override {
    return streams_.Open(*context, *request);
  }

  static Reactor* Finished(const Arrival& arrival, const Status& status) {
    Reactor* reactor = arrival.context->DefaultReactor();
    arrival.Finish(*reactor, status.ok() ? grpc::Status::OK : Refusal(status.error()));
    return reactor;
  }

  template <typename Request, typename Response>
  static Status Compose(Core& core, Reader& reader, const Request& request, Response* response) {
    Status answered;
    if constexpr (std::same_as<Request, v1::GetStatusRequest>) {
      answered = AnswerStatus(core, reader, response);
    } else {
      answered = Answer(reader, request, response);
    }
    response->set_block_height(reader.snapshot().height);
    return reader.Finish(std::move(answered));
  }

  // An answer whose rows are all cached never leaves gRPC's thread.
  template <typename Request, typename Response>
  Reactor* ServeCacheFirst(const Arrival& arrival, const Request& request, Response* response) {
    const Result<Moment> moment = MomentOfRequest(request);
    Status answered;
    const auto read = [&](Reader& reader) { answered = Compose(core_, reader, request, response); };
    if (moment.ok() && core_.TryFromCache(*moment, read)) return Finished(arrival, answered);
    return Serve(arrival, request, response);
  }

  template <typename Request, typename Response>
  Reactor* Serve(const Arrival& arrival, const Request& request, Response* response) {
    const Result<Moment> moment = MomentOfRequest(request);
    if (!moment.ok()) return Finished(arrival, moment.error());
    const auto call = UnaryCall<Response>::Start(arrival, response);
    const auto read = [&core = core_, call,
                       request = std::make_shared<const Request>(request)](Reader& reader) {
      Response answer;
      const Status answered = Compose(core, reader, *request, &answer);
      answered.ok() ? call->Reply(std::move(answer)) : call->Refuse(answered.error());
    };
    core_.Read(
        *moment, read, [call](const Error& error) { call->Refuse(error); }, call->patience());
    return call.get();
  }

  Core& core_;
  VerdictStreams streams_;
};

class ListeningServer final : public Server {
 public:
  explicit ListeningServer(Core& core) : methods_(core) {}

  ~ListeningServer() override { Drain(Now()); }

  Status Listen(const config::Settings& settings) {
    return host_.Listen(methods_, v1::ResolverService::service_full_name(), settings);
  }

  int port() const override { return host_.port(); }

  void Drain(absl::Time deadline) override {
    host_.StopListening();
    methods_.CloseStreams();
    host_.Drain(deadline);
  }

  void SetServing(bool serving) override { host_.SetServing(serving); }

 private:
  Methods methods_;
  vtr::rpc::Host host_;
};

}  // namespace

Result<std::unique_ptr<Server>> Server::Start(Core& core, const config::Settings& settings) {
  auto server = std::make_unique<ListeningServer>(core);
  RETURN_IF_ERROR(server->Listen(settings));
  return server;
}

}  // namespace vtr::gateway::rpc
