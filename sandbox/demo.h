#pragma once

#include <absl/time/time.h>

#include <map>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include "lib/base/result.h"
#include "lib/ledger/entities.h"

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

struct DemoOptions {
  std::string host = "127.0.0.1";
  // 0 is any free port. The DIDs carry the web's.
  uint16_t web_port = 0;
  uint16_t indexer_port = 0;
  ledger::ApiVersion version = ledger::ApiVersion::kV1;
};

// The network behind `vtr demo` and `vtr sandbox`: fictional businesses and a few forgers. A block
// comes every two seconds, and none alters a verdict of the cast.
class Demo {
 public:
  // Keeps its genesis and its CA file in `folder`, which must exist. Started again on the same
  // folder and web port, it is the same network, and has made the blocks of the time between.
  static Result<std::unique_ptr<Demo>> Start(const std::string& folder,
                                             const DemoOptions& options = {});
  ~Demo();

  // The environment under which a resolver follows it at 127.0.0.1.
  std::map<std::string, std::string> Settings() const;
  std::string indexer_url() const;

  // Every DID that a resolver tracks here.
  const std::vector<CastMember>& cast() const;
  const std::string& trusted_did() const;
  // Presents a credential whose claims were altered after signing.
  const std::string& forged_did() const;

 private:
  Demo(std::unique_ptr<Network> network, absl::Time genesis);
  void MakeDueBlocks();

  std::unique_ptr<Network> network_;
  std::unique_ptr<Cast> cast_;
  const absl::Time genesis_;
  int64_t blocks_made_ = 0;
  std::jthread blocks_;
};

}  // namespace vtr::sandbox
