#include "lib/search/terms.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"
#include "lib/search/text.h"
#include "lib/search/utf8.h"

namespace vtr::search {
namespace {

constexpr size_t kLongestPath = 512;
constexpr size_t kMostPaths = 2'000;
constexpr size_t kMostValues = 10'000;
constexpr size_t kLongestString = 32 << 10;
constexpr size_t kMostStringBytes = 256 << 10;

// Text that is equal exactly for equal values. That of an array or an object is a hash of its
// parts', which come from `identify(key or null, part)`, so no value is read once for each level.
template <typename Identify>
std::string IdentityFrom(const json::Value& value, const Identify& identify) {
  if (!value.is_array() && !value.is_object()) return json::Write(value);
  std::vector<std::string> parts;
  for (const json::Value& element : value.array()) parts.push_back(identify(nullptr, element));
  for (const auto& [key, member] : value.object()) {
    parts.push_back(json::Write(key) + identify(&key, member));
  }
  if (value.is_object()) std::ranges::sort(parts);
  return (value.is_object() ? "{" : "[") + crypto::Sha256(Join(parts, ","));
}

std::string Identity(const json::Value& value) {
  return IdentityFrom(value,
                      [](const std::string*, const json::Value& part) { return Identity(part); });
}

Term IdentityTerm(std::string_view path, std::string_view identity) {
  return TermFor(Aspect::kValue, fmt::format("{}:{}{}", path.size(), path, identity));
}

// A claim that is only a link says nothing in words, and every service has several.
bool IsLink(std::string_view text) {
  constexpr std::string_view kSchemes[] = {"https://", "http://", "did:", "urn:", "vpr:", "ipfs:"};
  return std::ranges::any_of(kSchemes, [&](auto scheme) { return text.starts_with(scheme); }) &&
         text.find(' ') == text.npos;
}

bool IsInlineFile(std::string_view text) {
  return text.starts_with("data:") && text.find('/') < text.find_first_of(" ,");
}

class ClaimWalk {
 public:
  IndexedClaims Run(const json::Value& claims) && {
    for (const json::Value& subject : claims.elements()) {
      for (const auto& [key, value] : subject.object()) Visit(key, value);
    }
    // Two paths can become one in the database's text, which has no NUL.
    std::map<std::string, json::Array> by_clean_path;
    for (auto& [path, scalars] : paths_) {
      indexed_.terms.push_back(TermFor(Aspect::kPath, path));
      std::ranges::move(scalars, std::back_inserter(by_clean_path[CleanUtf8(path)]));
    }
    json::Object values;
    for (auto& [path, scalars] : by_clean_path) {
      if (!scalars.empty()) values.Append(path, std::move(scalars));
    }
    if (has_unlisted_paths_) indexed_.terms.push_back(TermFor(Aspect::kUnlistedPaths));
    indexed_.values = json::Write(std::move(values));
    return std::move(indexed_);
  }

 private:
  // Returns the value's Identity.
  std::string Visit(const std::string& path, const json::Value& value) {
    if (path.size() > kLongestPath || (paths_.size() >= kMostPaths && !paths_.contains(path))) {
      has_unlisted_paths_ = true;
      return Identity(value);
    }
    if (!value.is_null()) KeepScalar(path, value, paths_[path]);
    std::string identity = IdentityFrom(value, [&](const std::string* key, const auto& part) {
      return key == nullptr ? Visit(path, part) : Visit(path + "." + *key, part);
    });
    if (!full()) indexed_.terms.push_back(IdentityTerm(path, identity));
    return identity;
  }

  void KeepScalar(const std::string& path, const json::Value& value, json::Array& scalars) {
    if (full()) return;
    if (value.is_number()) scalars.push_back(value);
    if (!value.is_string() || IsInlineFile(value.string())) return;
    const std::string_view text = Clip(value.string(), kLongestString);
    if (string_bytes_ + text.size() > kMostStringBytes) return;
    scalars.emplace_back(Fold(text));
    string_bytes_ += std::max(text.size(), scalars.back().string().size());
    if (path != "id" && !IsLink(text)) indexed_.texts.push_back(text);
  }

  bool full() const { return indexed_.terms.size() >= kMostValues; }

  IndexedClaims indexed_;
  std::map<std::string, json::Array> paths_;
  size_t string_bytes_ = 0;
  bool has_unlisted_paths_ = false;
};

}  // namespace

Term TermFor(Aspect aspect, std::string_view text) {
  return crypto::Fingerprint(std::string(1, static_cast<char>(aspect)).append(text));
}

Term TermFor(Aspect aspect, const LedgerId& id) {
  return TermFor(aspect, fmt::format("{} {}", id.id, id.registry));
}

Term TermFor(trust::EcsType type) {
  return TermFor(Aspect::kEcsType, std::to_string(static_cast<int>(type)));
}

Term ValueTerm(std::string_view path, const json::Value& value) {
  return IdentityTerm(path, Identity(value));
}

std::vector<Term> AddressTerms(std::string_view phrase) {
  std::vector<Term> terms;
  for (const std::string_view word : Split(phrase, ' ')) {
    if (!word.empty()) terms.push_back(TermFor(Aspect::kAddressWord, word));
  }
  return terms;
}

IndexedClaims IndexClaims(const json::Value& claims) { return ClaimWalk().Run(claims); }

}  // namespace vtr::search
