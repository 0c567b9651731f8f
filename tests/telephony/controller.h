#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lib/acdc/credential.h"
#include "lib/crypto/key.h"

// Writes really signed KERI and ACDC messages, right or wrong.
namespace vtr::test {

// Compact JSON with its size and SAID filled in. Each top-level "#" becomes the SAID.
std::string Saidify(json::Object body);

struct Issued {
  std::string said;
  std::string schema;
  // Its issuance and itself.
  std::string stream;

  json::Value Edge(std::string_view operation = "") const;
};

// The controller of one AID. The same name always gives the same keys.
class Controller {
 public:
  struct Setup {
    int keys = 1;
    json::Value threshold = "1";
    // All but one must sign, or the only one.
    int witnesses = 0;
    Controller* delegator = nullptr;
    json::Array traits;
  };

  // How to make an event.
  struct Twist {
    // By index; all of them if it is empty.
    std::vector<int> signers;
    std::vector<int> witnesses;
    OptionalTime first_seen;
    // Rotates to keys that were never committed to.
    bool usurps = false;
    bool is_approved = true;
    std::function<void(json::Object&)> edit;
  };

  explicit Controller(std::string name);
  Controller(std::string name, Setup setup);
  Controller(std::string name, Setup setup, const Twist& twist);

  const std::string& aid() const { return aid_; }
  // Its own events, and those with its delegators' before them.
  const std::string& events() const { return events_; }
  std::string log() const;

  void Rotate();
  void Rotate(const Twist& twist);
  // Returns a -G attachment that names the new event.
  std::string Interact(json::Array seals = {});
  std::string Interact(json::Array seals, const Twist& twist);

  // By its first key, raw.
  std::string Sign(std::string_view bytes) const;
  // A signed reply in which its first witness says where it is.
  std::string WitnessLocation(std::string_view url) const;

  // `attributes` and `edges` need no `d`. It adds the fields that the schema's profile requires.
  Issued Issue(std::string_view schema, json::Object attributes, json::Object edges = {});
  // Returns the `rev` event.
  std::string Revoke(const Issued& credential);

 private:
  crypto::PrivateKey KeyOf(int generation, int index) const;
  void Establish(const Twist& twist);
  std::string Append(json::Object body, const Twist& twist);
  std::string Anchored(json::Object event);

  std::string name_;
  Setup setup_;
  std::string aid_;
  int generation_ = 0;
  uint64_t count_ = 0;
  std::string last_;
  std::string events_;
  std::string registry_;
  std::string registry_stream_;
};

}  // namespace vtr::test
