#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "lib/base/result.h"
#include "sandbox/faults.h"
#include "sandbox/indexer_api.h"
#include "sandbox/ledger.h"

namespace vtr::sandbox {

// Serves a ledger as a Verana Indexer of its version does, over plain HTTP on loopback, with the
// events WebSocket. For late items, see Ledger::CommitLate and Ledger::Amend. Safe from any thread.
class Indexer {
 public:
  // `ledger` must outlive the Indexer, and may have several. Port 0 is any free one.
  static Result<std::unique_ptr<Indexer>> Start(Ledger& ledger, uint16_t port = 0,
                                                std::string host = "127.0.0.1");
  ~Indexer();

  // As in "http://127.0.0.1:3001", without "/verana".
  std::string url() const;

  // Replaces what answers under /sandbox/. On return, the old one is no longer running.
  void Mount(std::function<http::Response(const http::Request&)> control);

  // Prefixes are of paths, as in "/verana/perm/v1/get/".
  Faults& faults();

  // Pretends to have indexed only so far, as during a rebuild. std::nullopt lifts the limit.
  void LimitHeight(std::optional<Height> height);
  // Replaces what it gets wrong. `{}` mends it.
  void Distort(Distortion distortion);

  int64_t requests() const;
  // Reads of ledger rows that named no height.
  int64_t unpinned_requests() const;

 private:
  struct State;

  explicit Indexer(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace vtr::sandbox
