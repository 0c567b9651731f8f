#pragma once

#include <memory>
#include <string>
#include <thread>

#include "lib/store/database.h"
#include "services/ingestor/feed.h"

namespace vtr::ingestor {

// Finds what an Indexer reported late or never. Every RECONCILE_INTERVAL it reads all of a
// registry's rows at the committed height, on a thread of its own, and compares them with the
// mirror. Blocks go on meanwhile, so it only tells the feed which rows to read again.
class Reconciler {
 public:
  // The feed must outlive it.
  static Result<std::unique_ptr<Reconciler>> Start(const config::Settings& settings,
                                                   const config::Registry& registry, Feed& feed);
  ~Reconciler() { stop_.request_stop(); }

 private:
  Reconciler(const config::Settings& settings, std::string registry, Feed& feed)
      : settings_(settings), registry_(std::move(registry)), feed_(feed) {}

  void Run();
  Status Compare();

  const config::Settings& settings_;
  const std::string registry_;
  Feed& feed_;
  std::stop_source stop_;
  std::unique_ptr<indexer::Follower> follower_;
  std::jthread thread_;
};

}  // namespace vtr::ingestor
