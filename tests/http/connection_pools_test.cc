#include "lib/http/internal/connection_pools.h"

#include <gtest/gtest.h>

namespace vtr::http {
namespace {

void JoinPool(ConnectionPools& pools, const std::string& host) {
  CURL* handle = curl_easy_init();
  pools.Join(handle, host);
  curl_easy_cleanup(handle);
}

TEST(ConnectionPoolsTest, NothingIsKeptOfHostsVisitedLongAgo) {
  for (const size_t most : {1, 20}) {
    ConnectionPools pools(10, most);
    JoinPool(pools, "slow");
    for (int i = 0; i < 1000; ++i) {
      JoinPool(pools, std::to_string(i));
      pools.Leave(std::to_string(i));
    }
    EXPECT_EQ(pools.size(), most == 1 ? 1 : 11);

    pools.CloseIdle();
    EXPECT_EQ(pools.size(), 1);
  }
}

}  // namespace
}  // namespace vtr::http
