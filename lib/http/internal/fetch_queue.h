#pragma once

#include <deque>
#include <list>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "lib/http/client.h"
#include "lib/http/url.h"

namespace vtr::http {

// A request on its way through the client. A redirect changes it and queues it again.
struct Job {
  ClientRequest request;
  Client::Callback done;
  Url url;
  int redirects = 0;
  // What a proxy may be asked to dial for `url`, each as "address:port", the best first.
  std::vector<std::string> checked;
  // How much of the request's time-out earlier hops took.
  absl::Duration spent;
  absl::Time queued;
};

// Decides which request goes next. Hosts take turns, within the caps, with two exceptions that
// save TLS handshakes, which cost ten times a fetch: a host whose connection has just fallen idle
// goes first, and under load a request waits a little for its host's connection to fall idle.
class FetchQueue {
 public:
  // From this many requests in progress, CPU matters more than latency.
  static constexpr size_t kBusy = 24;
  // How long a request may then wait for a connection that is in use.
  static constexpr absl::Duration kPatience = absl::Seconds(1);

  FetchQueue(size_t most_per_host, size_t most) : most_per_host_(most_per_host), most_(most) {}

  void Add(std::unique_ptr<Job> job, absl::Time now);

  // Null when none may start. Each job taken holds a turn until Release.
  std::unique_ptr<Job> Take(absl::Time now);
  void Release(const std::string& host_name, bool answered, absl::Time now);

  // Removes the jobs whose deadline has passed. Call often while any wait: it also ends patience.
  std::vector<std::unique_ptr<Job>> Sweep(absl::Time now);

  size_t active() const { return active_; }
  size_t waiting() const { return waiting_; }

 private:
  struct Host {
    std::list<std::unique_ptr<Job>> jobs;
    size_t active = 0;
    // Connections that are probably still open. Only curl knows for sure.
    size_t idle = 0;
    absl::Time last_answer = absl::InfinitePast();
    // How many times it stands in `line_`.
    size_t places = 0;
  };

  bool MayStart(const Host& host, absl::Time now) const;
  void Offer(Host& host, absl::Time now);

  const size_t most_per_host_;
  const size_t most_;
  size_t active_ = 0;
  size_t waiting_ = 0;
  std::unordered_map<std::string, Host> hosts_;
  std::deque<Host*> line_;
};

}  // namespace vtr::http
