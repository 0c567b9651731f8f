#pragma once

#include <curl/curl.h>

#include <list>
#include <memory>
#include <string>

#include "lib/base/containers.h"

namespace vtr::http {

// The kept-alive connections and the looked-up addresses, in a pool for each host. In one cache for
// all, curl 7.88 would keep an entry for every host that it has ever evicted, and walk through them
// all after each transfer. For one thread.
class ConnectionPools {
 public:
  // Pools that are not in use are closed, the oldest first, to keep within `most_idle` connections.
  // Past `most` in all, a connection is closed after its transfer.
  ConnectionPools(size_t most_idle, size_t most) : most_idle_(most_idle), most_(most) {}

  // Has the handle use the pool of `authority`. It must be cleaned up before Leave.
  void Join(CURL* handle, const std::string& authority);
  void Leave(const std::string& authority);
  void CloseIdle() { TrimTo(0); }

  size_t size() const { return pools_.size(); }

 private:
  struct Pool {
    std::unique_ptr<CURLSH, decltype(&curl_share_cleanup)> share{curl_share_init(),
                                                                 curl_share_cleanup};
    size_t users = 0;
    // The most users that it has had at once, and so the most connections that it can keep.
    size_t connections = 0;
    // While it has no user.
    std::list<std::string>::iterator place;
  };

  void TrimTo(size_t idle_connections);

  const size_t most_idle_;
  const size_t most_;
  StringMap<Pool> pools_;
  std::list<std::string> idle_;
  size_t idle_connections_ = 0;
  size_t connections_ = 0;
};

}  // namespace vtr::http
