#include "lib/credential/hidden_claims.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "lib/base/containers.h"
#include "lib/json/parse.h"

namespace vtr::credential {
namespace {

constexpr std::array<std::string_view, 2> kBuiltInVocabularies = {
    "https://www.w3.org/ns/credentials/examples#",
    "https://www.w3.org/ns/credentials/undefined-term#"};

// Empty unless the IRI is in a built-in vocabulary.
std::string_view ClaimNameOf(std::string_view iri) {
  for (const std::string_view vocabulary : kBuiltInVocabularies) {
    if (iri.starts_with(vocabulary)) return iri.substr(vocabulary.size());
  }
  return "";
}

json::Value ValueOfLiteral(const jsonld::Term& literal) {
  if (literal.datatype == jsonld::kXsdBoolean || literal.datatype == jsonld::kXsdInteger ||
      literal.datatype == jsonld::kXsdDouble || literal.datatype == jsonld::kRdfJson) {
    if (auto value = json::Parse(literal.value); value.ok()) return *std::move(value);
  }
  return literal.value;
}

// Each node is looked at once, which keeps the work linear and ends cycles.
class Restorer {
 public:
  // The credential and its issuer have statements that are no claims, even where they share the
  // subject's id.
  Restorer(const Statements& statements, const jsonld::Term& root) : statements_(statements) {
    visited_.insert(root);
    for (const auto* quad : statements.About(root, std::string(kCredentialVocabulary) + "issuer")) {
      visited_.insert(quad->object);
    }
  }

  void Search(const json::Value& shown, bool is_subject) {
    for (const json::Value& element : shown.array()) Search(element, is_subject);
    const std::optional<jsonld::Term>& node = statements_.TraceOf(shown).node;
    const bool is_reference = !is_subject && shown.object().size() == 1 && shown.Find("id");
    if (node && !is_reference && visited_.insert(*node).second) {
      if (Claims hidden = HiddenAt(shown, *node, 0); !hidden.empty()) {
        hidden_[&shown] = std::move(hidden);
      }
    }
    for (const json::Member& member : shown.object()) Search(member.value, false);
  }

  bool found_any() const { return !hidden_.empty(); }

  json::Value Restore(const json::Value& shown) {
    if (shown.object().empty() && shown.array().empty() && !hidden_.contains(&shown)) return shown;
    json::Value restored;
    for (const json::Value& element : shown.array()) {
      restored.mutable_array().push_back(Restore(element));
    }
    auto entry = hidden_.extract(&shown);
    Claims hidden = entry ? std::move(entry.mapped()) : Claims();
    for (const auto& [key, value] : shown.object()) {
      if (!hidden.contains(key)) restored.mutable_object().Append(key, Restore(value));
    }
    AppendAll(std::move(hidden), restored);
    return restored;
  }

 private:
  using Claims = std::map<std::string_view, json::Value>;
  static constexpr int kDeepest = 32;

  static void AppendAll(Claims claims, json::Value& object) {
    for (auto& [name, value] : claims) {
      object.mutable_object().Append(std::string(name), std::move(value));
    }
  }

  // The stated claims of `node` that `shown` does not give in full under their names.
  Claims HiddenAt(const json::Value& shown, const jsonld::Term& node, int depth) {
    std::map<std::string_view, const json::Value*> members;
    for (const auto& [key, value] : shown.object()) members[key] = &value;

    Claims hidden;
    for (Statements::Range rest = statements_.About(node); !rest.empty();) {
      const std::string& predicate = rest.front()->predicate.value;
      const Statements::Range stated = statements_.About(node, predicate);
      rest = rest.subspan(stated.size());
      const std::string_view name = ClaimNameOf(predicate);
      const auto member = members.find(name);
      const json::Value* given = member == members.end() ? nullptr : member->second;
      if (name.empty() || (given != nullptr && GivesAll(*given, stated))) continue;

      json::Array values;
      for (const jsonld::Quad* quad : stated) values.push_back(ValueOf(quad->object, depth));
      const bool is_single = values.size() == 1 && (given == nullptr || !given->is_array());
      hidden[name] = is_single ? std::move(values[0]) : json::Value(std::move(values));
    }
    return hidden;
  }

  bool GivesAll(const json::Value& given, Statements::Range stated) const {
    const jsonld::Trace& trace = statements_.TraceOf(given);
    if (trace.key_reversed || trace.key_iri != stated.front()->predicate.value) return false;
    absl::flat_hash_set<size_t> made;
    CollectStatements(given, made);
    return std::ranges::all_of(stated, [&](const jsonld::Quad* quad) {
      return made.contains(quad - statements_.dataset().data());
    });
  }

  // Arrays and maps make their statements through their parts.
  void CollectStatements(const json::Value& value, absl::flat_hash_set<size_t>& made) const {
    const std::vector<size_t>& own = statements_.TraceOf(value).quads;
    made.insert(own.begin(), own.end());
    if (!own.empty()) return;
    for (const json::Value& element : value.array()) CollectStatements(element, made);
    for (const json::Member& member : value.object()) CollectStatements(member.value, made);
  }

  json::Value ValueOf(const jsonld::Term& term, int depth) {
    if (term.is_literal()) return ValueOfLiteral(term);
    json::Value object = json::Object();
    if (depth < kDeepest && visited_.insert(term).second) {
      AppendAll(HiddenAt(json::Value(), term, depth + 1), object);
    }
    if (term.is_iri()) object.Set("id", term.value);
    return object;
  }

  const Statements& statements_;
  absl::flat_hash_set<jsonld::Term> visited_;
  std::map<const json::Value*, Claims> hidden_;
};

}  // namespace

std::optional<json::Value> RestoreHiddenClaims(const json::Value& claims,
                                               const Statements& statements,
                                               const jsonld::Term& root) {
  Restorer restorer(statements, root);
  restorer.Search(claims, /*is_subject=*/true);
  if (!restorer.found_any()) return std::nullopt;
  return restorer.Restore(claims);
}

}  // namespace vtr::credential
