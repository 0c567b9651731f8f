#include "lib/indexer/v4.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/indexer/progress.h"
#include "lib/indexer/replies.h"
#include "lib/indexer/requests.h"
#include "lib/indexer/v4_replies.h"
#include "lib/json/parse.h"

namespace vtr::indexer::v4 {
namespace {

constexpr size_t kPageSize = 1024;

constexpr Table kEcosystems{Kind::kTrustRegistry, "/v4/ecosystem/get", "ecosystem",
                            "/v4/ecosystem/list", "ecosystems",        "gf_data=all"};
constexpr Table kSchemas{Kind::kSchema, "/v4/credential-schema/get", "schema",
                         "/v4/credential-schema/list", "schemas"};
constexpr Table kParticipants{Kind::kPermission, "/v4/participant/get", "participant",
                              "/v4/participant/list", "participants"};
constexpr Table kCorporations{Kind::kCorporation,     "/v4/corporation/get", "corporation",
                              "/v4/corporation/list", "corporations",        "gf_data=none"};
constexpr Table kRates{.kind = Kind::kExchangeRates,
                       .list_route = "/v4/exchange-rate/list",
                       .rows_member = "exchange_rates"};
// These two have no list.
constexpr Table kSessions{Kind::kSession, "/v4/participant/participant-session", "session"};
constexpr Table kDeposits{Kind::kDeposit, "/v4/trust-deposit/get", "trust_deposit"};

Endpoint::Query Changes(At at) { return {"/v4/indexer/changes", at}; }

// Reads each row that it is given into `rows`.
RowReceiver Collector(Kind kind, ledger::Rows& rows) {
  return [kind, &rows](const std::string& key, const json::Value& row) {
    switch (kind) {
      case Kind::kTrustRegistry:
        return Keep(ReadEcosystem(row), key, rows.trust_registries);
      case Kind::kSchema:
        return Keep(ReadSchema(row), key, rows.schemas);
      case Kind::kPermission:
        return Keep(ReadParticipant(row), key, rows.permissions);
      case Kind::kCorporation:
        return Keep(ReadCorporation(row), key, rows.corporations);
      case Kind::kExchangeRates:
        return Keep(ReadExchangeRate(row), key, rows.exchange_rates);
      case Kind::kSession:
        return Keep(ReadSession(row, key), key, rows.sessions);
      default:
        return Keep(ReadDeposit(row, key), key, rows.deposits);
    }
  };
}

// Of rows that are alike in `member`, keeps the last.
template <typename Row, typename Member>
void KeepLastOfEach(std::vector<Row>& rows, Member Row::* member) {
  std::map<Member, Row> last;
  for (Row& row : rows) last.insert_or_assign(Member(row.*member), std::move(row));
  rows.clear();
  for (auto& [key, row] : last) rows.push_back(std::move(row));
}

// Returns the id after the page's last.
Result<int64_t> DeliverPage(const json::Value& page, int64_t least, const RowReceiver& receive) {
  if (!page.is_array()) return Fail(Code::kUnavailable, "the reply is not a list");
  for (const json::Value& row : page.array()) {
    Record record(row);
    ASSIGN_OR_RETURN(const int64_t id, record.Finish(record.Id("id")));
    if (id < least || id == INT64_MAX) {
      return Fail(Code::kUnavailable, "the list is not in the order of its ids");
    }
    RETURN_IF_ERROR(receive(std::to_string(id), row));
    least = id + 1;
  }
  return least;
}

class V4Dialect final : public Dialect {
 public:
  explicit V4Dialect(Endpoint endpoint) : endpoint_(std::move(endpoint)) {}

  ledger::ApiVersion version() const override { return ledger::ApiVersion::kV4; }

  Result<ledger::Height> Tip(absl::Duration timeout) override {
    return GetTip(endpoint_, "/v4/indexer/block-height", timeout);
  }

  Result<std::string> ChainId() override {
    return GetChainId(endpoint_, "/v4/indexer/version", "chain_id");
  }

  Result<Block> BlockAt(At at) override { return GetBlock(endpoint_, Changes, at); }

