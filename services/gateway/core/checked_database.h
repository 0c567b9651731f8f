#pragma once

#include <memory>

#include "lib/store/commits.h"
#include "services/gateway/core/view.h"

namespace vtr::gateway {

// A connection, as one request may use it. It need not lead to the database that the request's view
// came from: it may reach a replica that lags, or one that was restored a moment ago, and that
// would answer for the view's revision with other rows. Pruning, too, can overtake a read. So the
// database is asked what it holds before the first statement, and again after the last.
class CheckedDatabase {
 public:
  // One that is never available.
  CheckedDatabase() = default;
  CheckedDatabase(store::Database& database, const ViewKeeper& keeper,
                  std::shared_ptr<const View> view)
      : database_(&database), keeper_(&keeper), view_(std::move(view)) {}

  // Fails with kUnavailable unless the database holds the view's revision, and does so at once
  // while the database is known to be down.
  Result<store::Database*> Open();

  // Whether all that was read, at `revision` or later, can be relied on. Fails as Open does, and
  // with kGone once that revision is pruned. It costs nothing if nothing was opened.
  Status Confirm(store::Revision revision);

 private:
  Result<store::Extent> AskExtent();
  Status AwaitView();

  store::Database* database_ = nullptr;
  const ViewKeeper* keeper_ = nullptr;
  std::shared_ptr<const View> view_;
  std::optional<Status> opened_;
};

}  // namespace vtr::gateway
