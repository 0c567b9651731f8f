#include "lib/indexer/requests.h"

#include <algorithm>

#include "lib/indexer/progress.h"
#include "lib/indexer/replies.h"

namespace vtr::indexer {

RowReceiver NotingModified(Kind kind, RowReceiver receive, Reading& reading) {
  if (kind != Kind::kPermission) return receive;
  return [receive = std::move(receive), &reading](const std::string& key, const json::Value& row) {
    if (const OptionalTime modified = Record(row).Time("modified")) {
      reading.permissions_modified[key] = *modified;
    }
    return receive(key, row);
  };
}

Status GetRows(const Endpoint& endpoint, const Table& table, const KeySet& keys, At at,
               const RowReceiver& receive, bool may_lack) {
  std::vector<const std::string*> asked;
  std::vector<std::string> paths;
  for (const std::string& key : keys) {
    asked.push_back(&key);
    paths.push_back(table.PathOf(key));
  }
  return endpoint.GetEach(paths, at, [&](size_t i, const json::Value* reply) -> Status {
    if (reply != nullptr) return receive(*asked[i], (*reply)[table.row_member]);
    if (may_lack || table.kind == Kind::kDirectoryEntry || table.kind == Kind::kDeposit) return {};
    return Fail(Code::kUnavailable, "a block names it, but it is missing at height {}", at.height);
  });
}

Result<ledger::Height> GetTip(const Endpoint& endpoint, std::string_view path,
                              absl::Duration timeout) {
  // Past this a double is not exact, and sums of heights could overflow.
  constexpr double kHighest = 0x1p53;
  ASSIGN_OR_RETURN(const json::Value reply, endpoint.Get(path, std::nullopt, timeout));
  const double height = ReadNumber(reply["height"]).value_or(-1);
  if (height < 0 || height > kHighest) return endpoint.Failure(path, "the reply holds no height");
  return static_cast<ledger::Height>(height);
}

Result<std::string> GetChainId(const Endpoint& endpoint, std::string_view path,
                               std::string_view member) {
  ASSIGN_OR_RETURN(const json::Value reply, endpoint.Get(path, std::nullopt, endpoint.timeout()));
  std::string id = Record(reply["environment"]["network"]).Key(member);
  // The Indexer says "unknown" for what it could not learn from its node.
  if (id.empty() || id == "unknown") return endpoint.Failure(path, "the reply holds no chain id");
  return id;
}

Result<std::vector<ledger::Parameter>> GetParameters(const Endpoint& endpoint,
                                                     const std::vector<std::string>& paths, At at) {
  std::vector<ledger::Parameter> all;
  RETURN_IF_ERROR(endpoint.GetEach(paths, at, [&](size_t, const json::Value* reply) -> Status {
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

Result<Block> GetBlock(const Endpoint& endpoint, ChangesQuery query_of, At at) {
  const Endpoint::Query query = query_of(at);
  ASSIGN_OR_RETURN(const json::Value reply, endpoint.Get(query.path, query.at, endpoint.timeout()));
  Result<Block> block = ReadBlock(reply, at.height);
  if (!block.ok()) return endpoint.Failure(query.path, block.error().message);
  return block;
}

// Each block names the next one to read, so the chain is cut into stretches that are walked side by
// side.
Result<KeySet> KeysInBlocks(const Endpoint& endpoint, ChangesQuery query_of, Kind kind, At at) {
  struct Stretch {
    ledger::Height next;
    ledger::Height last;
  };
  constexpr int kStretches = 32;
  std::vector<Stretch> stretches;
  const ledger::Height length = at.height / kStretches + 1;
  for (ledger::Height first = 1; first <= at.height; first += length) {
    stretches.push_back({first, std::min(first + length - 1, at.height)});
  }

  KeySet keys;
  const auto receive = [&](size_t i, const json::Value* reply) -> Status {
    if (reply == nullptr) return Fail(Code::kUnavailable, "HTTP 404");
    ASSIGN_OR_RETURN(Block block, ReadBlock(*reply, stretches[i].next));
    for (Change& change : block.changes) {
      if (change.kind == kind) keys.insert(std::move(change.key));
    }
    stretches[i].next = block.next_change.value_or(at.height + 1);
    return {};
  };
  Progress progress(endpoint.root());
  for (size_t blocks = 0; !stretches.empty();) {
    std::vector<Endpoint::Query> queries;
    for (const Stretch& stretch : stretches) queries.push_back(query_of({stretch.next, at.tip}));
    RETURN_IF_ERROR(endpoint.GetEach(queries, receive));
    std::erase_if(stretches, [](const Stretch& stretch) { return stretch.next > stretch.last; });
    progress.Report("{} blocks, for rows that the lists cannot reach", blocks += queries.size());
  }
  return keys;
}

}  // namespace vtr::indexer
