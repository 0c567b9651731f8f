#include "services/gateway/rpc/server.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "lib/base/log.h"
#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/requests.h"
#include "services/gateway/rpc/unary_call.h"
#include "services/gateway/rpc/verdict_streams.h"
#include "vtr/v1/resolver.grpc.pb.h"

namespace vtr::gateway::rpc {
namespace {

constexpr int kLargestRequest = 1 << 20;
constexpr int kMostCallsPerConnection = 1024;
constexpr int kPingIntervalMs = 60'000;
constexpr int kLeastClientPingIntervalMs = 5'000;
constexpr absl::Duration kShutdownGrace = absl::Seconds(1);

class Methods final : public v1::ResolverService::CallbackService {
 public:
  explicit Methods(Core& core) : core_(core), streams_(core) {}

  void CloseStreams() { streams_.CloseAll(); }

 private:
  using Context = grpc::CallbackServerContext;
  using Reactor = grpc::ServerUnaryReactor;

#define VTR_UNARY_METHOD(Method, serve)                                 \
  Reactor* Method(Context* context, const v1::Method##Request* request, \
                  v1::Method##Response* response) override {            \
    return serve(*context, *request, response);                         \
  }

  VTR_UNARY_METHOD(Resolve, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckIssuerAuthorization, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckVerifierAuthorization, ServeCacheFirst)
  VTR_UNARY_METHOD(CheckEcosystemParticipation, ServeCacheFirst)
  VTR_UNARY_METHOD(BatchResolve, Serve)
  VTR_UNARY_METHOD(ListServices, Serve)
  VTR_UNARY_METHOD(ListEcosystems, Serve)
  VTR_UNARY_METHOD(ListCredentials, Serve)
  VTR_UNARY_METHOD(ListParticipants, Serve)
  VTR_UNARY_METHOD(Search, Serve)
  VTR_UNARY_METHOD(GetDidUsage, Serve)
  VTR_UNARY_METHOD(GetStatus, Serve)

#undef VTR_UNARY_METHOD

  VerdictStreams::Reactor* WatchVerdicts(Context* context,
                                         const v1::WatchVerdictsRequest* request) override {
    return streams_.Open(*context, *request);
  }

  static Reactor* Finished(Context& context, const Status& status) {
    Reactor* reactor = context.DefaultReactor();
    reactor->Finish(status.ok() ? grpc::Status::OK : Refusal(status.error()));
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
    return reader.status().ok() ? answered : reader.status();
  }

  // An answer whose rows are all cached never leaves gRPC's thread.
  template <typename Request, typename Response>
  Reactor* ServeCacheFirst(Context& context, const Request& request, Response* response) {
    const Result<Moment> moment = MomentOfRequest(request);
    Status answered;
    const auto read = [&](Reader& reader) { answered = Compose(core_, reader, request, response); };
    if (moment.ok() && core_.TryFromCache(*moment, read)) return Finished(context, answered);
    return Serve(context, request, response);
  }

  template <typename Request, typename Response>
  Reactor* Serve(Context& context, const Request& request, Response* response) {
    const Result<Moment> moment = MomentOfRequest(request);
    if (!moment.ok()) return Finished(context, moment.error());
    const auto call = UnaryCall<Response>::Start(context, response);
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

// Any client can make these libraries complain, by sending a malformed message.
void LogLibrariesAsDebug() {
  gpr_set_log_function([](gpr_log_func_args* line) { log::Debug("gRPC: {}", line->message); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) {
        log::Debug("protobuf: {}", message);
      });
}

class ListeningServer final : public Server {
 public:
  explicit ListeningServer(Core& core) : methods_(core) {}

  ~ListeningServer() override {
    if (!server_) return;
    methods_.CloseStreams();
    server_->Shutdown(absl::ToChronoTime(Now() + kShutdownGrace));
  }

  Status Listen(const std::string& address) {
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    builder.AddListeningPort(address, grpc::InsecureServerCredentials(), &port_);
    builder.RegisterService(&methods_);
    builder.SetMaxReceiveMessageSize(kLargestRequest);
    // Or two gateways given one port would silently share its clients.
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMostCallsPerConnection);
    // A watch can be quiet for hours. Pings let either side learn that the other has gone.
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIntervalMs);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                               kLeastClientPingIntervalMs);
    server_ = builder.BuildAndStart();
    if (!server_) {
      return Fail(Code::kInvalid, "cannot listen for gRPC on {}: is it already in use?", address);
    }
    SetServing(false);
    return {};
  }

  int port() const override { return port_; }

  void SetServing(bool serving) override {
    if (std::exchange(serving_, serving) == serving) return;
    for (const char* name : {"", v1::ResolverService::service_full_name()}) {
      server_->GetHealthCheckService()->SetServingStatus(name, serving);
    }
  }

 private:
  Methods methods_;
  std::unique_ptr<grpc::Server> server_;
  int port_ = 0;
  std::optional<bool> serving_;
};

}  // namespace

Result<std::unique_ptr<Server>> Server::Start(Core& core, const std::string& host, uint16_t port) {
  LogLibrariesAsDebug();
  const bool is_ipv6 = host.find(':') != std::string::npos;
  auto server = std::make_unique<ListeningServer>(core);
  RETURN_IF_ERROR(server->Listen(fmt::format("{}:{}", is_ipv6 ? "[" + host + "]" : host, port)));
  return server;
}

}  // namespace vtr::gateway::rpc
