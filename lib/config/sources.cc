#include "lib/config/sources.h"

#include <algorithm>
#include <numeric>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/config/json_syntax.h"

namespace vtr::config {
namespace {

// Values by the name or alias under which they were given.
using Source = std::map<std::string_view, Given>;

size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t i = 0; i < b.size(); ++i) {
      const size_t replaced = diagonal + (letter == b[i] ? 0 : 1);
      diagonal = row[i + 1];
      row[i + 1] = std::min({replaced, row[i] + 1, row[i + 1] + 1});
    }
  }
  return row.back();
}

Result<std::string_view> MatchKey(std::string_view key, std::span<const std::string_view> names,
                                  const std::string& path) {
  const auto distance = [folded = FoldName(key)](std::string_view name) {
    return EditDistance(folded, FoldName(name));
  };
  const std::string_view nearest = *std::ranges::min_element(names, {}, distance);
  if (distance(nearest) == 0) return nearest;
  const bool is_typo = distance(nearest) <= 1 + nearest.size() / 4;
  return Fail(Code::kInvalid, "{} has the unknown setting {}; {}", path, Quote(key),
              is_typo ? fmt::format("did you mean {}?", nearest)
                      : "remove it, or see docs/settings.md for the names");
}

Result<Source> FromFile(std::span<const std::string_view> names, const std::string& path) {
  Source source;
  if (path.empty()) return source;
  const Result<std::string> bytes = ReadFile(path);
  if (!bytes.ok()) return Fail(Code::kInvalid, "--config: {}", bytes.error().message);
  ASSIGN_OR_RETURN(const json::Value document, ParseHandwritten(*bytes, path));
  if (!document.is_object()) {
    return Fail(Code::kInvalid, R"({} must hold a JSON object, as in {{"PORT": 3000}})", path);
  }
  for (const auto& [key, value] : document.object()) {
    ASSIGN_OR_RETURN(const std::string_view name, MatchKey(key, names, path));
    const Given given{fmt::format("{} in {}", name, path), value, /*from_file=*/true};
    if (!given.IsUnset() && !source.emplace(name, given).second) {
      return Fail(Code::kInvalid, "{} sets {} twice; remove one", path, name);
    }
  }
  return source;
}

Source FromEnvironment(std::span<const std::string_view> names, const Environment& environment) {
  Source source;
  for (const std::string_view name : names) {
    const auto found = environment.find(std::string(name));
    if (found == environment.end()) continue;
    const Given given{found->first, found->second};
    if (!given.IsUnset()) source.emplace(name, given);
  }
  return source;
}

}  // namespace

Result<Givens> Gather(std::span<const Names> known, const Environment& environment,
                      const std::string& config_file) {
  std::vector<std::string_view> names;
  for (const auto& [name, alias] : known) {
    names.push_back(name);
    if (!alias.empty()) names.push_back(alias);
  }
  ASSIGN_OR_RETURN(const Source file, FromFile(names, config_file));

  Givens givens;
  for (const Source& source : {FromEnvironment(names, environment), file}) {
    for (const auto& [name, alias] : known) {
      if (source.contains(name)) givens.emplace(name, source.at(name));
      if (source.contains(alias)) givens.emplace(name, source.at(alias));
    }
  }
  return givens;
}

}  // namespace vtr::config
