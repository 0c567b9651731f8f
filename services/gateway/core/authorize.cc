#include "services/gateway/core/authorize.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "services/gateway/core/ecosystems.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {
namespace {

using ledger::Permission;
using ledger::Role;

const ledger::Session* FindSession(Reader& reader, const std::string& registry,
                                   const std::string& id) {
  if (id.empty() || id.size() > ledger::kLongestKey) return nullptr;
  const auto* session = reader.Find<ledger::Session>(store::ByName(registry, id));
  if (session == nullptr)
    session = reader.Find<ledger::Session>(store::ByName(registry, LowerAscii(id)));
  // A question about the past is not answered with a payment made since.
  const bool too_late = session != nullptr && !reader.snapshot().is_present &&
                        session->created > reader.snapshot().time;
  return too_late ? nullptr : session;
}

// An entry pays for a verification if it names the verifier's permission, and for an issuance if it
// names the issuer's and no verifier's.
std::optional<Payment> FindPayment(Reader& reader, const ledger::Session& session,
                                   const Permission& payer) {
  for (const ledger::SessionAuthorization& entry : session.authorizations) {
    if (entry.executor_id != payer.id && entry.beneficiary_id != payer.id) continue;
    const int64_t other_id =
        entry.executor_id == payer.id ? entry.beneficiary_id : entry.executor_id;
    const auto* other = reader.Find<Permission>(store::ById(payer.registry, other_id));
    const Role other_role = other != nullptr ? other->role : Role::kUnknown;
    if (payer.role == Role::kVerifier) {
      return Payment{&session, &entry, other_role == Role::kIssuer ? other : nullptr};
    }
    if (other_role != Role::kVerifier) return Payment{&session, &entry};
  }
  return std::nullopt;
}

// Everyone who is paid, each once: the furthest from the ecosystem first.
std::vector<const Permission*> BeneficiariesOf(Reader& reader, const Authorization& authorization) {
  std::vector<const Permission*> own(authorization.chain.begin() + 1, authorization.chain.end());
  std::vector<const Permission*> all;
  if (const Permission* issuer = authorization.payment ? authorization.payment->issuer : nullptr) {
    all = ChainOf(reader, issuer->registry, issuer->id);
    std::erase_if(all, [&](const Permission* link) {
      return std::ranges::count(authorization.chain, link) > 0;
    });
  }
  all.insert(all.end(), own.begin(), own.end());
  std::erase_if(all, [&](const Permission* link) { return IsWithdrawn(reader, *link); });
  return all;
}

std::optional<Amount> NativeTotalOf(Reader& reader, const std::string& registry, const Fees& fees) {
  if (fees.asset_type == "COIN" && fees.asset == ledger::kBaseDenomination)
    return fees.total.Times(1);
  const store::Key pair = store::ByName(registry, ledger::AssetPair(fees.asset_type, fees.asset));
  if (const auto* rate = reader.Find<ledger::ExchangeRate>(pair)) {
    const absl::Time expires = rate->expires.value_or(absl::InfinitePast());
    reader.HoldsUntil(expires);
    if (!rate->enabled || expires <= reader.snapshot().time) return std::nullopt;
    return fees.total.Times(rate->rate, rate->scale);
  }
  const auto* price = reader.Find<ledger::Parameter>(store::ByName(registry, "trust_unit_price"));
  if (price == nullptr || fees.asset_type != "TU") return std::nullopt;
  return fees.total.Times(price->value);
}

Fees FeesOf(Reader& reader, const ledger::CredentialSchema& schema,
            const Authorization& authorization) {
  const Permission& payer = *authorization.chain[0];
  Fees fees;
  if (schema.pricing_asset_type == "COIN" || schema.pricing_asset_type == "FIAT") {
    fees = {.asset_type = schema.pricing_asset_type, .asset = schema.pricing_asset};
  }
  for (const Permission* beneficiary : BeneficiariesOf(reader, authorization)) {
    const int64_t fee =
        payer.role == Role::kIssuer ? beneficiary->issuance_fees : beneficiary->verification_fees;
    const Amount amount(fee, DiscountOf(payer));
    if (!amount.is_zero()) fees.shares.push_back({beneficiary, amount});
    fees.total += amount;
  }
  fees.native_total = NativeTotalOf(reader, payer.registry, fees);
  return fees;
}

Authorization Under(Reader& reader, const ledger::CredentialSchema& schema,
                    const Permission& permission, const ledger::Session* session) {
  Authorization authorization{.chain = ChainOf(reader, permission.registry, permission.id)};
  if (authorization.chain.empty()) return authorization;
  if (session != nullptr) authorization.payment = FindPayment(reader, *session, permission);
  authorization.fees = FeesOf(reader, schema, authorization);
  authorization.outcome = authorization.payment || authorization.fees.total.is_zero()
                              ? Authorization::Outcome::kAuthorized
                              : Authorization::Outcome::kPaymentRequired;
  return authorization;
}

std::string WhyUnpaid(const AuthorizationQuestion& question, const ledger::Session* session) {
  const std::string_view act = question.role == Role::kIssuer ? "issuance" : "verification";
  const std::string cause = question.session_id.empty() ? "no sessionId was given"
                            : session == nullptr
                                ? "there is no session " + Quote(question.session_id)
                                : "the session does not pay for it";
  return fmt::format(
      "Payment required: {} has fees and {}. Create a PermissionSession and ask again with its id.",
      act, cause);
}

std::string WhyNoPermission(Reader& reader, const AuthorizationQuestion& question,
                            const ledger::CredentialSchema& schema,
                            const std::vector<const Permission*>& held) {
  const std::string_view role = ledger::Name(question.role);
  if (held.empty())
    return fmt::format("The DID has no {} permission for schema {}.", role, schema.id);
  return fmt::format("The DID's {} permission {} for schema {} has permState={}.", role,
                     held.back()->id, schema.id, ledger::Name(StateOf(reader, *held.back())));
}

// [TR-3] A definition names its VTJSC, and starts with its issuer.
Status FillInDefinition(Reader& reader, AuthorizationQuestion& question) {
  if (!question.vtjsc_id.empty()) {
    return Fail(Code::kInvalid, "give vtjscId or credentialDefinitionId, not both");
  }
  ASSIGN_OR_RETURN(const auto* definition, FindDefinition(reader, question.definition_id));
  question.vtjsc_id = definition->vtjsc_id;
  if (question.did.empty() && question.role == Role::kIssuer)
    question.did = did::DidOf(definition->id);
  return {};
}

}  // namespace

