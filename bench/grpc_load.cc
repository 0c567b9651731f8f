// Resolve over gRPC, as fast as the gateway answers.

#include <grpcpp/grpcpp.h>

#include "bench/steps.h"
#include "vtr/v1/resolver.grpc.pb.h"

namespace vtr::bench {
namespace {

constexpr size_t kCallsAtOnce = 32;

struct Call {
  grpc::ClientContext context;
  v1::ResolveResponse response;
  grpc::Status status;
};

// Asks for the DIDs that `next` gives until it gives none. Returns the calls a second.
double CallRate(Run& run, const std::function<const std::string*()>& next) {
  const auto stub = v1::ResolverService::NewStub(grpc::CreateChannel(
      "127.0.0.1:" + run.resolver.grpc_port().number(), grpc::InsecureChannelCredentials()));
  grpc::CompletionQueue queue;
  size_t started = 0;
  const auto start_call = [&] {
    const std::string* did = next();
    if (did == nullptr) return;
    v1::ResolveRequest request;
    request.set_did(*did);
    request.set_detail(v1::DETAIL_SUMMARY);
    Call* call = new Call;  // The queue holds it until it is done.
    stub->AsyncResolve(&call->context, request, &queue)
        ->Finish(&call->response, &call->status, call);
    ++started;
  };

  const absl::Time start = absl::Now();
  for (size_t i = 0; i < kCallsAtOnce; ++i) start_call();
  std::string fault;
  for (size_t finished = 0; finished < started; ++finished) {
    void* tag = nullptr;
    bool ok = false;
    queue.Next(&tag, &ok);
    const std::unique_ptr<Call> call(static_cast<Call*>(tag));
    if (call->response.verdict().trust_status() != v1::TRUST_STATUS_TRUSTED) {
      fault = call->status.error_message() + call->response.ShortDebugString() + ".";
    }
    if (fault.empty()) start_call();
  }
  Require(fault.empty(), "every call gives TRUSTED: " + fault);
  return static_cast<double>(started) / absl::ToDoubleSeconds(absl::Now() - start);
}

}  // namespace

void MeasureGrpc(Run& run) {
  std::vector<std::string> dids = run.dids;
  std::ranges::shuffle(dids, std::mt19937_64(3));
  dids.resize(std::min<size_t>(dids.size(), 100'000));
  size_t asked = 0;
  run.report.Add("gRPC resolve, each DID for the first time, calls a second",
                 CallRate(run, [&] { return asked < dids.size() ? &dids[asked++] : nullptr; }));

  Vocabulary random(4);
  const absl::Time end = absl::Now() + run.load_time;
  run.report.Add("gRPC resolve, any DID, calls a second", CallRate(run, [&] {
                   return absl::Now() < end ? &run.dids[random.Below(run.dids.size())] : nullptr;
                 }));
  run.report.Add("Peak memory, gateway, MiB", run.resolver.PeakMegabytes(Service::kGateway));
}

}  // namespace vtr::bench
