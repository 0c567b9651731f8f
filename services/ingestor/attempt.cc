#include "services/ingestor/attempt.h"

#include <algorithm>

namespace vtr::ingestor {
namespace {

void DropCopy(store::Resource& resource) {
  resource.document.clear();
  resource.links.clear();
  resource.etag.clear();
}

}  // namespace

bool HasLapsed(const store::Resource& resource, const store::FetchTimers& timers, absl::Time now) {
  return resource.failing_since && now >= *resource.failing_since + timers.retry_window;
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
            .due_at = now + timers.cache_ttl};
  }

  store::Resource resource =
      before != nullptr ? *before : store::Resource{.url = attempt.link.urls[0], .link = attempt.link};
  resource.error = attempt.error;
  const bool was_given_up = resource.due_at == absl::InfiniteFuture();
  if (!resource.failing_since || was_given_up) resource.failing_since = now;
  resource.due_at =
      std::min(now + timers.retry_interval, *resource.failing_since + timers.retry_window);
  if (attempt.kind == Attempt::Kind::kOutOfBudget && before != nullptr) {
    // Anyone can link another's URL behind slow ones. That must not put off its next real try.
    resource.due_at = std::min(resource.due_at, before->due_at);
  } else {
    resource.tried_at = attempt.started_at;
  }

  if (attempt.kind == Attempt::Kind::kLastingFailure) DropCopy(resource);
  if (HasLapsed(resource, timers, now)) {
    DropCopy(resource);
    resource.due_at = absl::InfiniteFuture();
  }
  return resource;
}

}  // namespace vtr::ingestor
