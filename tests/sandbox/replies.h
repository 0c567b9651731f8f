#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <map>
#include <set>
#include <string>

#include "sandbox/indexer_api.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

// Asking a ledger as its Indexer, and comparing the replies with a real one's.
namespace vtr::sandbox {

inline http::Response Ask(const Ledger& ledger, std::string_view target,
                          http::Fields headers = {}) {
  const size_t mark = std::min(target.find('?'), target.size());
  return AnswerAsIndexer(
      ledger, ledger.height(),
      {.method = "GET",
       .path = std::string(target.substr(0, mark)),
       .query = http::ParseQuery(target.substr(std::min(mark + 1, target.size()))),
       .headers = std::move(headers)});
}

inline http::Fields At(Height height) { return {{"At-Block-Height", std::to_string(height)}}; }

// The paths of a reply's members, each with the types that were seen there. Null fits any type.
using Shape = std::map<std::string, std::set<std::string>>;

inline void AddShape(const json::Value& value, const std::string& path, Shape& shape) {
  std::set<std::string>& types = shape[path];
  if (value.is_string()) types.insert("string");
  if (value.is_number()) types.insert("number");
  if (value.is_bool()) types.insert("bool");
  if (value.is_array()) types.insert("array");
  if (value.is_object()) types.insert("object");
  // The Indexer's notes say not to rely on these.
  if (path.ends_with(".changes") || path.ends_with("_available_actions")) return;
  for (const json::Value& element : value.array()) AddShape(element, path + "[]", shape);
  for (const auto& [key, member] : value.object()) {
    if (path != ".activity[]" || key != "account") AddShape(member, path + "." + key, shape);
  }
}

inline void ExpectSameShape(const json::Value& ours, const json::Value& recorded) {
  Shape our_shape;
  Shape recorded_shape;
  AddShape(ours, "", our_shape);
  AddShape(recorded, "", recorded_shape);
  for (const auto& [path, types] : recorded_shape) {
    ASSERT_TRUE(our_shape.contains(path)) << path << " is missing";
    if (types.empty() || our_shape[path].empty()) continue;
    EXPECT_EQ(our_shape[path], types) << path;
  }
  for (const auto& [path, types] : our_shape) {
    EXPECT_TRUE(recorded_shape.contains(path)) << path << " is extra";
  }
}

// Repeats each recorded request of that version, and returns how many there were.
inline int CompareWithRecording(const Ledger& ledger, std::string_view version,
                                const std::function<bool(const std::string& file)>& is_skipped) {
  const std::string folder = fmt::format("indexer/recorded-{}/", version);
  const json::Value recordings = test::SharedJson(folder + "index.json");
  int compared = 0;
  for (const json::Value& recording : recordings.array()) {
    const std::string& file = recording["body_file"].string();
    if (is_skipped(file)) continue;
    SCOPED_TRACE(file);
    http::Fields headers;
    for (const auto& [name, value] : recording["request_headers"].object()) {
      headers.push_back({name, value.string()});
    }
    const http::Response reply = Ask(ledger, recording["path"].string(), headers);
    EXPECT_EQ(reply.status, recording["status"].integer());
    ExpectSameShape(test::Json(reply.body), test::SharedJson(folder + file));
    ++compared;
  }
  return compared;
}

}  // namespace vtr::sandbox
