#include "services/ingestor/leader.h"

#include "services/ingestor/meters.h"

namespace vtr::ingestor {

void Leader::Submit(bus::v1::Task task, bus::Priority priority, size_t affinity,
                    bus::Hub::Done done) {
  hub->Submit(std::move(task), priority, affinity,
              [this, done = std::move(done)](bus::v1::Outcome outcome) {
                if (outcome.has_set_aside()) CountSetAside(outcome.set_aside());
                Post([done, outcome = std::move(outcome)]() mutable { done(std::move(outcome)); });
              });
}

Status Leader::Await(const std::function<Result<bool>()>& finished) {
  for (absl::Duration patience; !stop_.stop_requested(); patience = absl::Milliseconds(100)) {
    for (const auto& action : actions_.Take(patience, stop_)) action();
    if (background) RETURN_IF_ERROR(background());
    ASSIGN_OR_RETURN(const bool done, finished());
    if (done) return {};
  }
  return Fail(Code::kGone, "the term has ended");
}

}  // namespace vtr::ingestor
