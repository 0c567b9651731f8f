#include "services/gateway/rpc/server.h"

#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "lib/base/log.h"
#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/listener.h"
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
// For all that clients have sent and we have not yet read. Past it, gRPC cancels calls.
constexpr size_t kMostBufferedBytes = size_t{512} << 20;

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

// Any client can make these libraries complain, by sending a malformed message.
void LogLibrariesAsDebug() {
  gpr_set_log_function([](gpr_log_func_args* line) { log::Debug("gRPC: {}", line->message); });
  google::protobuf::SetLogHandler(
      [](google::protobuf::LogLevel, const char*, int, const std::string& message) {
        log::Debug("protobuf: {}", message);
      });
}

int Milliseconds(absl::Duration duration) {
  // gRPC reads the greatest int as "never".
  return static_cast<int>(
      std::min<int64_t>(absl::ToInt64Milliseconds(duration), std::numeric_limits<int>::max()));
}

void SetLimits(grpc::ServerBuilder& builder, const config::Settings& settings) {
  builder.SetMaxReceiveMessageSize(kLargestRequest);
  builder.SetResourceQuota(grpc::ResourceQuota().Resize(kMostBufferedBytes));
  builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, kMostCallsPerConnection);
  builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS,
                             Milliseconds(settings.request_timeout));
  builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, Milliseconds(settings.idle_timeout));
  // A watch can be quiet for hours. Pings let either side learn that the other has gone.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, kPingIntervalMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS,
                             kLeastClientPingIntervalMs);
}

std::shared_ptr<grpc::ServerCredentials> CredentialsFor(const config::Settings& settings) {
  if (settings.tls_key.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({settings.tls_key, settings.tls_certificate});
  return grpc::SslServerCredentials(options);
}

class ListeningServer final : public Server {
 public:
  explicit ListeningServer(Core& core) : methods_(core) {}

  ~ListeningServer() override { Drain(Now()); }

  Status Listen(const config::Settings& settings) {
    ASSIGN_OR_RETURN(listener_,
                     Listener::Bind(settings.host, settings.grpc_port, settings.max_connections));
    port_ = listener_->port();
    grpc::EnableDefaultHealthCheckService(true);
    grpc::reflection::InitProtoReflectionServerBuilderPlugin();
    grpc::ServerBuilder builder;
    acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        CredentialsFor(settings));
    builder.RegisterService(&methods_);
    SetLimits(builder, settings);
    server_ = builder.BuildAndStart();
    if (!server_) return Fail(Code::kInvalid, "gRPC cannot start: check TLS_CERT_FILE");
    SetServing(false);
    listener_->Start([this](int socket) {
      grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters client{.fd = socket};
      acceptor_->HandleNewConnection(&client);
    });
    return {};
  }

  int port() const override { return port_; }

  void Drain(absl::Time deadline) override {
    listener_.reset();
    if (!server_) return;
    SetServing(false);
    methods_.CloseStreams();
    server_->Shutdown(absl::ToChronoTime(deadline));
    server_.reset();
  }

  void SetServing(bool serving) override {
    if (std::exchange(serving_, serving) == serving) return;
    for (const char* name : {"", v1::ResolverService::service_full_name()}) {
      server_->GetHealthCheckService()->SetServingStatus(name, serving);
    }
  }

 private:
  Methods methods_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::unique_ptr<Listener> listener_;
  int port_ = 0;
  std::optional<bool> serving_;
};

}  // namespace

Result<std::unique_ptr<Server>> Server::Start(Core& core, const config::Settings& settings) {
  LogLibrariesAsDebug();
  auto server = std::make_unique<ListeningServer>(core);
  RETURN_IF_ERROR(server->Listen(settings));
  return server;
}

}  // namespace vtr::gateway::rpc
