#include "lib/graphql/review.h"

namespace vtr::graphql {

void Review::Add(RequestError error) {
  if (closed_) return;
  errors_.push_back(std::move(error));
  closed_ = errors_.size() >= limits_.errors;
}

void Review::Exceed(std::string_view what, uint64_t limit, std::vector<Location> locations) {
  if (closed_) return;
  errors_ = {{kLimitExceeded, fmt::format("The request exceeds the {} limit of {}.", what, limit),
              std::move(locations)}};
  closed_ = true;
}

bool Review::Step(size_t count) {
  steps_ += count;
  if (steps_ > limits_.steps) Exceed("analysis step", limits_.steps);
  return !closed_;
}

bool Review::CountInput(size_t values) {
  input_values_ += values;
  if (input_values_ > limits_.input_values) Exceed("input value", limits_.input_values);
  return !closed_;
}

}  // namespace vtr::graphql
