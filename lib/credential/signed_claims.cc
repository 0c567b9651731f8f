#include "lib/credential/signed_claims.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "lib/base/containers.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

constexpr size_t kMaxUnsignedPaths = 1000;
constexpr size_t kMaxPathLength = 1024;

bool MeansItsName(std::string_view key, const jsonld::Trace& trace) {
  if (trace.key_reversed || trace.key_iri.empty()) return false;
  if (trace.key_iri.starts_with('@')) {
    const bool is_claim = trace.key_iri == "@id" || trace.key_iri == "@type";
    return is_claim && (trace.key_built_in || key == std::string_view(trace.key_iri).substr(1));
  }
  return trace.key_built_in || LastSegment(trace.key_iri) == key;
}

// RDF keeps 16 digits of a double.
bool IsSameNumber(double shown, std::string_view text) {
  double stated = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), stated);
  return error == std::errc() && end == text.data() + text.size() &&
         std::abs(shown - stated) <= std::abs(stated) * 1e-15;
}

// A context can turn "18" and 18, or "false" and false, into the same literal. Each is taken to be
// the JSON type that its datatype suggests, unless the datatype is not the holder's choice.
bool ShowsLiteral(const json::Value& shown, const jsonld::Term& literal, bool datatype_is_fixed) {
  const bool is_boolean = literal.datatype == jsonld::kXsdBoolean;
  const bool is_number =
      literal.datatype == jsonld::kXsdInteger || literal.datatype == jsonld::kXsdDouble;
  if (shown.is_string()) {
    return shown.string() == literal.value && (datatype_is_fixed || (!is_boolean && !is_number));
  }
  if (shown.is_bool()) {
    return json::Write(shown) == literal.value && (datatype_is_fixed || is_boolean);
  }
  return shown.is_number() && IsSameNumber(shown.number(), literal.value) &&
         (datatype_is_fixed || (!is_boolean && !literal.datatype.empty()));
}

// Any other member, such as @index or an alias of @value, would show text that is not signed.
bool ShowsValueObject(const json::Value& shown, const jsonld::Term& literal,
                      const Statements& statements) {
  return std::ranges::all_of(shown.object(), [&](const json::Member& member) {
    if (member.key == "@value") {
      return ShowsLiteral(member.value, literal, shown.Find("@type") || shown.Find("type"));
    }
    const std::string& keyword = statements.TraceOf(member.value).key_iri;
    return (member.key == "@language" || member.key == "@type" || member.key == "type") &&
           (keyword == "@language" || keyword == "@type");
  });
}

// One walk over the claims, beside the statements that they should have made.
class ClaimAudit {
 public:
  ClaimAudit(const Statements& statements, const jsonld::Term& root)
      : statements_(statements), root_(root) {}

  void CheckNode(const json::Value& object, const jsonld::Term& node) {
    for (const json::Member& member : object.object()) {
      Within(member, [&] { CheckMember(member, node); });
    }
  }

  // Marks all of `value` as unsigned.
  void Reject(const json::Value& value) {
    rejected_.insert(&value);
    if (value.object().empty() && value.array().empty()) return RecordPath();
    for (const json::Value& element : value.array()) Reject(element);
    for (const json::Member& member : value.object()) {
      Within(member, [&] { Reject(member.value); });
    }
  }

  Result<ClaimCoverage> Finish(const json::Value& claims) && {
    if (is_over_limit_) {
      return Fail(Code::kLimitExceeded, "unsigned claims exceed {} paths or {} bytes a path",
                  kMaxUnsignedPaths, kMaxPathLength);
    }
    if (rejected_.empty()) return ClaimCoverage();
    return ClaimCoverage{std::move(paths_), Prune(claims).value_or(json::Object())};
  }

 private:
  // The values of one member of one node, and the statements that they have shown so far.
  struct Claim {
    const jsonld::Term& node;
    std::string_view predicate;
    bool is_built_in = false;
    absl::flat_hash_set<const jsonld::Quad*> shown = {};
  };

  template <typename Visit>
  void Within(const json::Member& member, const Visit& visit) {
    // A context is neither signed nor a claim.
    if (member.key == "@context") {
      rejected_.insert(&member.value);
      return;
    }
    const size_t length = path_.size();
    path_.append(length == 0 ? "" : ".").append(member.key);
    ++depth_;
    visit();
    --depth_;
    path_.resize(length);
  }

  void CheckMember(const json::Member& member, const jsonld::Term& node) {
    const jsonld::Trace& trace = statements_.TraceOf(member.value);
    if (!MeansItsName(member.key, trace)) return Reject(member.value);
    if (trace.key_iri == "@id") {
      if (!node.is_iri() || member.value.string() != node.value) Reject(member.value);
      return;
    }
    const std::string_view iri = trace.key_iri;
    Claim claim{node, iri == "@type" ? jsonld::kRdfType : iri, trace.key_built_in};
    CheckValue(member.value, claim);
    if (claim.shown.size() < statements_.About(node, claim.predicate).size() &&
        !IsDescribedElsewhere(node)) {
      Reject(member.value);
    }
  }

