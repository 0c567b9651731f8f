#pragma once

#include <absl/time/time.h>

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "sandbox/journal.h"
#include "sandbox/story/director.h"

namespace vtr::sandbox {

struct NodeOptions {
  std::string host = "127.0.0.1";
  // 0 is any free port. The DIDs carry the web's.
  uint16_t web_port = 0;
  uint16_t indexer_port = 0;
  ledger::ApiVersion version = ledger::ApiVersion::kV1;
  // As for Scenario::Load. By default the one that the folder was started from, or else the demo.
  std::string scenario;
  // Between empty blocks. With zero, only steps make blocks.
  absl::Duration block_time = absl::Seconds(2);
  // Whether to forget what the folder holds.
  bool reset = false;
};

// What `vtr sandbox` and `vtr demo` run: a network that plays a scenario, takes further steps over
// HTTP, and keeps a journal of them. Safe from any thread.
class Node {
 public:
  // `folder` must exist. Started again there, it is the same network, and has made the empty blocks
  // of the time between.
  static Result<std::unique_ptr<Node>> Start(const std::string& folder,
                                             const NodeOptions& options = {});
  ~Node();

  // The environment under which a resolver follows it at 127.0.0.1, and a file that holds that.
  std::map<std::string, std::string> Settings() const;
  const std::string& settings_file() const { return settings_file_; }
  std::string indexer_url() const { return network_->indexer().url(); }

  // Those that the story describes.
  std::vector<CastMember> cast() const;
  // Throws if there is no such host.
  std::string DidOf(const std::string& host) const;

  struct Receipt {
    Director::Scene scene;
    Height height;
    absl::Time time;
  };
  // One block for them all, or none if nothing changed. Fails once the journal cannot be written.
  Result<Receipt> Perform(const json::Array& steps);
  // Its height, time, settings and names.
  json::Object Describe() const;

 private:
  Node() = default;
  Status Resume(const json::Array& entries, absl::Duration block_time);
  // False if the entry is malformed, or has another outcome than it had.
  bool Replay(const json::Value& entry);
  int64_t TicksDue() const;
  void TickUpTo(int64_t ticks);
  Status SaveSettings();

  mutable std::mutex mutex_;
  std::unique_ptr<Journal> journal_;
  Status journal_status_;
  std::string settings_file_;
  std::map<std::string, std::string> saved_settings_;
  std::unique_ptr<Network> network_;
  std::optional<Director> director_;
  // The timer's blocks are counted from when it was set.
  absl::Time timer_set_;
  absl::Duration block_time_;
  int64_t ticks_ = 0;
  std::jthread timer_;
};

}  // namespace vtr::sandbox