  Result<Reading> AllRows(At at) override {
    Reading reading;
    for (const Table& table : {kEcosystems, kSchemas, kParticipants, kCorporations}) {
      RETURN_IF_ERROR(List(table, at, reading.rows));
    }
    RETURN_IF_ERROR(ListRates(at, reading.rows));
    ASSIGN_OR_RETURN(reading.rows.parameters, AllParameters(at));
    return reading;
  }

  Result<KeySet> UnlistedSessions(At at) override {
    return KeysInBlocks(endpoint_, Changes, Kind::kSession, at);
  }

  // At any height the list shows its corporations as they are now. So a change can be seen before
  // an older corporation is, and those are looked for by id.
  Result<ledger::Rows> Unannounced(const ledger::Bookmark& bookmark, At at) override {
    ledger::Rows rows;
    RETURN_IF_ERROR(List(kCorporations, at, rows, "", bookmark.last_corporation + 1));
    OptionalTime since = bookmark.corporations_modified;
    if (since) {
      if (bookmark.is_unsettled) *since -= absl::Milliseconds(1);
      RETURN_IF_ERROR(List(kCorporations, at, rows, "&modified_after=" + vtr::FormatTime(*since)));
    }
    KeepLastOfEach(rows.corporations, &ledger::Corporation::id);
    std::erase_if(rows.corporations, [&](const ledger::Corporation& row) {
      return row.id <= bookmark.last_corporation && row.modified <= since;
    });
    RETURN_IF_ERROR(ListRates(at, rows));
    return rows;
  }

  Result<std::vector<ledger::TrustRegistry>> AllTrustRegistries(At at) override {
    ledger::Rows rows;
    RETURN_IF_ERROR(List(kEcosystems, at, rows));
    return std::move(rows.trust_registries);
  }

  Result<Reading> Read(const Keys& keys, At at) override {
    Reading reading;
    for (const Table& table : {kEcosystems, kSchemas, kParticipants, kCorporations, kSessions}) {
      if (!keys.contains(table.kind)) continue;
      const auto receive = NotingModified(table.kind, Collector(table.kind, reading.rows), reading);
      RETURN_IF_ERROR(GetRows(endpoint_, table, keys.at(table.kind), at, receive));
    }
    if (keys.contains(Kind::kDeposit)) {
      RETURN_IF_ERROR(GetDeposits(keys.at(Kind::kDeposit), at, reading.rows));
    }
    if (keys.contains(Kind::kExchangeRates)) RETURN_IF_ERROR(ListRates(at, reading.rows));
    if (keys.contains(Kind::kParameters)) {
      ASSIGN_OR_RETURN(reading.rows.parameters, AllParameters(at));
    }
    return reading;
  }

  Result<ledger::Rows> Look(const Lookup& lookup, At at) override {
    ledger::Rows rows;
    if (lookup.what == Lookup::kDeposit) {
      RETURN_IF_ERROR(GetDeposits({lookup.key}, at, rows));
      return rows;
    }
    if (lookup.what == Lookup::kTrustRegistry || lookup.what == Lookup::kSchema) {
      const Table& table = lookup.what == Lookup::kSchema ? kSchemas : kEcosystems;
      RETURN_IF_ERROR(GetRows(endpoint_, table, {lookup.key}, at, Collector(table.kind, rows),
                              /*may_lack=*/true));
      return rows;
    }
    if (lookup.what == Lookup::kTrustRegistriesOf) {
      RETURN_IF_ERROR(List(kEcosystems, at, rows));
    } else {
      const Table& table = lookup.what == Lookup::kPermissionsOf ? kParticipants : kCorporations;
      RETURN_IF_ERROR(List(table, at, rows, "&did=" + PercentEncode(lookup.key)));
    }
    // The Indexer ignores a filter that it does not know.
    const auto is_anothers = [&](const auto& row) { return row.did != lookup.key; };
    std::erase_if(rows.permissions, is_anothers);
    std::erase_if(rows.trust_registries, is_anothers);
    std::erase_if(rows.corporations, is_anothers);
    return rows;
  }

