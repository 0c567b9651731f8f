#pragma once

#include <absl/time/time.h>

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/indexer/lookup.h"
#include "lib/ledger/step.h"

namespace vtr::indexer {

struct FollowerOptions {
  // As in "vpr:verana:vna-mainnet-1". When empty, the Indexer is asked.
  std::string registry;
  // http or https, with or without a final "/verana". The later ones are fallbacks.
  std::vector<std::string> base_urls;
  std::string extra_ca_file;
  // As in http::ClientOptions.
  std::string proxy;
  std::vector<std::string> no_proxy;
  // For each request.
  absl::Duration timeout = absl::Seconds(10);
  // Called on another thread when an Indexer's WebSocket tells of a new block, or has just
  // connected. It must not block. When empty, no WebSocket is opened.
  std::function<void()> on_wake;
  // When unset, that of the first Indexer to answer. All of a registry's must speak the same.
  std::optional<ledger::ApiVersion> version;
};

// Turns one registry's Indexer into a sequence of steps. It keeps no position of its own, so a step
// that was not committed can be asked for again.
//
// The calls block, and are for one thread. They fail with kUnavailable when no Indexer gives a
// sound answer, and promptly so after a stop.
class Follower {
 public:
  // Does not wait for the network. Fails only for bad options.
  static Result<std::unique_ptr<Follower>> Create(FollowerOptions options, std::stop_token stop);

  virtual ~Follower() = default;

  virtual Result<ledger::ApiVersion> Version() = 0;

  // The configured id, or else "vpr:verana:" and the Indexer's chain id.
  virtual Result<std::string> RegistryId() = 0;

  // The newest height that is indexed.
  virtual Result<ledger::Height> Tip() = 0;

  // Every row at the height before `tip`, where lists cannot shift between pages. At height 0 there
  // are none.
  virtual Result<ledger::Step> InitialStep(ledger::Height tip) = 0;

  // Nothing unless `tip` is past the cursor. Otherwise the first that there is of: the late items
  // of the cursor's block, at that same height; the next block that changes anything; an empty step
  // to `tip`.
  virtual Result<std::optional<ledger::Step>> NextStep(const ledger::Cursor& cursor,
                                                       ledger::Height tip) = 0;

  // Every row at `height`, and the DIDs that the Indexer says had left the directory by then. A row
  // that it merely lacks is not reported.
  virtual Result<ledger::Step> Survey(ledger::Height height) = 0;

  // The rows that answer `lookup` at `height`; none if there are none.
  virtual Result<ledger::Rows> Look(const Lookup& lookup, ledger::Height height) = 0;

  // Those of the digests that were anchored by `height`, and when.
  virtual Result<ledger::AnchorTimes> FindAnchors(const std::vector<std::string>& digests,
                                                  ledger::Height height) = 0;

  // The rows and removals of `doubts`, as they stand at the cursor. Nothing while the next block is
  // being written.
  virtual Result<std::optional<ledger::Step>> Recheck(const ledger::Step& doubts,
                                                      const ledger::Cursor& cursor,
                                                      ledger::Height tip) = 0;
};

}  // namespace vtr::indexer
