#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>

#include "lib/config/settings.h"
#include "services/gateway/core/quota.h"
#include "services/gateway/core/reader.h"
#include "services/gateway/core/refresh_permit.h"

namespace vtr::gateway {

// How long a request waits for a `min_height` before it fails with kAhead.
inline constexpr absl::Duration kLongestHeightWait = absl::Seconds(10);
// How many may do so at once, and how many may watch the change stream.
inline constexpr int kMostHeightWaits = 4096;
inline constexpr int kMostWatches = 2000;

// The readers of one request that asks about several moments. All are of one view, so "the present"
// is the same snapshot throughout.
class Readers {
 public:
  Readers(store::Database& database, const ViewKeeper& keeper, absl::Duration retention,
          store::Patience patience)
      : view_(keeper.view()),
        database_(database, keeper, view_),
        retention_(retention),
        patience_(std::move(patience)) {}

  // The same Reader for the same moment. Fails as SnapshotAt does. It does not wait for
  // `min_height`.
  Result<Reader*> At(const Moment& moment);

  // Reader::Finish for them all. It fails only when no part of the answer can be given: with
  // kUnavailable or kGone.
  Status Finish();

 private:
  const std::shared_ptr<const View> view_;
  CheckedDatabase database_;
  const absl::Duration retention_;
  const store::Patience patience_;
  std::list<std::pair<Moment, Reader>> opened_;
};

// What every API stands on: the current view, readers of it, and refresh requests. Safe from any
// thread. The calls return at once; callbacks run on other threads, or on the caller's when a
// request is refused.
class Core {
 public:
  using OnFailure = std::function<void(const Error&)>;

  explicit Core(const config::Settings& settings);
  ~Core();

  std::shared_ptr<const View> view() const;
  // HISTORY_RETENTION.
  absl::Duration retention() const;
  // The places of the change stream's subscribers.
  Quota& watches();

  // Each calls one of its two callbacks, once `min_height` is committed. `read` may block on the
  // database. Past `patience`, or ten seconds of reading, statements fail with kLimitExceeded.
  // Overload is kUnavailable.
  void Read(const Moment& moment, std::function<void(Reader&)> read, OnFailure fail,
            store::Patience patience = {});
  void ReadMany(std::optional<ledger::Height> min_height, std::function<void(Readers&)> read,
                OnFailure fail, store::Patience patience = {});

  // Runs `read` on the calling thread, from the cache alone. When that does not hold all that it
  // asks for, its Reader answers "absent" and the result is false: throw its work away, and Read.
  bool TryFromCache(const Moment& moment, const std::function<void(Reader&)>& read) const;

  // Calls `then`, which must not block, once the view is ready or patience has run out.
  void When(std::function<bool(const View&)> is_ready, store::Patience patience,
            std::function<void()> then);

  // `authorization` is the value of the request's Authorization header. Fails with
  // kUnauthenticated when REFRESH_TOKEN is set and that does not bear it.
  Result<RefreshPermit> PermitRefresh(std::string_view authorization) const;
  // Has the DID fetched and evaluated again. `done` is called when the result can be read here.
  void Refresh(RefreshPermit permit, const std::string& did, std::function<void(Status)> done);

  // From `time` on, waits for a height or a refresh end with kUnavailable.
  void GiveUpWaitsAt(absl::Time time);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// What a client may be told of an error. The database's own words can name hosts and users, so they
// are logged instead.
std::string PublicMessage(const Error& error);

}  // namespace vtr::gateway