  // Agents give a credential that they issue to themselves their DID as its id. Its subject then
  // shares one node with the credential and the issuer, and so has their types and names too.
  bool IsDescribedElsewhere(const jsonld::Term& node) const {
    const auto issuers = statements_.About(root_, std::string(kCredentialVocabulary) + "issuer");
    return node == root_ || (issuers.size() == 1 && issuers[0]->object == node);
  }

  void CheckValue(const json::Value& value, Claim& claim) {
    const jsonld::Quad* quad = statements_.MadeBy(value, claim.node, claim.predicate);
    if (quad == nullptr && !value.array().empty()) {
      for (const json::Value& element : value.array()) CheckValue(element, claim);
      return;
    }
    // A repeated value makes no second statement, so anyone could have added it.
    if (quad == nullptr || !claim.shown.insert(quad).second) return Reject(value);

    const jsonld::Term& stated = quad->object;
    if (!stated.is_literal() && value.is_array()) return CheckList(value, stated, claim);
    if (!stated.is_literal() && value.is_object()) return CheckNode(value, stated);
    if (!Shows(value, stated, claim)) Reject(value);
  }

  void CheckList(const json::Value& list, const jsonld::Term& head, const Claim& claim) {
    const jsonld::Term* cell = &head;
    for (const json::Value& item : list.array()) {
      const auto rest = statements_.About(*cell, jsonld::kRdfRest);
      if (rest.size() != 1) return Reject(list);
      Claim first{*cell, jsonld::kRdfFirst, claim.is_built_in};
      CheckValue(item, first);
      cell = &rest[0]->object;
    }
    if (cell->value != jsonld::kRdfNil) Reject(list);
  }

  bool Shows(const json::Value& value, const jsonld::Term& stated, const Claim& claim) const {
    if (stated.datatype == jsonld::kRdfJson) return json::Canonicalize(value) == stated.value;
    if (value.is_object()) return ShowsValueObject(value, stated, statements_);
    if (stated.is_literal()) return ShowsLiteral(value, stated, claim.is_built_in);
    // With a prefix or a base, any text can stand for a signed IRI.
    return stated.is_iri() &&
           (value.string() == stated.value || statements_.TraceOf(value).value_built_in ||
            (claim.predicate == jsonld::kRdfType && value.string() == LastSegment(stated.value)));
  }

  void RecordPath() {
    is_over_limit_ = is_over_limit_ || path_.size() > kMaxPathLength;
    if (is_over_limit_ || depth_ == 0 || !recorded_.insert(path_).second) return;
    paths_.push_back(path_);
    is_over_limit_ = paths_.size() > kMaxUnsignedPaths;
  }

  // `value` less what was rejected; nothing if that leaves nothing.
  std::optional<json::Value> Prune(const json::Value& value) const {
    if (rejected_.contains(&value)) return std::nullopt;
    if (value.object().empty() && value.array().empty()) return value;
    json::Value kept;
    for (const json::Value& element : value.array()) {
      if (auto part = Prune(element)) kept.mutable_array().push_back(*std::move(part));
    }
    for (const auto& [key, member] : value.object()) {
      if (auto part = Prune(member)) kept.mutable_object().Append(key, *std::move(part));
    }
    if (kept.is_null()) return std::nullopt;
    return kept;
  }

  const Statements& statements_;
  const jsonld::Term& root_;
  // It can be empty below the top too, since a name can.
  std::string path_;
  int depth_ = 0;
  std::vector<std::string> paths_;
  StringSet recorded_;
  absl::flat_hash_set<const json::Value*> rejected_;
  bool is_over_limit_ = false;
};

}  // namespace

Result<ClaimCoverage> AuditClaims(const json::Value& claims, const Statements& statements,
                                  const jsonld::Term& root) {
  ClaimAudit audit(statements, root);
  const auto subjects =
      statements.About(root, std::string(kCredentialVocabulary) + "credentialSubject");
  if (subjects.size() == 1 && claims.is_object()) {
    audit.CheckNode(claims, subjects[0]->object);
  } else {
    audit.Reject(claims);
  }
  return std::move(audit).Finish(claims);
}

const json::Value* FindRenamedSubject(const json::Value& credential, const Statements& statements) {
  for (const auto& [key, value] : credential.object()) {
    const jsonld::Trace& trace = statements.TraceOf(value);
    if (IsStandardTerm(trace.key_iri, "credentialSubject") && !value.elements().empty()) {
      return &value;
    }
    if (trace.key_iri != "@nest") continue;
    for (const json::Value& nested : value.elements()) {
      if (const json::Value* subject = FindRenamedSubject(nested, statements)) return subject;
    }
  }
  return nullptr;
}

}  // namespace vtr::credential
