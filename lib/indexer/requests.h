#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/encoding.h"
#include "lib/indexer/endpoint.h"

// The requests that differ between the versions of the Indexer's API only in their routes.
namespace vtr::indexer {

// Where one kind of entity is served, and the members that wrap it in the replies.
struct Table {
  Kind kind;
  std::string_view get_route;
  std::string_view row_member;
  std::string_view list_route;
  std::string_view rows_member;
  // A parameter for every request, as in "gf_data=all".
  std::string_view option;

  std::string PathOf(std::string_view key) const {
    return fmt::format("{}/{}{}{}", get_route, PercentEncode(key), option.empty() ? "" : "?",
                       option);
  }
};

// Gets each row once. It is the object itself, without the reply around it.
using RowReceiver = std::function<Status(const std::string& key, const json::Value& row)>;

// For a RowReceiver. A row that carries a number must be the one that was asked for.
template <typename Row>
Status Keep(Result<Row> row, const std::string& key, std::vector<Row>& rows) {
  RETURN_IF_ERROR(row);
  if constexpr (requires { std::to_string(row->id); }) {
    if (std::to_string(row->id) != key) {
      return Fail(Code::kUnavailable, "the reply is of the row with id {}", row->id);
    }
  }
  rows.push_back(*std::move(row));
  return {};
}

// Passes each row on, and notes when it was last modified if it is a permission.
RowReceiver NotingModified(Kind kind, RowReceiver receive, Reading& reading);

// Unless `may_lack`, only a directory entry or a deposit may be absent.
Status GetRows(const Endpoint& endpoint, const Table& table, const KeySet& keys, At at,
               const RowReceiver& receive, bool may_lack = false);

Result<ledger::Height> GetTip(const Endpoint& endpoint, std::string_view path,
                              absl::Duration timeout);
// `member` holds it, within the reply's environment.network.
Result<std::string> GetChainId(const Endpoint& endpoint, std::string_view path,
                               std::string_view member);
// Of a name that several modules have, the first.
Result<std::vector<ledger::Parameter>> GetParameters(const Endpoint& endpoint,
                                                     const std::vector<std::string>& paths, At at);

// How to ask for the changes of the block `at.height`.
using ChangesQuery = Endpoint::Query (*)(At at);

Result<Block> GetBlock(const Endpoint& endpoint, ChangesQuery query_of, At at);
// Every key of that kind in any block up to `at`.
Result<KeySet> KeysInBlocks(const Endpoint& endpoint, ChangesQuery query_of, Kind kind, At at);

}  // namespace vtr::indexer
