#include "tests/chaos/refreshes.h"

#include <gmock/gmock.h>

#include <utility>

namespace vtr::test {

void Refreshes::Add(const std::string& did) {
  requested_.insert(did);
  owed_.insert(did);
}

bool Refreshes::Pursue() {
  for (auto request = under_way_.begin(); request != under_way_.end();) {
    auto& [did, answer] = *request;
    if (answer.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
      ++request;
      continue;
    }
    const Reply reply = answer.get();
    EXPECT_THAT(reply.status, testing::AnyOf(0, 200, 429, 503)) << json::Write(reply.body);
    if (reply.status != 200) owed_.insert(did);
    request = under_way_.erase(request);
  }
  for (const std::string& did : std::exchange(owed_, {})) {
    Api& gateway = gateways_[sent_++ % gateways_.size()]->api;
    under_way_.emplace(did, gateway.StartPost("/v1/trust/refresh", json::Object{{"did", did}}));
  }
  return under_way_.empty();
}

}  // namespace vtr::test
