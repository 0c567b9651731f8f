#include "lib/indexer/v1.h"

#include <algorithm>
#include <array>
#include <utility>

#include "lib/indexer/record.h"
#include "lib/indexer/v1_listing.h"
#include "lib/indexer/v1_replies.h"
#include "lib/indexer/v1_routes.h"
#include "lib/json/parse.h"

namespace vtr::indexer::v1 {
namespace {

template <typename Row>
Status Keep(Result<Row> row, std::vector<Row>& rows) {
  RETURN_IF_ERROR(row);
  rows.push_back(*std::move(row));
  return {};
}

// For the kinds whose rows carry their own id.
template <typename Row>
Status KeepNumbered(Result<Row> row, const std::string& key, std::vector<Row>& rows) {
  if (row.ok() && std::to_string(row->id) != key) {
    return Fail(Code::kUnavailable, "the reply is of the row with id {}", row->id);
  }
  return Keep(std::move(row), rows);
}

// Reads each row that it is given into `rows`.
RowReceiver Collector(Kind kind, ledger::Rows& rows) {
  return [kind, &rows](const std::string& key, const json::Value& row) {
    switch (kind) {
      case Kind::kTrustRegistry:
        return KeepNumbered(ReadTrustRegistry(row), key, rows.trust_registries);
      case Kind::kSchema:
        return KeepNumbered(ReadSchema(row), key, rows.schemas);
      case Kind::kPermission:
        return KeepNumbered(ReadPermission(row), key, rows.permissions);
      case Kind::kSession:
        return Keep(ReadSession(row, key), rows.sessions);
      case Kind::kDirectoryEntry:
        return Keep(ReadDirectoryEntry(row, key), rows.directory);
      default:
        return Keep(ReadDeposit(row, key), rows.deposits);
    }
  };
}

class V1Dialect final : public Dialect {
 public:
  explicit V1Dialect(Endpoint endpoint) : endpoint_(std::move(endpoint)) {}

  Result<ledger::Height> Tip(absl::Duration timeout) override {
    // Past this a double is not exact, and sums of heights could overflow.
    constexpr double kHighest = 0x1p53;
    constexpr std::string_view kPath = "/verana/indexer/v1/block-height";
    ASSIGN_OR_RETURN(const json::Value reply, endpoint_.Get(kPath, std::nullopt, timeout));
    const double height = ReadNumber(reply["height"]).value_or(-1);
    if (height < 0 || height > kHighest)
      return endpoint_.Failure(kPath, "the reply holds no height");
    return static_cast<ledger::Height>(height);
  }

  Result<std::string> ChainId() override {
    constexpr std::string_view kPath = "/verana/indexer/v1/version";
    ASSIGN_OR_RETURN(const json::Value reply,
                     endpoint_.Get(kPath, std::nullopt, endpoint_.timeout()));
    std::string id = Record(reply["environment"]["network"]).Key("chainId");
    // The Indexer says "unknown" for what it could not learn from its node.
    if (id.empty() || id == "unknown")
      return endpoint_.Failure(kPath, "the reply holds no chain id");
    return id;
  }

  Result<Block> BlockAt(At at) override {
    // The route ignores the height in the header, but checks it. An Indexer that is behind then
    // refuses, where it would have called the block empty.
    const std::string path = ChangesPath(at.height);
    ASSIGN_OR_RETURN(const json::Value reply,
                     endpoint_.Get(path, At{at.tip, at.tip}, endpoint_.timeout()));
    Result<Block> block = ReadBlock(reply, at.height);
    if (!block.ok()) return endpoint_.Failure(path, block.error().message);
    return block;
  }

  Result<Reading> AllRows(At at) override {
    Reading reading;
    ledger::Rows& rows = reading.rows;
    for (const Table& table : {kTrustRegistries, kSchemas, kPermissions}) {
      RETURN_IF_ERROR(ListNumbered(endpoint_, table, at, Collector(table.kind, rows)));
    }
    RETURN_IF_ERROR(ListSessions(at, rows));
    RETURN_IF_ERROR(ListDirectory(at, reading));
    ASSIGN_OR_RETURN(rows.parameters, GetParameters(at));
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
      const RowReceiver collect = Collector(table.kind, reading.rows);
      const auto receive = [&](const std::string& key, const json::Value& row) {
        const OptionalTime modified =
            table.kind == Kind::kPermission ? Record(row).Time("modified") : std::nullopt;
        if (modified) reading.permissions_modified[key] = *modified;
        return collect(key, row);
      };
      RETURN_IF_ERROR(GetRows(table, keys.at(table.kind), at, receive));
    }
    if (keys.contains(Kind::kParameters)) {
      ASSIGN_OR_RETURN(reading.rows.parameters, GetParameters(at));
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
          GetRows(table, {lookup.key}, at, Collector(table.kind, rows), /*may_lack=*/true));
      return rows;
    }
    // The Indexer ignores a filter that it does not know.
    const auto is_anothers = [&](const auto& row) { return row.did != lookup.key; };
    std::erase_if(rows.permissions, is_anothers);
    std::erase_if(rows.trust_registries, is_anothers);
    return rows;
  }

  Subscription Subscribe(std::function<void()> on_block) const override {
    // "http" becomes "ws", and "https" "wss".
    Subscription subscription{"ws" + endpoint_.root().substr(4) + "/verana/indexer/v1/events"};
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
    return GetRows(kSessions, unlisted, at, collect);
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
        GetRows(kDirectory, listed, at, Collector(Kind::kDirectoryEntry, reading.rows)));
    for (const ledger::DirectoryEntry& entry : reading.rows.directory) listed.erase(entry.did);
    reading.removed_dids.assign(listed.begin(), listed.end());
    return {};
  }

  Status GetRows(const Table& table, const KeySet& keys, At at, const RowReceiver& receive,
                 bool may_lack = false) const {
    std::vector<const std::string*> asked;
    std::vector<std::string> paths;
    for (const std::string& key : keys) {
      if (!IsUsableKey(table.kind, key)) continue;
      asked.push_back(&key);
      paths.push_back(table.PathOf(key));
    }
    return endpoint_.GetEach(paths, at, [&](size_t i, const json::Value* reply) -> Status {
      if (reply != nullptr) return receive(*asked[i], (*reply)[table.row_member]);
      if (may_lack || table.kind == Kind::kDirectoryEntry || table.kind == Kind::kDeposit)
        return {};
      return Fail(Code::kUnavailable, "a block names it, but it is missing at height {}",
                  at.height);
    });
  }

  Result<std::vector<ledger::Parameter>> GetParameters(At at) const {
    std::vector<std::string> paths;
    for (const std::string_view module : {"tr", "cs", "dd", "td"}) {
      paths.push_back(fmt::format("/verana/{}/v1/params", module));
    }
    std::vector<ledger::Parameter> all;
    RETURN_IF_ERROR(endpoint_.GetEach(paths, at, [&](size_t, const json::Value* reply) -> Status {
      if (reply == nullptr) return {};
      ASSIGN_OR_RETURN(const auto parameters, ReadParameters((*reply)["params"]));
      for (const ledger::Parameter& parameter : parameters) {
        const bool is_new = std::ranges::count(all, parameter.name, &ledger::Parameter::name) == 0;
        if (is_new) all.push_back(parameter);
      }
      return {};
    }));
    return all;
  }

  const Endpoint endpoint_;
};

}  // namespace

std::unique_ptr<Dialect> MakeDialect(Endpoint endpoint) {
  return std::make_unique<V1Dialect>(std::move(endpoint));
}

}  // namespace vtr::indexer::v1
