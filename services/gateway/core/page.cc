#include "services/gateway/core/page.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "services/gateway/core/cursor.h"

namespace vtr::gateway {
namespace {

constexpr std::string_view kShortList = "short";

// Clients may forge one. That gains them only a page that they could have asked for.
struct Cursor {
  std::string list;
  store::RevisionInfo snapshot;
  OptionalTime committed_at;
  store::Position position;
};

std::string EncodeCursor(const Snapshot& snapshot, std::string_view list,
                         const store::Position& position) {
  json::Array fields = {list, snapshot.revision, snapshot.height,
                        absl::ToUnixMillis(snapshot.time)};
  if (snapshot.committed_at) fields.emplace_back(absl::ToUnixMicros(*snapshot.committed_at));
  fields.insert(fields.end(), position.begin(), position.end());
  return Base64UrlEncode(json::Write(std::move(fields)));
}

Result<Cursor> DecodeCursor(std::string_view text) {
  constexpr size_t kLongestCursor = 8192;
  const Error malformed = Fail(Code::kInvalid, "{} is not a cursor", Quote(text));
  if (text.size() > kLongestCursor) return malformed;
  const auto parsed = json::Parse(Base64UrlDecode(text).value_or(""));
  if (!parsed.ok() || parsed->array().size() < 5) return malformed;
  const std::span<const json::Value> fields = parsed->array();
  const auto is_count = [](const json::Value& field) { return field.integer().value_or(-1) >= 0; };
  const std::optional<int64_t> commit_micros = fields[4].integer();
  const std::span<const json::Value> position = fields.subspan(commit_micros ? 5 : 4);
  if (!std::ranges::all_of(fields.subspan(1, 3), is_count) || position.empty() ||
      !std::ranges::all_of(position, &json::Value::is_string)) {
    return malformed;
  }
  Cursor cursor{
      fields[0].string(),
      {*fields[1].integer(), absl::FromUnixMillis(*fields[3].integer()), *fields[2].integer()}};
  if (commit_micros) cursor.committed_at = absl::FromUnixMicros(*commit_micros);
  for (const json::Value& field : position) cursor.position.push_back(field.string());
  return cursor;
}

Result<store::Position> PositionIn(const std::optional<std::string>& text, std::string_view list) {
  if (!text) return store::Position();
  ASSIGN_OR_RETURN(Cursor cursor, DecodeCursor(*text));
  if (cursor.list != list) return Fail(Code::kInvalid, "the cursor is of another list or order");
  return std::move(cursor.position);
}

Status CheckSizes(const PageRequest& request) {
  for (const auto& [name, size] :
       {std::pair("first", request.first), std::pair("last", request.last)}) {
    if (size && (*size < 0 || *size > kLargestPage)) {
      return Fail(Code::kInvalid, "{} must be from 0 to {}, not {}", name, kLargestPage, *size);
    }
  }
  return {};
}

bool IsBackward(const PageRequest& request) {
  return !request.first && (request.last || (request.before && !request.after));
}

int64_t SizeOf(const PageRequest& request) {
  return request.first.value_or(request.last.value_or(kDefaultPageSize));
}

Result<size_t> IndexIn(const store::Position& position, size_t size) {
  const int64_t index = position.size() == 1 ? ParseInt(position[0]).value_or(-1) : -1;
  if (index < 0) return Fail(Code::kInvalid, "the cursor is not one of this list's");
  return std::min(static_cast<size_t>(index), size);
}

}  // namespace

Result<std::optional<Moment>> MomentOf(const PageRequest& request) {
  RETURN_IF_ERROR(CheckSizes(request));
  std::optional<Moment> moment;
  for (const std::optional<std::string>& text : {request.before, request.after}) {
    if (!text) continue;
    ASSIGN_OR_RETURN(const Cursor cursor, DecodeCursor(*text));
    moment = Moment{.pinned = cursor.snapshot, .pinned_commit = cursor.committed_at};
  }
  return moment;
}

Result<Moment> MomentOf(const PageRequest& request, const Moment& otherwise) {
  ASSIGN_OR_RETURN(const std::optional<Moment> pinned, MomentOf(request));
  Moment moment = pinned.value_or(otherwise);
  moment.min_height = otherwise.min_height;
  return moment;
}

Result<store::Window> WindowOf(const PageRequest& request, std::string_view list) {
  RETURN_IF_ERROR(CheckSizes(request));
  store::Window window{.limit = SizeOf(request) + 1, .from_the_end = IsBackward(request)};
  ASSIGN_OR_RETURN(window.after, PositionIn(request.after, list));
  ASSIGN_OR_RETURN(window.before, PositionIn(request.before, list));
  return window;
}

Page<store::Position> PageOfWindow(const Snapshot& snapshot, const PageRequest& request,
                                   std::string_view list, std::vector<store::Position> positions) {
  // The row that a cursor names is itself beyond the page, and its snapshot still holds it.
  Page<store::Position> page{.has_next = request.before.has_value(),
                             .has_previous = request.after.has_value()};
  if (std::ssize(positions) > SizeOf(request)) {
    positions.pop_back();
    (IsBackward(request) ? page.has_previous : page.has_next) = true;
  }
  if (IsBackward(request)) std::ranges::reverse(positions);
  if (request.last && std::ssize(positions) > *request.last) {
    positions.erase(positions.begin(), positions.end() - *request.last);
    page.has_previous = true;
  }
  for (store::Position& position : positions) {
    page.edges.push_back({EncodeCursor(snapshot, list, position), std::move(position)});
  }
  return page;
}

Result<Page<size_t>> PageOfPositions(const Snapshot& snapshot, size_t size,
                                     const PageRequest& request) {
  ASSIGN_OR_RETURN(const store::Window window, WindowOf(request, kShortList));
  size_t begin = 0;
  size_t end = size;
  if (request.after) {
    ASSIGN_OR_RETURN(begin, IndexIn(window.after, size));
    ++begin;
  }
  if (request.before) {
    ASSIGN_OR_RETURN(end, IndexIn(window.before, size));
  }
  std::vector<store::Position> positions;
  for (; begin < end && std::ssize(positions) < window.limit;) {
    positions.push_back({std::to_string(window.from_the_end ? --end : begin++)});
  }

  Page<store::Position> found = PageOfWindow(snapshot, request, kShortList, std::move(positions));
  Page<size_t> page{.has_next = found.has_next, .has_previous = found.has_previous};
  for (auto& edge : found.edges) {
    page.edges.push_back({std::move(edge.cursor), static_cast<size_t>(*ParseInt(edge.node[0]))});
  }
  return page;
}

}  // namespace vtr::gateway
