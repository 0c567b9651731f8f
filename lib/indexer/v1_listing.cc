#include "lib/indexer/v1_listing.h"

#include <algorithm>
#include <vector>

#include "lib/base/containers.h"
#include "lib/base/text.h"
#include "lib/indexer/progress.h"
#include "lib/indexer/replies.h"

namespace vtr::indexer::v1 {
namespace {

constexpr size_t kPageSize = 1024;
constexpr absl::Duration kMillisecond = absl::Milliseconds(1);

// Goes through one list by time.
class Pager {
 public:
  // `filter` is appended to each query.
  Pager(const Endpoint& endpoint, const Table& table, At at, const RowReceiver& receive,
        std::string filter = "")
      : endpoint_(endpoint),
        table_(table),
        at_(at),
        receive_(receive),
        filter_(std::move(filter)) {}

  // Returns whether it is sure to have reached every row.
  Result<bool> Run() {
    Progress progress(endpoint_.root());
    bool complete = true;
    for (OptionalTime after;;) {
      ASSIGN_OR_RETURN(const Page page, Read(after));
      if (page.size < kPageSize) return complete;
      if (page.newest <= after) return false;
      // The test is "later than", and the rest of the newest row's block may still be to come.
      const absl::Time overlapping = *page.newest - kMillisecond;
      if (overlapping <= after) complete = false;
      after = overlapping > after ? overlapping : page.newest;
      progress.Report("{} from {}", seen_.size(), table_.list_route);
    }
  }

  const StringSet& seen() const { return seen_; }

 private:
  struct Page {
    size_t size = 0;
    // Not simply the last row's: DIDs are sorted by their true times but show when they were made.
    OptionalTime newest;
  };

  Result<Page> Read(OptionalTime after) {
    std::string path = fmt::format("{}?sort=modified&response_max_size={}{}", table_.list_route,
                                   kPageSize, filter_);
    const char* later_than = table_.kind == Kind::kDirectoryEntry ? "modified" : "modified_after";
    if (after) path += fmt::format("&{}={}", later_than, vtr::FormatTime(*after));
    ASSIGN_OR_RETURN(const json::Value reply, endpoint_.Get(path, at_, endpoint_.page_timeout()));
    Result<Page> page = Deliver(reply[table_.rows_member]);
    if (page.ok()) return page;
    return endpoint_.Failure(path, page.error().message);
  }

  Result<Page> Deliver(const json::Value& rows) {
    if (!rows.is_array()) return Fail(Code::kUnavailable, "the reply is not a list");
    Page page{.size = rows.array().size()};
    for (const json::Value& row : rows.array()) {
      Record record(row);
      page.newest = std::max(page.newest, record.Time("modified"));
      ASSIGN_OR_RETURN(const std::string key, record.Finish(KeyOf(record)));
      if (seen_.insert(key).second) RETURN_IF_ERROR(receive_(key, row));
    }
    return page;
  }

  std::string KeyOf(Record& record) const {
    if (table_.kind == Kind::kDirectoryEntry) return record.Bytes("did");
    return table_.kind == Kind::kSession ? record.Bytes("id") : std::to_string(record.Id("id"));
  }

  const Endpoint& endpoint_;
  const Table& table_;
  const At at_;
  const RowReceiver& receive_;
  const std::string filter_;
  StringSet seen_;
};

// Ids count up from 1 and no row is ever deleted. The Indexer can have missed the odd one, so only
// a run of absent ids marks the end.
Status ReadUnseenIds(const Endpoint& endpoint, const Table& table, At at, const StringSet& seen,
                     const RowReceiver& receive) {
  constexpr int64_t kLongestGap = 64;
  int64_t highest = 0;
  for (const std::string& key : seen) highest = std::max(highest, *ParseInt(key));

  Progress progress(endpoint.root());
  for (int64_t next = 1; next - kLongestGap <= highest;) {
    std::vector<int64_t> ids;
    std::vector<std::string> paths;
    for (; next - kLongestGap <= highest && ids.size() < kPageSize; ++next) {
      if (seen.contains(std::to_string(next))) continue;
      ids.push_back(next);
      paths.push_back(table.PathOf(std::to_string(next)));
    }
    RETURN_IF_ERROR(endpoint.GetEach(paths, at, [&](size_t i, const json::Value* reply) -> Status {
      if (reply == nullptr) return {};
      highest = std::max(highest, ids[i]);
      return receive(std::to_string(ids[i]), (*reply)[table.row_member]);
    }));
    progress.Report("up to id {} from {}", next - 1, table.get_route);
  }
  return {};
}

}  // namespace

Status ListNumbered(const Endpoint& endpoint, const Table& table, At at,
                    const RowReceiver& receive) {
  Pager pager(endpoint, table, at, receive);
  ASSIGN_OR_RETURN(const bool complete, pager.Run());
  if (complete) return {};
  return ReadUnseenIds(endpoint, table, at, pager.seen(), receive);
}

Status ListPermissionsOf(const Endpoint& endpoint, const std::string& did, At at,
                         const RowReceiver& receive) {
  Pager pager(endpoint, kPermissions, at, receive, "&did=" + PercentEncode(did));
  ASSIGN_OR_RETURN(const bool complete, pager.Run());
  if (complete) return {};
  return endpoint.Failure(kPermissions.list_route, "too many permissions share one time");
}

Result<KeySet> ListNamed(const Endpoint& endpoint, const Table& table, At at,
                         const RowReceiver& receive) {
  const RowReceiver receive_usable = [&](const std::string& key, const json::Value& row) {
    return IsUsableKey(table.kind, key) ? receive(key, row) : Status();
  };
  Pager pager(endpoint, table, at, receive_usable);
  ASSIGN_OR_RETURN(const bool complete, pager.Run());
  if (complete) return KeySet();
  ASSIGN_OR_RETURN(KeySet keys, KeysInBlocks(endpoint, Changes, table.kind, at));
  std::erase_if(keys, [&](const std::string& key) { return pager.seen().contains(key); });
  return keys;
}

}  // namespace vtr::indexer::v1
