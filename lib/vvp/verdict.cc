#include "lib/vvp/verdict.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/crypto/digest.h"

namespace vtr::vvp {
namespace {

void GatherErrors(const Claim& claim, std::vector<const Claim*>& errors) {
  if (!claim.code.empty()) errors.push_back(&claim);
  for (const Claim& child : claim.children) GatherErrors(child, errors);
}

// A claim also gives the reasons of the claims that it requires, each once.
void GatherReasons(const Claim& claim, json::Array& reasons) {
  for (const Claim& child : claim.children) {
    if (child.status == kValid || !child.required) continue;
    if (!child.rule.empty()) {
      GatherReasons(child, reasons);
    } else if (json::Value reason = CleanUtf8(child.detail);
               std::ranges::count(reasons, reason) == 0) {
      reasons.push_back(std::move(reason));
    }
  }
}

// A list in braces would copy each subtree at every level.
json::Value NodeOf(const Claim& claim) {
  json::Array reasons;
  json::Array evidence;
  json::Array children;
  GatherReasons(claim, reasons);
  for (const Claim& child : claim.children) {
    if (child.rule.empty()) {
      if (child.status == kValid) evidence.emplace_back(CleanUtf8(child.detail));
      continue;
    }
    json::Object& link = children.emplace_back().mutable_object();
    link.reserve(2);
    link.Append("required", child.required);
    link.Append("node", NodeOf(child));
  }
  json::Object node;
  node.reserve(5);
  node.Append("name", claim.rule);
  node.Append("status", Name(claim.status));
  node.Append("reasons", std::move(reasons));
  node.Append("evidence", std::move(evidence));
  node.Append("children", std::move(children));
  return node;
}

json::Value OrNull(json::Value value) {
  const bool is_empty = value.string().empty() && value.array().empty() && value.object().empty();
  return is_empty ? json::Value() : std::move(value);
}

std::string RandomUuid() {
  std::string hex = HexEncode(crypto::RandomBytes(16));
  hex[12] = '4';
  hex[16] = "89ab"[hex[16] & 3];
  for (const size_t at : {20, 16, 12, 8}) hex.insert(at, 1, '-');
  return hex;
}

json::Value ErrorsOf(const Claim& claims) {
  std::vector<const Claim*> found;
  GatherErrors(claims, found);
  json::Array errors;
  for (const Claim* error : found) {
    errors.emplace_back(json::Object{{"code", error->code},
                                     {"message", CleanUtf8(error->detail)},
                                     {"recoverable", IsRecoverable(error->code)}});
  }
  return OrNull(std::move(errors));
}

json::Value DelegationOf(const keri::Log& log) {
  if (log.delegators.empty()) return {};
  std::vector<std::string> aids = log.delegators;
  aids.insert(aids.begin(), log.aid);
  json::Array chain;
  for (const std::string& aid : aids) {
    chain.emplace_back(json::Object{{"aid", aid},
                                    {"aid_short", aid.substr(0, 16) + "..."},
                                    {"display_name", nullptr},
                                    {"is_root", aid == aids.back()},
                                    {"authorization_status", "VALID"}});
  }
  return json::Object{{"chain", std::move(chain)},
                      {"depth", log.delegators.size()},
                      {"root_aid", aids.back()},
                      {"is_valid", true},
                      {"errors", json::Array()}};
}

json::Value IdentitiesOf(const Dossier& dossier) {
  json::Object identities;
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    const bool is_identity =
        credential.kind == acdc::Kind::kVetting || credential.kind == acdc::Kind::kLegalEntity;
    if (!is_identity || !dossier.rooted.contains(&credential)) continue;
    const json::Value& facts = credential.attributes();
    std::string lei = facts["LEI"].string();
    for (const json::Value& id : facts["lids"].array()) {
      if (lei.empty() && id.string().size() == 20) lei = id.string();
    }
    identities.Set(credential.issuee,
                   json::Object{{"aid", credential.issuee},
                                {"legal_name", OrNull(facts["legalName"].string())},
                                {"lei", OrNull(lei)},
                                {"source_said", said},
                                {"identity_source", "dossier"},
                                {"credential_role", "issuee"}});
  }
  return OrNull(std::move(identities));
}

json::Value WarningsOf(const Dossier& dossier) {
  json::Array warnings;
  for (const auto& [said, credential] : dossier.graph.credentials()) {
    if (!credential.has_wrong_rules_said) continue;
    warnings.emplace_back(json::Object{{"code", "RULES_SAID_MISMATCH"},
                                       {"message", "the rules do not match their own SAID"},
                                       {"said", said},
                                       {"field_path", "r.d"}});
  }
  return OrNull(std::move(warnings));
}

}  // namespace

std::string_view Verdict::status() const {
  std::vector<const Claim*> errors;
  GatherErrors(claims, errors);
  const auto is_final = [](const Claim* error) { return !IsRecoverable(error->code); };
  if (claims.status == kInvalid || std::ranges::any_of(errors, is_final)) return "INVALID";
  if (claims.status == kIndeterminate || !errors.empty()) return "INDETERMINATE";
  return has_vetter_warning ? "WARNING" : "VALID";
}

json::Value ToJson(const Verdict& verdict) {
  const std::string_view status = verdict.status();
  const bool is_caller = verdict.party == Call::Party::kCaller;
  const Dossier* dossier = verdict.dossier ? &verdict.dossier->value : nullptr;
  const keri::Log* log =
      verdict.signer && verdict.signer->value.log ? &*verdict.signer->value.log : nullptr;
  // A phone shows the brand, so it is given only for a call that holds.
  const Brand brand = status == "VALID" || status == "WARNING" ? verdict.brand : Brand();
  json::Array claims;
  if (!verdict.claims.rule.empty()) claims.push_back(NodeOf(verdict.claims));

  json::Object reply;
  reply.reserve(17);
  reply.Append("request_id", RandomUuid());
  reply.Append("overall_status", status);
  reply.Append("claims", OrNull(std::move(claims)));
  reply.Append("errors", ErrorsOf(verdict.claims));
  reply.Append("certainty", is_caller && status == "VALID"           ? "full"
                            : is_caller && status == "INDETERMINATE" ? "partial"
                                                                     : "none");
  reply.Append("signer_aid", log ? log->aid : json::Value());
  reply.Append("delegation_chain", log ? DelegationOf(*log) : json::Value());
  reply.Append("issuer_identities",
               dossier && dossier->IsSound() ? IdentitiesOf(*dossier) : json::Value());
  reply.Append("vetter_constraints", OrNull(verdict.vetter_constraints));
  reply.Append("toip_warnings", dossier ? WarningsOf(*dossier) : json::Value());
  reply.Append("brand_name", OrNull(brand.name));
  reply.Append("brand_logo_url", OrNull(brand.logo_url));
  reply.Append("brand_logo_hash", OrNull(brand.logo_hash));
  reply.Append("vetter_warning_reason",
               status == "WARNING" ? "vetter_not_authorised_for_jurisdiction" : json::Value());
  reply.Append("has_variant_limitations", dossier && dossier->graph.HasOpaque());
  reply.Append("revocation_pending",
               dossier && dossier->root && dossier->revocation.status == kIndeterminate);
  reply.Append("cache_hit", verdict.cache_hit);
  return reply;
}

}  // namespace vtr::vvp
