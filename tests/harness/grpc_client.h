#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/supervisor/descriptor.h"
#include "cli/supervisor/process.h"
#include "lib/json/value.h"
#include "tests/harness/port.h"

namespace vtr::test {

struct GrpcReply {
  // The status by name, as in "OK" or "NOT_FOUND", and its message.
  std::string code;
  std::string details;
  // Those that Receive has not taken.
  std::vector<json::Value> messages;
};

// @grpc/grpc-js in a process of its own (tests/grpc_api/client.mjs). Calls wait for the gateway to
// listen. For one thread.
//
// Messages are JSON with the field names of the .proto files. Integers are numbers, enums are their
// full names, times are RFC 3339 text, claims are plain JSON, and an absent message is null.
//
//   GrpcClient grpc(resolver.grpc_port());
//   grpc.Ask("Resolve", {{"did", did}})["verdict"]["trust_status"];  // "TRUST_STATUS_TRUSTED"
class GrpcClient {
 public:
  using CallId = int64_t;

  explicit GrpcClient(const ReservedPort& port);

  // The response. Throws unless the status is OK.
  json::Value Ask(std::string_view method, const json::Object& request = {});
  GrpcReply Try(std::string_view method, const json::Object& request = {});

  // Returns at once.
  CallId Start(std::string_view method, const json::Object& request,
               std::optional<absl::Duration> timeout = std::nullopt);
  // Starts WatchVerdicts, and returns once the watch is set.
  CallId Watch(const json::Object& request = {});
  // The next message. Throws if the call ends instead.
  json::Value Receive(CallId call);
  // Waits for the call to end.
  GrpcReply Finish(CallId call);

  void Cancel(CallId call) { Send({{"id", call}, {"action", "cancel"}}); }
  // Stops reading a stream, so that flow control holds the server up.
  void Pause(CallId call) { Send({{"id", call}, {"action", "pause"}}); }
  void Resume(CallId call) { Send({{"id", call}, {"action", "resume"}}); }

 private:
  void Send(const json::Object& command);
  json::Value NextEvent(CallId call);
  void ReadEvents();

  supervisor::Descriptor socket_;
  std::unique_ptr<supervisor::Process> node_;
  std::string unread_;
  std::map<CallId, std::deque<json::Value>> events_;
  CallId last_call_ = 0;
};

}  // namespace vtr::test