double DiscountOf(const Permission& payer) {
  return payer.role == Role::kIssuer ? payer.issuance_fee_discount
                                     : payer.verification_fee_discount;
}

std::vector<const Permission*> PermissionsFor(Reader& reader, const std::string& did, Role role,
                                              const ledger::CredentialSchema& schema) {
  std::vector<const Permission*> held;
  for (const Permission& permission : reader.FindGroup<Permission>(store::ByName(did))) {
    if (permission.role == role && permission.registry == schema.registry &&
        permission.schema_id == schema.id) {
      held.push_back(&permission);
    }
  }
  return held;
}

Result<Authorization> Authorize(Reader& reader, AuthorizationQuestion question) {
  const bool by_definition = !question.definition_id.empty();
  if (by_definition) RETURN_IF_ERROR(FillInDefinition(reader, question));
  RETURN_IF_ERROR(RequireDid("did", question.did));
  ASSIGN_OR_RETURN(const ledger::CredentialSchema* schema, FindSchema(reader, question.vtjsc_id));
  // Only a definition's own issuer has its keys, whatever permission another DID may hold.
  if (by_definition && question.role == Role::kIssuer &&
      question.did != did::DidOf(question.definition_id)) {
    return Authorization{.reason = "The credential definition is another DID's.",
                         .question = question};
  }
  const ledger::Session* session = FindSession(reader, schema->registry, question.session_id);
  const auto held = PermissionsFor(reader, question.did, question.role, *schema);

  // Of several active permissions: one that the session pays for, else a free one, else the
  // cheapest.
  const auto rank = [](const Authorization& option) {
    return std::tuple(option.outcome, !option.payment, option.fees.total);
  };
  Authorization best;
  for (const Permission* permission : held) {
    if (StateOf(reader, *permission) != ledger::PermissionState::kActive) continue;
    Authorization option = Under(reader, *schema, *permission, session);
    if (rank(option) < rank(best)) best = std::move(option);
  }
  if (best.outcome == Authorization::Outcome::kPaymentRequired) {
    best.reason = WhyUnpaid(question, session);
  } else if (best.outcome == Authorization::Outcome::kNoPermission) {
    best.reason = WhyNoPermission(reader, question, *schema, held);
  }
  best.question = std::move(question);
  return best;
}

}  // namespace vtr::gateway
