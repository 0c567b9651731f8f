#include "lib/jsonschema/uri.h"

#include <vector>

#include "lib/base/text.h"

namespace vtr::jsonschema {
namespace {

// Each part keeps its punctuation ("https:", "//host", "?query"), so empty means absent.
struct UriParts {
  std::string_view scheme, authority, path, query;
};

UriParts SplitUri(std::string_view text) {
  const auto take = [&text](size_t length) {
    const std::string_view taken = text.substr(0, length);
    text.remove_prefix(taken.size());
    return taken;
  };
  UriParts parts;
  const size_t mark = text.find_first_of(":/?");
  if (mark != text.npos && text[mark] == ':') parts.scheme = take(mark + 1);
  if (text.starts_with("//")) parts.authority = take(text.find_first_of("/?", 2));
  parts.path = take(text.find('?'));
  parts.query = text;
  return parts;
}

std::string WithoutDotSegments(std::string_view path) {
  const size_t root = path.starts_with('/') ? 1 : 0;
  const std::vector<std::string_view> segments = Split(path, '/');
  std::vector<std::string> kept;
  for (const std::string_view segment : segments) {
    if (segment == ".." && kept.size() > root) kept.pop_back();
    if (segment != "." && segment != "..") kept.emplace_back(segment);
  }
  if (segments.back() == "." || segments.back() == "..") kept.emplace_back();
  return Join(kept, "/");
}

std::string MergePaths(const UriParts& base, std::string_view path) {
  if (path.starts_with('/')) return std::string(path);
  if (!base.authority.empty() && base.path.empty()) return "/" + std::string(path);
  return std::string(base.path.substr(0, base.path.rfind('/') + 1)).append(path);
}

}  // namespace

Uri ResolveUri(std::string_view base, std::string_view reference) {
  const size_t hash = reference.find('#');
  const UriParts from = SplitUri(base);
  UriParts to = SplitUri(reference.substr(0, hash));

  std::string path(to.path);
  if (to.scheme.empty() && to.authority.empty()) {
    to.authority = from.authority;
    path = to.path.empty() ? std::string(from.path) : MergePaths(from, to.path);
    if (to.path.empty() && to.query.empty()) to.query = from.query;
  }
  if (to.scheme.empty()) to.scheme = from.scheme;
  return {
      LowerAscii(to.scheme).append(to.authority).append(WithoutDotSegments(path)).append(to.query),
      std::string(hash == reference.npos ? "" : reference.substr(hash + 1))};
}

}  // namespace vtr::jsonschema