  Result<ledger::AnchorTimes> FindAnchors(const std::vector<std::string>& digests, At at) override {
    std::vector<std::string> paths;
    for (const std::string& digest : digests)
      paths.push_back("/v4/di/get/" + PercentEncode(digest));
    ledger::AnchorTimes times;
    RETURN_IF_ERROR(endpoint_.GetEach(paths, at, [&](size_t i, const json::Value* reply) -> Status {
      if (reply == nullptr) return {};
      ASSIGN_OR_RETURN(times[digests[i]], ReadDigest((*reply)["digest"], digests[i]));
      return {};
    }));
    return times;
  }

  Subscription Subscribe(std::function<void()> on_block) const override {
    Subscription subscription{endpoint_.SocketUrl("/v4/indexer/subscribe")};
    subscription.handler.on_message = [on_block](const auto& socket, const std::string& text) {
      const Result<json::Value> frame = json::Parse(text);
      const std::string type = frame.ok() ? (*frame)["type"].string() : "";
      if (type == "ready") socket->Send(R"({"action":"subscribe"})");
      // Nothing is replayed, so blocks may have passed before the subscription.
      if (type == "subscribed" || type == "block") on_block();
    };
    return subscription;
  }

 private:
  // `filter` is appended to each query.
  Status List(const Table& table, At at, ledger::Rows& rows, std::string filter = "",
              int64_t least = 1) const {
    if (!table.option.empty()) filter += fmt::format("&{}", table.option);
    for (Progress progress(endpoint_.root());;) {
      const std::string path = fmt::format("{}?sort=id&limit={}&min_id={}{}", table.list_route,
                                           kPageSize, least, filter);
      ASSIGN_OR_RETURN(const json::Value reply, endpoint_.Get(path, at, endpoint_.page_timeout()));
      const json::Value& page = reply[table.rows_member];
      const Result<int64_t> next = DeliverPage(page, least, Collector(table.kind, rows));
      if (!next.ok()) return endpoint_.Failure(path, next.error().message);
      if (page.array().size() < kPageSize) return {};
      least = *next;
      progress.Report("up to id {} from {}", least - 1, table.list_route);
    }
  }

  Status ListRates(At at, ledger::Rows& rows) const {
    RETURN_IF_ERROR(List(kRates, at, rows));
    KeepLastOfEach(rows.exchange_rates, &ledger::ExchangeRate::pair);
    return {};
  }

  // A block names a deposit by its corporation's address, and all else by its id.
  Status GetDeposits(const KeySet& accounts, At at, ledger::Rows& rows) const {
    KeySet ids;
    std::vector<std::string> paths;
    for (const std::string& account : accounts) {
      if (ParseInt(account) > 0) ids.insert(account);
      if (!IsAddress(account)) continue;
      paths.push_back(fmt::format("{}?sort=id&policy_address={}&{}", kCorporations.list_route,
                                  account, kCorporations.option));
    }
    ledger::Rows owners;
    const RowReceiver collect = Collector(Kind::kCorporation, owners);
    RETURN_IF_ERROR(endpoint_.GetEach(paths, at, [&](size_t, const json::Value* reply) -> Status {
      if (reply == nullptr) return Fail(Code::kUnavailable, "HTTP 404");
      RETURN_IF_ERROR(DeliverPage((*reply)[kCorporations.rows_member], 1, collect));
      return {};
    }));
    for (const ledger::Corporation& owner : owners.corporations) {
      if (accounts.contains(owner.address)) ids.insert(std::to_string(owner.id));
    }
    return GetRows(endpoint_, kDeposits, ids, at, Collector(Kind::kDeposit, rows));
  }

  // The other modules have none that an answer rests on.
  Result<std::vector<ledger::Parameter>> AllParameters(At at) const {
    return GetParameters(endpoint_, {"/v4/ecosystem/params"}, at);
  }

  const Endpoint endpoint_;
};

}  // namespace

std::unique_ptr<Dialect> MakeDialect(Endpoint endpoint) {
  return std::make_unique<V4Dialect>(std::move(endpoint));
}

}  // namespace vtr::indexer::v4
