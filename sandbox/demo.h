#pragma once

#include <map>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "lib/base/result.h"

namespace vtr::sandbox {

class Network;
struct Cast;

struct CastMember {
  std::string did;
  // One line.
  std::string description;
  // "TRUSTED", "PARTIAL" or "UNTRUSTED".
  std::string verdict;
};

// The network behind `vtr demo`: fictional businesses and a few forgers, served on loopback. A
// block comes every two seconds, and none alters a verdict of the cast.
class Demo {
 public:
  // Writes the CA file into `folder`, which must exist. Port 0 is any free one; the DIDs carry the
  // web's port, so they are the same from run to run only if that is.
  static Result<std::unique_ptr<Demo>> Start(const std::string& folder, uint16_t web_port = 0);
  ~Demo();

  // The environment under which a resolver follows it.
  std::map<std::string, std::string> Settings() const;
  std::string indexer_url() const;

  // Every DID that a resolver tracks here.
  const std::vector<CastMember>& cast() const;
  const std::string& trusted_did() const;
  // Presents a credential whose claims were altered after signing.
  const std::string& forged_did() const;

 private:
  explicit Demo(std::unique_ptr<Network> network);

  std::unique_ptr<Network> network_;
  std::unique_ptr<Cast> cast_;
  std::jthread blocks_;
};

}  // namespace vtr::sandbox
