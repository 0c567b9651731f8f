#include "lib/bus/hub.h"

#include <mutex>
#include <thread>

#include "lib/base/log.h"
#include "lib/bus/roster.h"
#include "lib/bus/socket_loop.h"
#include "lib/crypto/digest.h"

namespace vtr::bus {
namespace {

std::string Endpoint(const std::string& host, std::string_view port) {
  const bool ipv6 = host.find(':') != std::string::npos;
  return fmt::format("tcp://{}:{}", ipv6 ? "[" + host + "]" : host, port);
}

class RouterHub final : public Hub {
 public:
  explicit RouterHub(HubOptions options) : options_(std::move(options)) {}

  ~RouterHub() override {
    thread_.request_stop();
    loop_.Ring();
  }

  // A CURVE client must know the server's public key before it can say anything, and the server
  // never sends it. So that key, which only the database holds, is what admits a peer.
  void Listen() {
    char public_key[41];
    char secret_key[41];
    zmq_curve_keypair(public_key, secret_key);
    // ZeroMQ binds addresses and interfaces, but not host names.
    const std::string host = options_.host == "localhost" ? "127.0.0.1" : options_.host;
    const std::string endpoint =
        Endpoint(host, options_.port == 0 ? "*" : std::to_string(options_.port));
    socket_ = OpenSocket(context_, zmq::socket_type::router, endpoint);
    socket_.set(zmq::sockopt::curve_server, true);
    socket_.set(zmq::sockopt::router_mandatory, true);
    socket_.set(zmq::sockopt::curve_secretkey, secret_key);
    socket_.bind(endpoint);

    const std::string bound = socket_.get(zmq::sockopt::last_endpoint);
    address_ = {Endpoint(options_.advertised_host, bound.substr(bound.rfind(':') + 1)), public_key};
    thread_ = std::jthread([this](const std::stop_token& stop) { Run(stop); });
  }

  store::BusAddress address() const override { return address_; }

  void Submit(v1::Task task, Priority priority, size_t affinity, Done done) override {
    loop_.Post(
        [this, task = std::move(task), priority, affinity, done = std::move(done)]() mutable {
          roster_.Add(std::move(task), priority, affinity, std::move(done));
        });
  }

  Workload WorkloadOf(v1::Role role) const override {
    const std::lock_guard lock(workloads_mutex_);
    return workloads_.contains(role) ? workloads_.at(role) : Workload();
  }

  void AnnounceCommit() override {
    loop_.Post(
        [this] { TellGateways([](v1::FromLeader& outbox) { outbox.set_committed(true); }); });
  }

  void AnswerRefresh(uint64_t id, int64_t revision) override {
    loop_.Post([this, id, revision] {
      refreshes_[id] = {Ticks::now(), revision};
      SendAnswer(id, revision);
    });
  }

 private:
  struct Refresh {
    Ticks::time_point heard_at;
    std::optional<int64_t> revision;
  };

  void Run(const std::stop_token& stop) {
    for (auto next_beat = Ticks::now(); !stop.stop_requested();) {
      loop_.Turn(socket_, kHeartbeat);
      Receive();
      const auto now = Ticks::now();
      const bool beat = now >= next_beat;
      if (beat) {
        next_beat = now + kHeartbeat;
        Tidy(now);
      }
      roster_.Assign(now);
      Send(beat);
    }
  }

  void Receive() {
    zmq::message_t peer;
    zmq::message_t bytes;
    while (socket_.recv(peer, zmq::recv_flags::dontwait)) {
      for (bool more = peer.more(); more; more = bytes.more()) std::ignore = socket_.recv(bytes);
      v1::ToLeader message;
      if (!message.ParseFromArray(bytes.data(), static_cast<int>(bytes.size()))) continue;
      roster_.Hear(peer.to_string(), message, Ticks::now());
      for (const v1::RefreshRequest& request : message.refreshes()) HearRefresh(request);
    }
  }

  void HearRefresh(const v1::RefreshRequest& request) {
    const auto [refresh, is_new] = refreshes_.try_emplace(request.id());
    refresh->second.heard_at = Ticks::now();
    if (is_new) options_.on_refresh(request);
    if (refresh->second.revision) SendAnswer(request.id(), *refresh->second.revision);
  }

  void SendAnswer(uint64_t id, int64_t revision) {
    TellGateways([&](v1::FromLeader& outbox) {
      v1::RefreshDone* done = outbox.add_refreshes();
      done->set_id(id);
      done->set_revision(revision);
    });
  }

  void TellGateways(const std::function<void(v1::FromLeader&)>& write) {
    for (auto& [name, peer] : roster_.peers()) {
      if (peer.role == v1::ROLE_GATEWAY) write(peer.outbox);
    }
  }

  void Tidy(Ticks::time_point now) {
    roster_.Expire(now);
    std::erase_if(refreshes_, [&](const auto& refresh) {
      return now - refresh.second.heard_at > std::chrono::minutes(1);
    });
    const char* lacking = nullptr;
    for (const auto& [role, name] : {std::pair(v1::ROLE_EVALUATOR, "evaluator"),
                                     std::pair(v1::ROLE_DEREFERENCER, "dereferencer")}) {
      const Workload workload = roster_.WorkloadOf(role);
      if (workload.tasks > 0 && workload.workers == 0) lacking = name;
      const std::lock_guard lock(workloads_mutex_);
      workloads_[role] = workload;
    }
    beats_lacking_ = lacking != nullptr ? beats_lacking_ + 1 : 0;
    if (beats_lacking_ % 120 == 10) {
      log::Warn("work is waiting for a `vtr {}` of this version to join {}", lacking,
                address_.endpoint);
    }
  }

  void Send(bool even_if_empty) {
    std::vector<std::string> gone;
    for (auto& [name, peer] : roster_.peers()) {
      const std::string bytes = peer.outbox.SerializeAsString();
      if (bytes.empty() && !even_if_empty) continue;
      // This fails once the peer's connection has closed, so a crash need not wait for its silence.
      if (zmq_send(socket_.handle(), name.data(), name.size(), ZMQ_SNDMORE | ZMQ_DONTWAIT) < 0) {
        gone.push_back(name);
        continue;
      }
      socket_.send(zmq::buffer(bytes), zmq::send_flags::dontwait);
      peer.outbox.Clear();
    }
    for (const std::string& name : gone) roster_.Lose(name);
  }

  const HubOptions options_;
  store::BusAddress address_;
  zmq::context_t context_;
  zmq::socket_t socket_;
  SocketLoop loop_;
  Roster roster_{static_cast<uint64_t>(crypto::Fingerprint(crypto::RandomBytes(8))) >> 1};
  std::map<uint64_t, Refresh> refreshes_;
  int beats_lacking_ = 0;
  mutable std::mutex workloads_mutex_;
  std::map<v1::Role, Workload> workloads_;
  std::jthread thread_;
};

}  // namespace

Result<std::unique_ptr<Hub>> Hub::Start(HubOptions options) {
  const std::string place = fmt::format("{}:{}", options.host, options.port);
  try {
    auto hub = std::make_unique<RouterHub>(std::move(options));
    hub->Listen();
    return hub;
  } catch (const zmq::error_t& error) {
    return Fail(Code::kInvalid, "the bus cannot listen on {} (HOST and BUS_PORT): {}", place,
                error.what());
  }
}

}  // namespace vtr::bus
