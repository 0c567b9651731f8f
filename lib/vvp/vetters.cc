#include "lib/vvp/vetters.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/vvp/numbers.h"

namespace vtr::vvp {
namespace {

struct Constraint {
  const acdc::Credential& credential;
  // "TN", "Identity" or "Brand".
  std::string_view type;
  // A calling code for numbers, and else a country. Empty if it is not known.
  std::string target;
};

std::string FirstOf(const acdc::Credential& credential, std::initializer_list<const char*> fields) {
  for (const char* field : fields) {
    if (credential.attributes()[field].is_string()) return credential.attributes()[field].string();
  }
  return "";
}

std::vector<Constraint> ConstraintsOf(const Case& given) {
  const Dossier& dossier = given.dossier;
  std::vector<Constraint> all;
  const std::string number = given.number();
  for (const acdc::Credential* allocation : dossier.numbers) {
    all.push_back({*allocation, "TN", std::string(CallingCodeOf(number))});
  }
  if (dossier.vetting != nullptr) {
    all.push_back(
        {*dossier.vetting, "Identity",
         FirstOf(*dossier.vetting, {"country", "jurisdiction", "incorporation_country"})});
  }
  if (dossier.brand != nullptr) {
    std::string country = FirstOf(*dossier.brand, {"assertionCountry"});
    const std::vector<std::string>& called = given.passport.destinations;
    if (country.empty()) country = CountryOf(called.empty() ? number : called[0]);
    all.push_back({*dossier.brand, "Brand", country});
  }
  return all;
}

const acdc::Credential* CertificationOf(const acdc::Credential& credential,
                                        const Dossier& dossier) {
  for (const acdc::Edge& edge : credential.edges) {
    const acdc::Credential* target = dossier.graph.Target(edge);
    if (target != nullptr && target->kind == acdc::Kind::kCertification) return target;
  }
  return nullptr;
}

// Empty if nothing is wrong with it.
std::string_view FlawOf(const acdc::Credential& certification, const acdc::Credential& credential,
                        const Case& given) {
  if (certification.issuee != credential.issuer) return "is another vetter's";
  if (!given.dossier.rooted.contains(&certification)) return "does not lead to a trusted root";
  const json::Value& expiry = certification.attributes()["certificationExpiry"];
  if (expiry.is_null() || given.policy.ignores_validity_windows) return "";
  return ParseTime(expiry.string()) >= given.call.now ? "" : "has expired";
}

void Weigh(const Constraint& constraint, const Case& given, Claim& claim, json::Object& report) {
  const auto& [credential, type, target] = constraint;
  const auto code = [&](const char* name) { return given.policy.enforces_vetters ? name : ""; };
  const acdc::Credential* certification = CertificationOf(credential, given.dossier);
  const bool is_number = type == "TN";
  json::Array allowed;
  std::string reason;
  bool is_authorized = false;
  if (certification == nullptr) {
    const bool names_one =
        std::ranges::count(credential.edges, "certification", &acdc::Edge::name) > 0;
    if (type != "Brand" && !names_one) return;
    reason = credential.said + ": its issuer shows no vetter certification";
    Doubt(claim, reason, code("VETTER_CERTIFICATION_MISSING"));
  } else {
    allowed =
        certification->attributes()[is_number ? "ecc_targets" : "jurisdiction_targets"].array();
    if (const std::string_view flaw = FlawOf(*certification, credential, given); !flaw.empty()) {
      reason = fmt::format("{}: its vetter's certification {}", credential.said, flaw);
      Refute(claim, code("VETTER_CERTIFICATION_INVALID"), reason);
    } else if (target.empty()) {
      reason = credential.said + ": the country that it is for is not known";
      Doubt(claim, reason, code("VETTER_CERTIFICATION_MISSING"));
    } else if (std::ranges::count(allowed, json::Value(target)) == 0) {
      reason =
          fmt::format("{}: its vetter is not certified for {}", credential.said, Quote(target));
      Refute(claim,
             code(is_number ? "VETTER_ECC_UNAUTHORIZED" : "VETTER_JURISDICTION_UNAUTHORIZED"),
             reason);
    } else {
      reason = fmt::format("{}: its vetter is certified for {}", credential.said, target);
      is_authorized = true;
      Cite(claim, reason);
    }
  }
  report.Set(credential.said,
             json::Object{{"credential_said", credential.said},
                          {"credential_type", type},
                          {"vetter_certification_said",
                           certification ? json::Value(certification->said) : json::Value()},
                          {"constraint_type", is_number ? "ecc" : "jurisdiction"},
                          {"target_value", target},
                          {"allowed_values", std::move(allowed)},
                          {"is_authorized", is_authorized},
                          {"reason", std::move(reason)}});
}

}  // namespace

Claim CheckVetters(const Case& given, json::Object& constraints) {
  Claim claim = ClaimOf("vetter_constraints_valid");
  if (!given.dossier.IsSound()) {
    Doubt(claim, "Cannot validate vetter constraints: the dossier is not verified");
    return claim;
  }
  for (const Constraint& each : ConstraintsOf(given)) Weigh(each, given, claim, constraints);
  return claim;
}

}  // namespace vtr::vvp
