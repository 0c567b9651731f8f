#include "lib/indexer/v1.h"

#include <algorithm>
#include <array>
#include <utility>

#include "lib/indexer/replies.h"
#include "lib/indexer/v1_listing.h"
#include "lib/indexer/v1_replies.h"
#include "lib/indexer/v1_routes.h"
#include "lib/json/parse.h"

namespace vtr::indexer::v1 {
namespace {

// Reads each row that it is given into `rows`.
RowReceiver Collector(Kind kind, ledger::Rows& rows) {
  return [kind, &rows](const std::string& key, const json::Value& row) {
    switch (kind) {
      case Kind::kTrustRegistry:
        return Keep(ReadTrustRegistry(row), key, rows.trust_registries);
      case Kind::kSchema:
        return Keep(ReadSchema(row), key, rows.schemas);
      case Kind::kPermission:
        return Keep(ReadPermission(row), key, rows.permissions);
      case Kind::kSession:
        return Keep(ReadSession(row, key), key, rows.sessions);
      case Kind::kDirectoryEntry:
        return Keep(ReadDirectoryEntry(row, key), key, rows.directory);
      default:
        return Keep(ReadDeposit(row, key), key, rows.deposits);
    }
  };
}

class V1Dialect final : public Dialect {
 public:
  explicit V1Dialect(Endpoint endpoint) : endpoint_(std::move(endpoint)) {}

  ledger::ApiVersion version() const override { return ledger::ApiVersion::kV1; }

  Result<ledger::Height> Tip(absl::Duration timeout) override {
    return GetTip(endpoint_, "/verana/indexer/v1/block-height", timeout);
  }

  Result<std::string> ChainId() override {
    return GetChainId(endpoint_, "/verana/indexer/v1/version", "chainId");
  }

  Result<Block> BlockAt(At at) override { return GetBlock(endpoint_, Changes, at); }

  Result<Reading> AllRows(At at) override {
    Reading reading;
    ledger::Rows& rows = reading.rows;
    for (const Table& table : {kTrustRegistries, kSchemas, kPermissions}) {
      RETURN_IF_ERROR(ListNumbered(endpoint_, table, at, Collector(table.kind, rows)));
    }
    RETURN_IF_ERROR(ListSessions(at, rows));
    RETURN_IF_ERROR(ListDirectory(at, reading));
    ASSIGN_OR_RETURN(rows.parameters, AllParameters(at));
    return reading;
  }

  Result<std::vector<ledger::TrustRegistry>> AllTrustRegistries(At at) override {
    ledger::Rows rows;
    RETURN_IF_ERROR(
        ListNumbered(endpoint_, kTrustRegistries, at, Collector(Kind::kTrustRegistry, rows)));
    return std::move(rows.trust_registries);
  }

  Result<Reading> Read(const Keys& keys, At at) override {
    Reading reading;
    for (const Table& table :
         {kTrustRegistries, kSchemas, kPermissions, kSessions, kDirectory, kDeposits}) {
      if (!keys.contains(table.kind)) continue;
      const auto receive = NotingModified(table.kind, Collector(table.kind, reading.rows), reading);
      RETURN_IF_ERROR(GetUsable(table, keys.at(table.kind), at, receive));
    }
    if (keys.contains(Kind::kParameters)) {
      ASSIGN_OR_RETURN(reading.rows.parameters, AllParameters(at));
    }
    return reading;
  }

  Result<ledger::Rows> Look(const Lookup& lookup, At at) override {
    ledger::Rows rows;
    if (lookup.what == Lookup::kPermissionsOf) {
      RETURN_IF_ERROR(
          ListPermissionsOf(endpoint_, lookup.key, at, Collector(Kind::kPermission, rows)));
    } else if (lookup.what == Lookup::kTrustRegistriesOf) {
      ASSIGN_OR_RETURN(rows.trust_registries, AllTrustRegistries(at));
    } else {
      const Table& table =
          *std::array{&kTrustRegistries, &kSchemas, &kDeposits, &kDirectory}[lookup.what];
      RETURN_IF_ERROR(
          GetUsable(table, {lookup.key}, at, Collector(table.kind, rows), /*may_lack=*/true));
      return rows;
    }
    // The Indexer ignores a filter that it does not know.
    const auto is_anothers = [&](const auto& row) { return row.did != lookup.key; };
    std::erase_if(rows.permissions, is_anothers);
    std::erase_if(rows.trust_registries, is_anothers);
    return rows;
  }

  Subscription Subscribe(std::function<void()> on_block) const override {
    Subscription subscription{endpoint_.SocketUrl("/verana/indexer/v1/events")};
    // Nothing is replayed, so blocks may have passed while there was no connection.
    subscription.handler.on_open = [on_block](const auto&) { on_block(); };
    // Each height is announced twice.
    subscription.handler.on_message = [on_block, last = json::Value()](
                                          const auto&, const std::string& text) mutable {
      const Result<json::Value> frame = json::Parse(text);
      if (!frame.ok() || (*frame)["type"].string() != "block-indexed") return;
      if (std::exchange(last, (*frame)["height"]) != (*frame)["height"]) on_block();
    };
    return subscription;
  }

 private:
  Status ListSessions(At at, ledger::Rows& rows) const {
    const RowReceiver collect = Collector(Kind::kSession, rows);
    ASSIGN_OR_RETURN(const KeySet unlisted, ListNamed(endpoint_, kSessions, at, collect));
    return GetUsable(kSessions, unlisted, at, collect);
  }

  // At a height the list still shows removed DIDs, so only a get can be believed.
  Status ListDirectory(At at, Reading& reading) const {
    KeySet listed;
    const auto note = [&](const std::string& did, const json::Value&) {
      listed.insert(did);
      return Status();
    };
    ASSIGN_OR_RETURN(KeySet unlisted, ListNamed(endpoint_, kDirectory, at, note));
    listed.merge(unlisted);
    RETURN_IF_ERROR(
        GetUsable(kDirectory, listed, at, Collector(Kind::kDirectoryEntry, reading.rows)));
    for (const ledger::DirectoryEntry& entry : reading.rows.directory) listed.erase(entry.did);
    reading.removed_dids.assign(listed.begin(), listed.end());
    return {};
  }

  Status GetUsable(const Table& table, KeySet keys, At at, const RowReceiver& receive,
                   bool may_lack = false) const {
    std::erase_if(keys, [&](const std::string& key) { return !IsUsableKey(table.kind, key); });
    return GetRows(endpoint_, table, keys, at, receive, may_lack);
  }

  Result<std::vector<ledger::Parameter>> AllParameters(At at) const {
    std::vector<std::string> paths;
    for (const std::string_view module : {"tr", "cs", "dd", "td"}) {
      paths.push_back(fmt::format("/verana/{}/v1/params", module));
    }
    return GetParameters(endpoint_, paths, at);
  }

  const Endpoint endpoint_;
};

}  // namespace

std::unique_ptr<Dialect> MakeDialect(Endpoint endpoint) {
  return std::make_unique<V1Dialect>(std::move(endpoint));
}

}  // namespace vtr::indexer::v1
