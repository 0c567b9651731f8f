#include "services/gateway/core/resolve.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"

namespace vtr::gateway {
namespace {

PresentedCredential VoucherOf(Reader& reader, const std::string& did, int64_t position) {
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(did));
  if (verdict == nullptr) return {};
  const auto vouching = trust::VouchingCredentials(reader.AssessmentOf(*verdict));
  if (position >= std::ssize(vouching)) return {};
  return {vouching[position], &verdict->did};
}

const std::string& SignedClaim(const PresentedCredential& presented, std::string_view name,
                               std::string_view other_name = "") {
  static const json::Value* const none = new json::Value();
  const json::Value& claims =
      presented.credential != nullptr ? presented.credential->signed_claims() : *none;
  return claims[claims.Find(name) != nullptr || other_name.empty() ? name : other_name].string();
}

}  // namespace

Status RequireDid(std::string_view parameter, std::string_view text) {
  if (text.empty()) return Fail(Code::kInvalid, "{} is required", parameter);
  if (did::IsDid(text)) return {};
  return Fail(Code::kInvalid, "{} must be a DID such as did:web:example.com, not {}", parameter,
              Quote(text));
}

Result<TrustSummary> Summarize(Reader& reader, const std::string& did) {
  RETURN_IF_ERROR(RequireDid("did", did));
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(did));
  RETURN_IF_ERROR(reader.status());
  if (verdict == nullptr) {
    return Fail(Code::kNotFound,
                "{} is in no DID directory, trust registry or permission; POST /v1/trust/refresh "
                "evaluates any DID",
                did);
  }
  const store::Clock clock = reader.ClockOf(*verdict);
  reader.HoldsUntil(clock.expires_at);
  const Snapshot& snapshot = reader.snapshot();
  return TrustSummary{verdict, clock, snapshot.is_present && snapshot.time >= clock.expires_at};
}

const std::string& Profile::service_name() const { return SignedClaim(service, "name"); }
const std::string& Profile::operator_name() const { return SignedClaim(operated_by, "name"); }

const std::string& Profile::country_code() const {
  return SignedClaim(operated_by, "countryCode", "controllerCountryCode");
}

const std::string& Profile::jurisdiction() const {
  return SignedClaim(operated_by, "legalJurisdiction", "controllerJurisdiction");
}

Profile ProfileOf(Reader& reader, const std::string& did) {
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(did));
  if (verdict == nullptr || verdict->supports.empty()) return {};
  const trust::Support& support = verdict->supports[0];
  return {VoucherOf(reader, did, support.service),
          VoucherOf(reader, support.operator_did, support.operator_credential)};
}

TrustDetail Detail(Reader& reader, const store::VerdictRow& verdict) {
  const trust::Assessment& assessment = reader.AssessmentOf(verdict);
  TrustDetail detail{.dereference_errors = assessment.dereference_errors,
                     .warnings = assessment.warnings};
  const auto add = [&](PresentedCredential presented) {
    if (presented.credential != nullptr &&
        std::ranges::count(detail.credentials, presented.credential,
                           &PresentedCredential::credential) == 0) {
      detail.credentials.push_back(presented);
    }
  };
  const auto add_own = [&](const auto& is_wanted) {
    for (const trust::JudgedCredential& credential : assessment.credentials) {
      if (verdict.IsTrustable(credential) && is_wanted(credential.ecs_type)) {
        add({&credential, &verdict.did});
      }
    }
  };
  add_own([](trust::EcsType type) { return type == trust::EcsType::kService; });
  for (const trust::Support& support : verdict.supports) {
    add(VoucherOf(reader, support.operator_did, support.operator_credential));
  }
  add_own(trust::IsOperator);
  add_own([](trust::EcsType) { return true; });

  for (const trust::JudgedCredential& credential : assessment.credentials) {
    if (verdict.IsTrustable(credential)) continue;
    detail.failed.push_back(
        {&credential, credential.failure.value_or(trust::UnverifiableIssuer(credential.issuer))});
  }
  return detail;
}

}  // namespace vtr::gateway
