#include "lib/http/internal/connection_pools.h"

namespace vtr::http {

void ConnectionPools::Join(CURL* handle, const std::string& authority) {
  const auto [entry, is_new] = pools_.try_emplace(authority);
  Pool& pool = entry->second;
  if (is_new) {
    curl_share_setopt(pool.share.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_CONNECT);
    curl_share_setopt(pool.share.get(), CURLSHOPT_SHARE, CURL_LOCK_DATA_DNS);
  } else if (pool.users == 0) {
    idle_.erase(pool.place);
    idle_connections_ -= pool.connections;
  }
  curl_easy_setopt(handle, CURLOPT_SHARE, pool.share.get());
  if (++pool.users <= pool.connections) return;
  if (connections_ < most_) {
    ++pool.connections;
    ++connections_;
  } else {
    curl_easy_setopt(handle, CURLOPT_FORBID_REUSE, 1L);
  }
}

void ConnectionPools::Leave(const std::string& authority) {
  Pool& pool = pools_.at(authority);
  if (--pool.users > 0) return;
  if (pool.connections == 0) {
    pools_.erase(authority);
    return;
  }
  pool.place = idle_.insert(idle_.end(), authority);
  idle_connections_ += pool.connections;
  TrimTo(most_idle_);
}

void ConnectionPools::TrimTo(size_t idle_connections) {
  for (; idle_connections_ > idle_connections; idle_.pop_front()) {
    const auto oldest = pools_.extract(idle_.front());
    idle_connections_ -= oldest.mapped().connections;
    connections_ -= oldest.mapped().connections;
  }
}

}  // namespace vtr::http
