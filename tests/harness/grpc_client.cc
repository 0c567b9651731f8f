#include "tests/harness/grpc_client.h"

#include <poll.h>
#include <sys/socket.h>

#include <stdexcept>

#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "tests/support/results.h"

namespace vtr::test {

GrpcClient::GrpcClient(const ReservedPort& port) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0) {
    throw std::runtime_error("cannot make a socket pair");
  }
  socket_ = supervisor::Descriptor(ends[0]);
  const supervisor::Descriptor theirs(ends[1]);
  node_ = Must(supervisor::Process::Start(
      {.argv = {"node", VTR_SOURCE_DIR "/tests/grpc_api/client.mjs", "127.0.0.1:" + port.number()},
       .environment = {{"PATH", config::ReadEnvironment()["PATH"]}},
       .inherited = theirs.number()}));
}

json::Value GrpcClient::Ask(std::string_view method, const json::Object& request) {
  const GrpcReply reply = Try(method, request);
  if (reply.code == "OK") return reply.messages.at(0);
  throw std::runtime_error(fmt::format("{} failed with {}: {}", method, reply.code, reply.details));
}

GrpcReply GrpcClient::Try(std::string_view method, const json::Object& request) {
  return Finish(Start(method, request));
}

GrpcClient::CallId GrpcClient::Start(std::string_view method, const json::Object& request,
                                     std::optional<absl::Duration> timeout) {
  json::Object command = {{"id", ++last_call_}, {"method", method}, {"request", request}};
  if (timeout) command.Append("deadline_ms", absl::ToInt64Milliseconds(*timeout));
  Send(command);
  return last_call_;
}

GrpcClient::CallId GrpcClient::Watch(const json::Object& request) {
  const CallId call = Start("WatchVerdicts", request);
  const json::Value event = NextEvent(call);
  if (event["opened"].is_true()) return call;
  throw std::runtime_error("the watch was refused: " + json::Write(event));
}

json::Value GrpcClient::Receive(CallId call) {
  for (;;) {
    const json::Value event = NextEvent(call);
    if (event["message"].is_object()) return event["message"];
    if (event["status"].is_object()) throw std::runtime_error("ended: " + json::Write(event));
  }
}

GrpcReply GrpcClient::Finish(CallId call) {
  GrpcReply reply;
  while (reply.code.empty()) {
    const json::Value event = NextEvent(call);
    if (event["message"].is_object()) reply.messages.push_back(event["message"]);
    reply.code = event["status"]["code"].string();
    reply.details = event["status"]["details"].string();
  }
  return reply;
}

void GrpcClient::Send(const json::Object& command) {
  const std::string line = json::Write(command) + "\n";
  if (send(socket_.number(), line.data(), line.size(), MSG_NOSIGNAL) != std::ssize(line)) {
    throw std::runtime_error("the gRPC client has ended");
  }
}

json::Value GrpcClient::NextEvent(CallId call) {
  std::deque<json::Value>& events = events_[call];
  while (events.empty()) ReadEvents();
  json::Value event = std::move(events.front());
  events.pop_front();
  return event;
}

void GrpcClient::ReadEvents() {
  constexpr int kPatienceMs = 60'000;
  pollfd readable = {.fd = socket_.number(), .events = POLLIN};
  if (poll(&readable, 1, kPatienceMs) != 1) throw std::runtime_error("gave up waiting for gRPC");
  char bytes[1 << 16];
  const ssize_t size = read(socket_.number(), bytes, sizeof bytes);
  if (size <= 0) throw std::runtime_error("the gRPC client has ended");
  unread_.append(bytes, size);
  for (size_t end; (end = unread_.find('\n')) != std::string::npos; unread_.erase(0, end + 1)) {
    json::Value event = Must(json::Parse(std::string_view(unread_).substr(0, end)));
    events_[event["id"].integer().value()].push_back(std::move(event));
  }
}

}  // namespace vtr::test
