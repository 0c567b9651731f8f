#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lib/store/database.h"

// One ingestor leads at a time, under a lease with an epoch. An advisory lock would not do: a
// frozen process keeps it. Times are the database's, so the processes' clocks do not matter.
namespace vtr::store {

using Epoch = int64_t;

inline constexpr absl::Duration kLeaseTerm = absl::Seconds(8);

// Takes the lease if it has run out, or if the connection that last renewed it is gone. It waits
// for the old leader's open transaction, so give the connection a short time limit and ask again.
Result<std::optional<Epoch>> AcquireLease(Database& database);

// Fails with kGone when another has taken it.
Status RenewLease(Database& database, Epoch epoch);

// Runs `body` in a transaction that commits only while `epoch` leads; else fails with kGone. No
// other can take the lease until it ends.
Status TransactAsLeader(Database& database, Epoch epoch, Database::Commit commit,
                        const std::function<Status()>& body);

// Where the leader's bus is. Knowing the key is what admits a peer.
struct BusAddress {
  std::string endpoint;
  std::string key;

  bool operator==(const BusAddress&) const = default;
};

Status AdvertiseBus(Database& database, Epoch epoch, const BusAddress& address);

// Its endpoint is empty while no leader has advertised one.
Result<BusAddress> FindBus(Database& database);

}  // namespace vtr::store
