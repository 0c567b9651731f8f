#include "services/gateway/rpc/verdict_streams.h"

#include <deque>

#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "services/gateway/rpc/nodes.h"
#include "services/gateway/rpc/unary_call.h"

namespace vtr::gateway::rpc {
namespace {

constexpr absl::Duration kPatrolInterval = absl::Milliseconds(500);
constexpr absl::Duration kLongestWrite = absl::Seconds(5);
// A status cannot overtake a blocked write. The client has this long to read on and find it.
constexpr absl::Duration kLongestFarewell = absl::Seconds(60);

}  // namespace

// It either waits for the watch or has one write under way, never both. gRPC runs no reaction on
// the thread that starts an operation, so it is safe to start them under the lock.
class VerdictStreams::Stream final : public Reactor, public std::enable_shared_from_this<Stream> {
 public:
  Stream(grpc::CallbackServerContext& context, const RouteMeter& meter)
      : context_(context), meter_(meter) {}

  // From here on it keeps itself alive until gRPC is done with it.
  void Begin(Result<std::unique_ptr<Watch>> watch) {
    const std::lock_guard lock(mutex_);
    self_ = shared_from_this();
    if (!watch.ok()) return End(Refusal(watch.error()));
    watch_ = *std::move(watch);
    StartSendInitialMetadata();
    Continue();
  }

  void Close(grpc::Status status) {
    const std::lock_guard lock(mutex_);
    End(std::move(status));
  }

  void DropIfSlow(absl::Time now) {
    const std::lock_guard lock(mutex_);
    if (!writing_since_) return;
    if (now > *writing_since_ + kLongestWrite + kLongestFarewell) {
      context_.TryCancel();
    } else if (now > *writing_since_ + kLongestWrite && !ending_) {
      log::Info("dropped a slow gRPC subscriber at {}", context_.peer());
      End({grpc::RESOURCE_EXHAUSTED,
           "the client reads too slowly: resume from the last cursor that it received"});
    }
  }

 private:
  void OnEvents(Result<std::vector<ChangeEvent>> events) {
    const std::lock_guard lock(mutex_);
    if (ending_) return;
    if (!events.ok()) return End(Refusal(events.error()));
    unsent_.assign(std::make_move_iterator(events->begin()),
                   std::make_move_iterator(events->end()));
    Continue();
  }

  void OnWriteDone(bool ok) override {
    const std::lock_guard lock(mutex_);
    writing_since_.reset();
    if (ending_) return Finish(*ending_);
    ok ? Continue() : End(grpc::Status::CANCELLED);
  }

  void OnCancel() override { Close(grpc::Status::CANCELLED); }

  void OnDone() override {
    const std::shared_ptr<Stream> self = shared_from_this();
    const std::lock_guard lock(mutex_);
    self_.reset();
  }

  // These two need the lock.
  void Continue() {
    if (unsent_.empty()) {
      return watch_->Next([stream = weak_from_this()](Result<std::vector<ChangeEvent>> events) {
        if (const auto self = stream.lock()) self->OnEvents(std::move(events));
      });
    }
    message_.Clear();
    rpc::Write(unsent_.front(), &message_);
    unsent_.pop_front();
    writing_since_ = Now();
    StartWrite(&message_);
  }

  void End(grpc::Status status) {
    if (ending_) return;
    meter_.Count(NameOf(status.error_code()));
    ending_ = std::move(status);
    watch_.reset();
    unsent_.clear();
    if (!writing_since_) Finish(*ending_);
  }

  grpc::CallbackServerContext& context_;
  const RouteMeter& meter_;
  std::mutex mutex_;
  std::shared_ptr<Stream> self_;
  std::unique_ptr<Watch> watch_;
  std::deque<ChangeEvent> unsent_;
  v1::WatchVerdictsResponse message_;
  OptionalTime writing_since_;
  std::optional<grpc::Status> ending_;
};

VerdictStreams::VerdictStreams(Core& core)
    : core_(core), patrol_([this](const std::stop_token& stop) {
        while (Sleep(kPatrolInterval, stop)) {
          for (const auto& stream : Living()) stream->DropIfSlow(Now());
        }
      }) {}

VerdictStreams::Reactor* VerdictStreams::Open(grpc::CallbackServerContext& context,
                                              const v1::WatchVerdictsRequest& request) {
  WatchRequest watched{.dids = {request.dids().begin(), request.dids().end()}};
  if (!request.cursor().empty()) watched.after = request.cursor();
  const auto stream = std::make_shared<Stream>(context, meter_);
  stream->Begin(Watch::Start(core_, std::move(watched)));
  const std::lock_guard lock(mutex_);
  streams_.push_back(stream);
  return stream.get();
}

void VerdictStreams::CloseAll() {
  for (const auto& stream : Living()) {
    stream->Close({grpc::UNAVAILABLE, "the gateway is stopping: resume from the last cursor"});
  }
}

std::vector<std::shared_ptr<VerdictStreams::Stream>> VerdictStreams::Living() {
  const std::lock_guard lock(mutex_);
  std::vector<std::shared_ptr<Stream>> living;
  for (const std::weak_ptr<Stream>& stream : streams_) {
    if (auto held = stream.lock()) living.push_back(std::move(held));
  }
  streams_.assign(living.begin(), living.end());
  return living;
}

}  // namespace vtr::gateway::rpc
