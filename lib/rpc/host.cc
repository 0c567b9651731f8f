#include "lib/rpc/host.h"

#include <google/protobuf/stubs/logging.h>
#include <grpc/support/log.h>
#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "lib/base/log.h"

namespace vtr::rpc {
namespace {

constexpr int kLargestRequest = 1 << 20;
constexpr int kMostCallsPerConnection = 1024;
constexpr int kPingIntervalMs = 60'000;
constexpr int kLeastClientPingIntervalMs = 5'000;
// For all that clients have sent and we have not yet read. Past it, gRPC cancels calls.
constexpr size_t kMostBufferedBytes = size_t{512} << 20;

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

}  // namespace

Status Host::Listen(grpc::Service& service, std::string name, const config::Settings& settings) {
  LogLibrariesAsDebug();
  name_ = std::move(name);
  ASSIGN_OR_RETURN(listener_,
                   Listener::Bind(settings.host, settings.grpc_port, settings.max_connections));
  port_ = listener_->port();
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
      grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
      CredentialsFor(settings));
  builder.RegisterService(&service);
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

void Host::SetServing(bool serving) {
  if (!server_ || std::exchange(serving_, serving) == serving) return;
  for (const std::string& name : {std::string(), name_}) {
    server_->GetHealthCheckService()->SetServingStatus(name, serving);
  }
}

void Host::StopListening() {
  listener_.reset();
  SetServing(false);
}

void Host::Drain(absl::Time deadline) {
  StopListening();
  if (server_) server_->Shutdown(absl::ToChronoTime(deadline));
  server_.reset();
}

}  // namespace vtr::rpc
