#include "lib/credential/signed_members.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

// The statements are written back as JSON in one fixed spelling, with every member an array. That
// is then compared with the JSON presented, and read by the same code as any other credential.
namespace vtr::credential {
namespace {

constexpr std::array kLinkNames = {"issuer", "credentialSubject", "credentialSchema",
                                   "credentialStatus"};
constexpr std::array kDateNames = {"issuanceDate", "expirationDate", "validFrom", "validUntil"};
constexpr std::array kStatusNames = {"statusPurpose", "statusListIndex", "statusListCredential",
                                     "statusSize"};
// Credentials under Verana's older context state these without signing them.
constexpr std::array kUndefinedTypes = {"VerifiableTrustCredential", "JsonSchemaCredential"};

using Terms = std::vector<const jsonld::Term*>;

// The values of the data model's term `name`. Failing that, those of any term so named: a member
// that the credential's version does not define is still signed, under @vocab, and must count.
Result<Terms> ValuesOf(const Statements& statements, const jsonld::Term& node,
                       std::string_view name) {
  Terms standard;
  Terms others;
  for (const jsonld::Quad* quad : statements.About(node)) {
    const std::string& predicate = quad->predicate.value;
    if (LastSegment(predicate) != name) continue;
    (IsStandardTerm(predicate, name) ? standard : others).push_back(&quad->object);
  }
  Terms& values = standard.empty() ? others : standard;
  if (values.size() > kMaxValuesPerMember) {
    return Fail(Code::kLimitExceeded, "{} has more than {} values", name, kMaxValuesPerMember);
  }
  return std::move(values);
}

Result<json::Array> StatedTexts(const Statements& statements, const jsonld::Term& node,
                                std::string_view name) {
  ASSIGN_OR_RETURN(const Terms values, ValuesOf(statements, node, name));
  json::Array texts;
  for (const jsonld::Term* value : values) {
    texts.emplace_back(value->is_blank() ? "" : value->value);
  }
  return texts;
}

json::Value StatedNode(const Statements& statements, const jsonld::Term& node) {
  json::Array types;
  for (const jsonld::Quad* quad : statements.About(node, jsonld::kRdfType)) {
    if (quad->object.is_iri()) types.emplace_back(LastSegment(quad->object.value));
  }
  json::Value stated;
  stated.Set("type", std::move(types));
  if (node.is_iri()) stated.Set("id", node.value);
  return stated;
}

Result<json::Array> StatedLinks(const Statements& statements, const jsonld::Term& root,
                                std::string_view name) {
  ASSIGN_OR_RETURN(const Terms targets, ValuesOf(statements, root, name));
  json::Array nodes;
  for (const jsonld::Term* target : targets) {
    json::Value& node = nodes.emplace_back(StatedNode(statements, *target));
    if (name != "credentialStatus") continue;
    for (const std::string_view detail : kStatusNames) {
      ASSIGN_OR_RETURN(json::Array texts, StatedTexts(statements, *target, detail));
      node.Set(detail, std::move(texts));
    }
  }
  return nodes;
}

Result<json::Value> StatedCredential(const Statements& statements, const jsonld::Term& root) {
  json::Value stated = StatedNode(statements, root);
  for (const std::string_view name : kLinkNames) {
    ASSIGN_OR_RETURN(json::Array nodes, StatedLinks(statements, root, name));
    stated.Set(name, std::move(nodes));
  }
  for (const std::string_view name : kDateNames) {
    ASSIGN_OR_RETURN(json::Array texts, StatedTexts(statements, root, name));
    stated.Set(name, std::move(texts));
  }
  return stated;
}

using Agrees = bool (*)(const json::Value& shown, const json::Value& stated);

// Whether each value shown agrees with one that is stated.
bool IsBacked(const json::Value& shown, const json::Value& stated, Agrees agrees) {
  if (shown.elements().size() > kMaxValuesPerMember) return false;
  return std::ranges::all_of(shown.elements(), [&](const json::Value& one) {
    return std::ranges::any_of(stated.elements(),
                               [&](const json::Value& other) { return agrees(one, other); });
  });
}

bool SameText(const json::Value& shown, const json::Value& stated) {
  return TextOf(shown) == TextOf(stated);
}

bool SameType(const json::Value& shown, const json::Value& stated) {
  return LastSegment(shown.string()) == stated.string();
}

bool SameStatus(const json::Value& shown, const json::Value& stated) {
  return SameText(shown, stated) && IsBacked(shown["type"], stated["type"], SameType) &&
         std::ranges::all_of(kStatusNames, [&](std::string_view name) {
           return IsBacked(shown[name], stated[name], SameText);
         });
}

std::vector<std::string_view> DecidingNames() {
  std::vector<std::string_view> names = {"id"};
  names.insert(names.end(), kLinkNames.begin(), kLinkNames.end());
  names.insert(names.end(), kDateNames.begin(), kDateNames.end());
  return names;
}

}  // namespace

Result<SignedMembers> ReadSignedMembers(const json::Value& credential, const Statements& statements,
                                        const jsonld::Term& root) {
  ASSIGN_OR_RETURN(json::Value stated, StatedCredential(statements, root));
  std::optional<Error> flaw;
  for (const std::string_view name : DecidingNames()) {
    const Agrees agrees = name == "credentialStatus" ? SameStatus : SameText;
    if (IsBacked(credential[name], stated[name], agrees)) continue;
    flaw = Fail(Code::kBadSignature, "the proof does not cover the credential's {}", name);
    if (stated[name].elements().empty()) stated.Set(name, credential[name]);
  }

  Result<Members> members = ReadMembers(stated);
  if (!members.ok()) {
    flaw = Fail(Code::kBadSignature, "in what the proof covers, {}", members.error().message);
    ASSIGN_OR_RETURN(members, ReadMembers(credential));
  }
  for (const char* type : kUndefinedTypes) {
    if (Includes(credential["type"], type) && std::ranges::count(members->types, type) == 0) {
      members->types.emplace_back(type);
    }
  }
  return SignedMembers{*std::move(members), std::move(flaw)};
}

}  // namespace vtr::credential
