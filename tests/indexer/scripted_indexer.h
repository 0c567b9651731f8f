#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "lib/http/server.h"
#include "lib/json/value.h"
#include "lib/ledger/entities.h"

namespace vtr::indexer {

// A ledger that a test writes, served on loopback with the v1 Indexer's quirks. Block `h` is at
// 5h seconds past the epoch.
class ScriptedIndexer {
 public:
  // Gives a reply in place of the usual one, or nothing.
  using Fault = std::function<std::optional<http::Response>(const http::Request&)>;

  ScriptedIndexer();

  // Creates or updates an entity. `type` is that of a change item, as in "Permission".
  void Write(ledger::Height height, const std::string& type, const std::string& id,
             const json::Object& changes, std::string_view message = "SyncLedger");
  // The same without the item, and the item alone.
  void WriteRow(ledger::Height height, const std::string& type, const std::string& id,
                const json::Object& changes);
  void WriteItem(ledger::Height height, const std::string& type, const std::string& id,
                 const json::Object& changes, std::string_view message = "SyncLedger");

  // Sets the indexed height and announces it, twice.
  void Publish(ledger::Height height);
  void SetFault(Fault fault);

  std::string url() const;
  // Of entities, without a height.
  int unpinned_reads();

 private:
  struct Version {
    ledger::Height height;
    json::Value row;
  };

  http::Response Serve(const http::Request& request);
  // Null for a missing entity, and nothing for an unknown route.
  std::optional<json::Value> Answer(const http::Request& request, ledger::Height at);
  json::Value Changes(ledger::Height height);
  json::Value Get(const std::string& type, const std::string& id, ledger::Height at);
  json::Value List(const std::string& type, const http::Request& request, ledger::Height at);

  std::mutex mutex_;
  ledger::Height height_ = 0;
  std::map<std::string, std::map<std::string, std::vector<Version>>> tables_;
  std::map<ledger::Height, json::Array> blocks_;
  Fault fault_;
  int unpinned_reads_ = 0;
  std::vector<std::shared_ptr<http::WebSocket>> listeners_;
  std::unique_ptr<http::Server> server_;
};

}  // namespace vtr::indexer
