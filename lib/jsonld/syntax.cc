#include "lib/jsonld/syntax.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::jsonld {
namespace {

bool IsAlphanumeric(char c) { return IsAlpha(c) || IsDigit(c); }

// With its colon; 0 if there is no scheme.
size_t SchemeLength(std::string_view text) {
  if (text.empty() || !IsAlpha(text[0])) return 0;
  const auto* end = std::ranges::find_if_not(
      text, [](char c) { return IsAlphanumeric(c) || c == '+' || c == '-' || c == '.'; });
  return end != text.end() && *end == ':' ? end - text.begin() + 1 : 0;
}

bool StartsWithWideSpace(std::string_view text) {
  const std::string_view three = text.substr(0, 3);
  return text.starts_with("\u00A0") || (three >= "\u2000" && three <= "\u200A") ||
         IsOneOf(three, {"\u1680", "\u2028", "\u2029", "\u202F", "\u205F", "\u3000", "\uFEFF"});
}

// Each part keeps its delimiter, so an absent part differs from an empty one.
struct IriParts {
  explicit IriParts(std::string_view text) {
    const auto take = [&text](size_t length) {
      const std::string_view part = text.substr(0, length);
      text.remove_prefix(part.size());
      return part;
    };
    scheme = take(SchemeLength(text));
    if (text.starts_with("//")) authority = take(text.find_first_of("/?#", 2));
    path = take(text.find_first_of("?#"));
    query = take(text.find('#'));
    fragment = text;
  }

  std::string_view scheme, authority, path, query, fragment;
};

void DropLastSegment(std::string& path) {
  const size_t slash = path.rfind('/');
  path.resize(slash == std::string::npos ? 0 : slash);
}

std::string RemoveDotSegments(std::string_view path) {
  std::string out;
  while (!path.empty()) {
    const std::string_view segment = path.substr(0, path.find('/', 1));
    path.remove_prefix(segment.size());
    if (segment == "." || segment == "..") {
      if (!path.empty()) path.remove_prefix(1);
    } else if (segment == "/." || segment == "/..") {
      if (segment == "/..") DropLastSegment(out);
      if (path.empty()) out += '/';
    } else {
      out += segment;
    }
  }
  return out;
}

std::string MergePaths(const IriParts& base, std::string_view path) {
  if (!base.authority.empty() && base.path.empty()) return "/" + std::string(path);
  return std::string(base.path.substr(0, base.path.rfind('/') + 1)).append(path);
}

}  // namespace

bool IsOneOf(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, text) != choices.end();
}

bool IsKeyword(std::string_view text) {
  return text.starts_with('@') &&
         IsOneOf(text, {"@id",    "@type",    "@context",   "@value",     "@graph",     "@language",
                        "@list",  "@set",     "@base",      "@container", "@direction", "@import",
                        "@index", "@json",    "@included",  "@nest",      "@none",      "@prefix",
                        "@vocab", "@reverse", "@propagate", "@protected", "@version"});
}

bool LooksLikeKeyword(std::string_view text) {
  return text.size() > 1 && text[0] == '@' && std::ranges::all_of(text.substr(1), IsAlpha);
}

bool HasWhiteSpace(std::string_view text) {
  for (size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (byte > ' ' && byte < 0xC2) continue;
    if (byte == ' ' || (byte >= '\t' && byte <= '\r')) return true;
    if (StartsWithWideSpace(text.substr(i))) return true;
  }
  return false;
}

bool IsAbsoluteIri(std::string_view text) { return SchemeLength(text) > 0 && !HasWhiteSpace(text); }

bool IsIriOrBlankLabel(std::string_view text) { return IsBlankLabel(text) || IsAbsoluteIri(text); }

bool IsWellFormedIri(std::string_view text) {
  return SchemeLength(text) > 0 && std::ranges::none_of(text, IsForbiddenInIri) &&
         std::ranges::count(text, '#') <= 1;
}

bool IsWellFormedLanguage(std::string_view tag) {
  return std::ranges::all_of(tag.substr(0, tag.find('-')), IsAlpha) &&
         std::ranges::all_of(Split(tag, '-'), [](std::string_view subtag) {
           return !subtag.empty() && subtag.size() <= 8 &&
                  std::ranges::all_of(subtag, IsAlphanumeric);
         });
}

std::string ResolveIri(std::string_view base, std::string_view reference) {
  if (base.empty() || SchemeLength(reference) > 0) return std::string(reference);
  const IriParts from(base);
  IriParts to(reference);
  std::string path;
  if (!to.authority.empty() || to.path.starts_with('/')) {
    path = RemoveDotSegments(to.path);
  } else if (!to.path.empty()) {
    path = RemoveDotSegments(MergePaths(from, to.path));
  } else {
    path = from.path;
    if (to.query.empty()) to.query = from.query;
  }
  return fmt::format("{}{}{}{}{}", from.scheme,
                     to.authority.empty() ? from.authority : to.authority, path, to.query,
                     to.fragment);
}

Error SyntaxError(std::string_view code, std::string_view culprit) {
  return Fail(Code::kInvalid, "{}: {}", code, Quote(culprit));
}

}  // namespace vtr::jsonld
