#include "lib/credential/suite.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace vtr::credential {
namespace {

struct SuiteName {
  Suite suite;
  std::string_view type;
  std::string_view cryptosuite;
};

constexpr std::array<SuiteName, 6> kSuiteNames = {{
    {Suite::kEd25519Signature2018, "Ed25519Signature2018", ""},
    {Suite::kEd25519Signature2020, "Ed25519Signature2020", ""},
    {Suite::kEddsaRdfc2022, "DataIntegrityProof", "eddsa-rdfc-2022"},
    {Suite::kEddsaJcs2022, "DataIntegrityProof", "eddsa-jcs-2022"},
    {Suite::kEcdsaRdfc2019, "DataIntegrityProof", "ecdsa-rdfc-2019"},
    {Suite::kEcdsaJcs2019, "DataIntegrityProof", "ecdsa-jcs-2019"},
}};

}  // namespace

std::optional<Suite> SuiteOf(const json::Value& proof) {
  const auto types = proof["type"].elements();
  if (types.size() != 1) return std::nullopt;
  for (const SuiteName& name : kSuiteNames) {
    if (types[0].string() == name.type && proof["cryptosuite"].string() == name.cryptosuite) {
      return name.suite;
    }
  }
  return std::nullopt;
}

json::Value BlankProof(Suite suite) {
  const SuiteName& name = *std::ranges::find(kSuiteNames, suite, &SuiteName::suite);
  json::Value proof;
  proof.Set("type", name.type);
  if (!name.cryptosuite.empty()) proof.Set("cryptosuite", name.cryptosuite);
  return proof;
}

bool SignsRdf(Suite suite) {
  return suite != Suite::kEddsaJcs2022 && suite != Suite::kEcdsaJcs2019;
}

bool HasRdfSuite(const json::Value& proof) {
  const auto suite = SuiteOf(proof);
  return suite && SignsRdf(*suite);
}

bool AllowsLegacyEscaping(Suite suite) {
  return suite == Suite::kEd25519Signature2018 || suite == Suite::kEd25519Signature2020;
}

bool FitsCurve(Suite suite, crypto::Curve curve) {
  if (suite == Suite::kEcdsaRdfc2019 || suite == Suite::kEcdsaJcs2019) {
    return curve == crypto::Curve::kP256 || curve == crypto::Curve::kP384;
  }
  return curve == crypto::Curve::kEd25519;
}

}  // namespace vtr::credential
