// Only a peer that knows the bus key gets work.

#include <zmq.hpp>

#include "lib/store/lease.h"
#include "lib/trust/rules.h"
#include "tests/harness/system_test.h"
#include "vtr/bus/v1/bus.pb.h"

namespace vtr::test {
namespace {

struct CurveKeys {
  CurveKeys() { zmq_curve_keypair(public_key, secret_key); }

  char public_key[41];
  char secret_key[41];
};

// Asks for work as a dereferencer does, and does none.
class Applicant {
 public:
  // With no key, it speaks in the clear.
  Applicant(const std::string& endpoint, const std::string& bus_key) {
    socket_.set(zmq::sockopt::linger, 0);
    if (!bus_key.empty()) {
      const CurveKeys own;
      socket_.set(zmq::sockopt::curve_serverkey, bus_key);
      socket_.set(zmq::sockopt::curve_publickey, own.public_key);
      socket_.set(zmq::sockopt::curve_secretkey, own.secret_key);
    }
    socket_.connect(endpoint);
  }

  void Apply(bool leaving = false) {
    bus::v1::ToLeader hello;
    hello.set_role(bus::v1::ROLE_DEREFERENCER);
    hello.set_capacity(1);
    hello.set_rules_version(trust::kRulesVersion);
    hello.set_leaving(leaving);
    socket_.send(zmq::message_t(hello.SerializeAsString()), zmq::send_flags::dontwait);
    for (zmq::message_t bytes; socket_.recv(bytes, zmq::recv_flags::dontwait); ++messages) {
      bus::v1::FromLeader answer;
      if (answer.ParseFromString(bytes.to_string())) tasks += answer.tasks_size();
    }
  }

  int messages = 0;
  int tasks = 0;

 private:
  zmq::context_t context_;
  zmq::socket_t socket_{context_, zmq::socket_type::dealer};
};

using BusKeyTest = SystemTest;

TEST_F(BusKeyTest, APeerWithoutItHearsNothingWhileWorkWaits) {
  resolver_.Start();
  resolver_.Stop(Service::kDereferencer);
  const store::BusAddress bus = Must(store::FindBus(resolver_.database().connection()));
  Applicant plain(bus.endpoint, "");
  Applicant mistaken(bus.endpoint, CurveKeys().public_key);
  const auto await = [&](std::string_view what, const std::function<bool()>& condition) {
    resolver_.Await(what, [&] {
      plain.Apply();
      mistaken.Apply();
      return condition();
    });
  };
  const Actor& shop = network_.AddService("shop");
  network_.Commit();

  // The same words with the right key do get work, so the key alone keeps the others out.
  Applicant admitted(bus.endpoint, bus.key);
  await("work and a few heartbeats for the peer with the key", [&] {
    admitted.Apply();
    return admitted.tasks > 0 && admitted.messages > 3;
  });
  admitted.Apply(/*leaving=*/true);

  resolver_.Launch(Service::kDereferencer);
  await("a real worker to do it", [&] { return VerdictOf(shop) == "TRUSTED"; });
  EXPECT_EQ(plain.messages, 0);
  EXPECT_EQ(mistaken.messages, 0);
}

}  // namespace
}  // namespace vtr::test
