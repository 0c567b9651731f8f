#include "services/ingestor/attempt.h"

#include <algorithm>

#include "services/ingestor/renewal.h"

namespace vtr::ingestor {
namespace {

void DropCopy(store::Resource& resource) {
  resource.document.clear();
  resource.links.clear();
  resource.etag.clear();
}

absl::Time WindowEnd(const store::Resource& resource, const store::FetchTimers& timers) {
  return resource.failing_since.value_or(absl::InfiniteFuture()) + timers.retry_window;
}

}  // namespace

bool HasLapsed(const store::Resource& resource, const store::FetchTimers& timers, absl::Time now) {
  return now >= WindowEnd(resource, timers);
}

store::Resource Apply(const store::Resource* before, const Attempt& attempt,
                      const store::FetchTimers& timers, absl::Time now) {
  // A slow background try must not undo what a later one, for a block, has learned.
  if (before != nullptr && before->tried_at > attempt.started_at && before->tried_at <= now) {
    return *before;
  }
  if (attempt.kind == Attempt::Kind::kFetched) {
    return {.url = attempt.link.urls[0],
            .link = attempt.link,
            .document = attempt.document,
            .links = attempt.links,
            .etag = attempt.etag,
            .tried_at = attempt.started_at,
            .due_at = TurnBefore(now + timers.cache_ttl, timers.spread, RootNameOf(attempt.link))};
  }

  store::Resource resource =
      before != nullptr ? *before
                        : store::Resource{.url = attempt.link.urls[0], .link = attempt.link};
  resource.error = attempt.error;
  if (attempt.kind != Attempt::Kind::kLapsed) {
    resource.passing = attempt.kind != Attempt::Kind::kLastingFailure;
  }
  // Anyone can link another's URL behind slow ones. That must neither start its retry window nor
  // put off its next real try.
  const bool untried = attempt.kind == Attempt::Kind::kOutOfBudget && before != nullptr;
  const bool was_given_up = resource.due_at == absl::InfiniteFuture();
  if (was_given_up || (!resource.failing_since && !untried)) resource.failing_since = now;
  if (!untried) resource.tried_at = attempt.started_at;
  resource.due_at = std::min({now + timers.retry_interval, WindowEnd(resource, timers),
                              untried ? before->due_at : absl::InfiniteFuture()});

  if (attempt.kind == Attempt::Kind::kLastingFailure) DropCopy(resource);
  if (HasLapsed(resource, timers, now)) {
    DropCopy(resource);
    resource.due_at = absl::InfiniteFuture();
  }
  return resource;
}

}  // namespace vtr::ingestor
