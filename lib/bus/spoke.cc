#include "lib/bus/spoke.h"

#include <cstdlib>
#include <thread>

#include "lib/base/log.h"
#include "lib/bus/socket_loop.h"
#include "lib/store/lease.h"
#include "lib/trust/rules.h"

namespace vtr::bus {
namespace {

class DealerSpoke final : public Spoke {
 public:
  explicit DealerSpoke(SpokeOptions options)
      : options_(std::move(options)),
        database_(options_.database_url, "bus", absl::Seconds(1)),
        thread_([this](const std::stop_token& stop) { Run(stop); }) {}

  ~DealerSpoke() override {
    thread_.request_stop();
    loop_.Ring();
  }

  void Send(v1::ToLeader message) override {
    loop_.Post([this, message = std::move(message)] { outbox_.MergeFrom(message); });
  }

 private:
  static constexpr auto kSearchInterval = std::chrono::milliseconds(100);
  static constexpr auto kLeaderSilence = 3 * kHeartbeat;

  void Run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      const bool lost = Ticks::now() - heard_at_ > kLeaderSilence;
      if (lost && Ticks::now() >= next_search_) FindLeader();
      Flush();
      loop_.Turn(socket_, lost ? kSearchInterval : kHeartbeat);
      Receive();
    }
    if (!socket_) return;
    socket_.set(zmq::sockopt::linger, 100);
    outbox_.set_leaving(true);
    next_beat_ = {};
    Flush();
  }

  void FindLeader() {
    const auto address = store::FindBus(database_);
    next_search_ = Ticks::now() + (address.ok() ? kSearchInterval : kHeartbeat);
    if (!address.ok() || address->endpoint.empty() || *address == address_) return;
    address_ = *address;
    try {
      Connect();
      log::Info("joined the ingestor at {}", address_.endpoint);
    } catch (const zmq::error_t& error) {
      socket_.close();
      log::Error("cannot reach the ingestor at {} (BUS_ADVERTISE_HOST): {}", address_.endpoint,
                 error.what());
    }
  }

  void Connect() {
    char public_key[41];
    char secret_key[41];
    zmq_curve_keypair(public_key, secret_key);
    socket_ = OpenSocket(context_, zmq::socket_type::dealer, address_.endpoint);
    socket_.set(zmq::sockopt::curve_serverkey, address_.key);
    socket_.set(zmq::sockopt::curve_publickey, public_key);
    socket_.set(zmq::sockopt::curve_secretkey, secret_key);
    // Heartbeats would pile up for a leader that is gone. Anything else is bounded by credit.
    socket_.set(zmq::sockopt::sndhwm, 10'000);
    socket_.connect(address_.endpoint);
    next_beat_ = {};
  }

  void Flush() {
    const bool empty = outbox_.outcomes().empty() && outbox_.refreshes().empty();
    if (socket_ && (!empty || Ticks::now() >= next_beat_)) {
      outbox_.set_role(options_.role);
      outbox_.set_capacity(options_.capacity);
      outbox_.set_rules_version(trust::kRulesVersion);
      socket_.send(zmq::message_t(outbox_.SerializeAsString()), zmq::send_flags::dontwait);
      next_beat_ = Ticks::now() + kHeartbeat;
    }
    outbox_.Clear();
  }

  void Receive() {
    zmq::message_t bytes;
    while (socket_ && socket_.recv(bytes, zmq::recv_flags::dontwait)) {
      heard_at_ = Ticks::now();
      v1::FromLeader message;
      if (!message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) continue;
      if (message.dismissed()) {
        log::Error("exiting: the ingestor has waited too long for a task, so a thread is stuck");
        std::_Exit(EXIT_FAILURE);
      }
      options_.on_message(std::move(message));
    }
  }

  const SpokeOptions options_;
  store::Database database_;
  store::BusAddress address_;
  zmq::context_t context_;
  zmq::socket_t socket_;
  SocketLoop loop_;
  v1::ToLeader outbox_;
  Ticks::time_point heard_at_;
  Ticks::time_point next_search_;
  Ticks::time_point next_beat_;
  std::jthread thread_;
};

}  // namespace

std::unique_ptr<Spoke> Spoke::Start(SpokeOptions options) {
  return std::make_unique<DealerSpoke>(std::move(options));
}

}  // namespace vtr::bus
