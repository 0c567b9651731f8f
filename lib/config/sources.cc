#include "lib/config/sources.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/config/files.h"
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

Result<Given> FromSecretFile(const Given& path, std::string_view home) {
  ASSIGN_OR_RETURN(const std::string text, ReadTextFile(path, home));
  Given secret{"the text in " + path.name, text, path.from_file, /*is_secret=*/true};
  // Taking it as unset would quietly leave the door open.
  if (secret.IsUnset()) return Fail(Code::kInvalid, "{} names an empty file", path.name);
  return secret;
}

Result<std::optional<Given>> Choose(const Names& names, const Source& source,
                                    std::string_view home) {
  const auto found = source.find(source.contains(names.name) ? names.name : names.alias);
  const auto file = source.find(names.file);
  if (found == source.end() && file == source.end()) return std::nullopt;
  if (found == source.end()) {
    ASSIGN_OR_RETURN(Given secret, FromSecretFile(file->second, home));
    return secret;
  }
  if (file != source.end()) {
    return Fail(Code::kInvalid, "{} and {} are both set; unset one", found->second.name,
                file->second.name);
  }
  Given given = found->second;
  given.is_secret = !names.file.empty();
  return given;
}

}  // namespace

std::string Variable(const Environment& environment, const std::string& name) {
  return environment.contains(name) ? environment.at(name) : "";
}

Result<Givens> Gather(std::span<const Names> known, const Environment& environment,
                      const std::string& config_file) {
  std::vector<std::string_view> names;
  for (const Names& setting : known) {
    names.insert(names.end(), {setting.name, setting.alias, setting.file});
  }
  std::erase(names, "");
  ASSIGN_OR_RETURN(const Source file, FromFile(names, config_file));

  Givens givens;
  for (const Source& source : {FromEnvironment(names, environment), file}) {
    for (const Names& setting : known) {
      if (givens.contains(setting.name)) continue;
      ASSIGN_OR_RETURN(std::optional<Given> given,
                       Choose(setting, source, Variable(environment, "HOME")));
      if (given) givens.emplace(setting.name, *std::move(given));
    }
  }
  return givens;
}

}  // namespace vtr::config
