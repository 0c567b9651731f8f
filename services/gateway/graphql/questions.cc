#include "lib/json/write.h"
#include "services/gateway/core/authorize.h"
#include "services/gateway/core/ecosystems.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

using ledger::Role;
using Outcome = Authorization::Outcome;

// The object of Authorization, and of its Fees and its Session too.
struct AuthorizationAnswer : Authorization {
  const ledger::Permission* payer() const { return chain.empty() ? nullptr : chain[0]; }
  bool has_fees() const { return !fees.total.is_zero(); }
};

struct Beneficiary : Fees::Share {
  Role payer = Role::kIssuer;
  std::string asset;
};

struct ParticipationAnswer : Participation {
  std::string did;
  std::string ecosystem_did;
};

constexpr auto kTimeOfAnswer = [](Reader& reader, const auto&) { return reader.snapshot().time; };
constexpr auto kBlockOfAnswer = [](Reader& reader, const auto&) {
  return reader.snapshot().height;
};

template <typename T>
std::optional<T> If(bool condition, T value) {
  return condition ? std::optional(std::move(value)) : std::nullopt;
}

// Of a row in the same registry as `neighbour`. Nothing for an id that is not set.
std::optional<std::string> IdBeside(Reader& reader, const ledger::Permission& neighbour,
                                    int64_t id) {
  return If(id != 0, FormatId(reader.snapshot(), neighbour.registry, id));
}

std::optional<std::string> IdOf(Reader& reader, const ledger::Permission* permission) {
  return permission != nullptr ? IdBeside(reader, *permission, permission->id) : std::nullopt;
}

Result<Reader*> ReaderOfQuestion(Request& request, const json::Value& arguments) {
  const json::Value& at = arguments["at"];
  ASSIGN_OR_RETURN(Moment moment, at.is_null() ? Moment() : ParseMoment(at.string()));
  moment.by_dates = moment.time.has_value();
  return request.At(moment);
}

template <Role Payer>
Result<Output> QueryAuthorization(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(Reader* const reader, ReaderOfQuestion(request, arguments));
  const AuthorizationQuestion question{
      Payer, arguments["did"].string(), arguments["vtjscId"].string(),
      arguments["sessionId"].string(), arguments["credentialDefinitionId"].string()};
  return Gathered(*reader, [&]() -> Result<AuthorizationAnswer> {
    ASSIGN_OR_RETURN(Authorization authorization, Authorize(*reader, question));
    return AuthorizationAnswer{std::move(authorization)};
  });
}

Result<Output> QueryParticipation(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(Reader* const reader, ReaderOfQuestion(request, arguments));
  const std::string& did = arguments["did"].string();
  const std::string& ecosystem_did = arguments["ecosystemDid"].string();
  return Gathered(*reader, [&]() -> Result<ParticipationAnswer> {
    ASSIGN_OR_RETURN(Participation participation, FindParticipation(*reader, did, ecosystem_did));
    return ParticipationAnswer{std::move(participation), did, ecosystem_did};
  });
}

void AddAuthorization(Resolvers& resolvers) {
  const Type<AuthorizationAnswer> answer(resolvers, "Authorization");
  answer.Add("did", [](auto& self) { return self.question.did; });
  answer.Add("vtjscId", [](auto& self) { return self.question.vtjsc_id; });
  answer.Add("credentialDefinitionId",
             [](auto& self) { return OrNull(self.question.definition_id); });
  answer.Add("authorized", [](auto& self) { return self.outcome == Outcome::kAuthorized; });
  answer.Add("paymentRequired",
             [](auto& self) { return self.outcome == Outcome::kPaymentRequired; });
  answer.Add("reason", [](auto& self) { return OrNull(self.reason); });
  answer.Add("permission", [](auto& self) { return self.payer(); });
  answer.Add("session", [](auto& self) { return If(self.payment.has_value(), self); });
  answer.Add("fees", [](auto& self) { return If(self.payer() != nullptr, self); });
  answer.Add("permissionChain", [](auto& self) { return self.chain; });
  answer.Add("evaluatedAt", kTimeOfAnswer);
  answer.Add("evaluatedAtBlock", kBlockOfAnswer);
}

void AddPermission(Resolvers& resolvers) {
  const Type<ledger::Permission> permission(resolvers, "Permission");
  for (const std::string_view name : {"id", "permissionId"}) {
    permission.Add(name, [](Reader& reader, auto& row) { return IdOf(reader, &row); });
  }
  permission.Add("type", [](auto& row) { return row.role; });
  permission.Add("schemaId",
                 [](Reader& reader, auto& row) { return IdBeside(reader, row, row.schema_id); });
  permission.Add("vtjscId", [](Reader& reader, auto& row) {
    return VtjscIdOf(reader, {.registry = row.registry, .id = row.schema_id});
  });
  permission.Add("did", [](auto& row) { return OrNull(row.did); });
  permission.Add("deposit", [](auto& row) { return FormatDeposit(row.deposit); });
  permission.Add("permState", [](Reader& reader, auto& row) { return StateOf(reader, row); });
  permission.Add("effectiveFrom", [](auto& row) { return row.effective_from; });
  permission.Add("effectiveUntil", [](auto& row) { return row.effective_until; });
  permission.Add("issuanceFeeDiscount", [](auto& row) {
    return If(row.role == Role::kIssuer, json::FormatNumber(DiscountOf(row)));
  });
  permission.Add("verificationFeeDiscount", [](auto& row) {
    return If(row.role == Role::kVerifier, json::FormatNumber(DiscountOf(row)));
  });
}

std::vector<Beneficiary> BeneficiariesOf(const AuthorizationAnswer& answer) {
  std::vector<Beneficiary> beneficiaries;
  if (!answer.has_fees()) return beneficiaries;
  for (const Fees::Share& share : answer.fees.shares) {
    beneficiaries.push_back({share, answer.question.role, answer.fees.asset});
  }
  return beneficiaries;
}

void AddFees(Resolvers& resolvers) {
  const Type<AuthorizationAnswer> fees(resolvers, "Fees");
  fees.Add("required", [](auto& self) { return self.has_fees(); });
  fees.Add("note", [](auto& self) {
    return If(!self.has_fees(), "No fees are due, so no PermissionSession is needed.");
  });
  fees.Add("pricingAssetType",
           [](auto& self) { return If(self.has_fees(), self.fees.asset_type); });
  fees.Add("pricingAsset", [](auto& self) { return If(self.has_fees(), self.fees.asset); });
  fees.Add("totalBeneficiaryFees",
           [](auto& self) { return If(self.has_fees(), self.fees.total.Format(self.fees.asset)); });
  fees.Add("totalNativeDenom", [](auto& self) {
    const std::optional<Amount>& total = self.fees.native_total;
    return total ? If(self.has_fees(), total->Format("uvna")) : std::nullopt;
  });
  fees.Add("beneficiaries", [](auto& self) { return BeneficiariesOf(self); });

  const Type<Beneficiary> share(resolvers, "Beneficiary");
  share.Add("permissionId",
            [](Reader& reader, auto& self) { return IdOf(reader, self.beneficiary); });
  share.Add("type", [](auto& self) { return self.beneficiary->role; });
  share.Add("issuanceFees", [](auto& self) {
    return If(self.payer == Role::kIssuer, self.amount.Format(self.asset));
  });
  share.Add("verificationFees", [](auto& self) {
    return If(self.payer == Role::kVerifier, self.amount.Format(self.asset));
  });
}

void AddSession(Resolvers& resolvers) {
  const Type<AuthorizationAnswer> session(resolvers, "Session");
  session.Add("id", [](auto& self) { return self.payment->session->id; });
  session.Add("paid", [](auto&) { return true; });
  session.Add("issuerPermId", [](Reader& reader, auto& self) {
    return IdOf(reader, self.question.role == Role::kIssuer ? self.payer() : self.payment->issuer);
  });
  session.Add("verifierPermId", [](Reader& reader, auto& self) {
    return IdOf(reader, self.question.role == Role::kVerifier ? self.payer() : nullptr);
  });
  session.Add("agentPermId", [](Reader& reader, auto& self) {
    return IdBeside(reader, *self.payer(), self.payment->session->agent_id);
  });
  session.Add("walletAgentPermId", [](Reader& reader, auto& self) {
    return IdBeside(reader, *self.payer(), self.payment->entry->wallet_agent_id);
  });
  session.Add("created", [](auto& self) { return self.payment->session->created; });
}

void AddParticipation(Resolvers& resolvers) {
  const Type<ParticipationAnswer> answer(resolvers, "Participation");
  answer.Add("did", [](auto& self) { return self.did; });
  answer.Add("ecosystemDid", [](auto& self) { return self.ecosystem_did; });
  answer.Add("ecosystemAka", [](auto& self) { return OrNull(self.ecosystem_aka); });
  answer.Add("isParticipant", [](auto& self) { return !self.permissions.empty(); });
  answer.Add("permissions", [](auto& self) {
    std::vector<const ledger::Permission*> permissions;
    for (const auto& holding : self.permissions) permissions.push_back(holding.permission);
    return permissions;
  });
  answer.Add("evaluatedAt", kTimeOfAnswer);
  answer.Add("evaluatedAtBlock", kBlockOfAnswer);
}

}  // namespace

void AddQuestions(Resolvers& resolvers) {
  AddRoot(resolvers, "issuerAuthorization", QueryAuthorization<Role::kIssuer>);
  AddRoot(resolvers, "verifierAuthorization", QueryAuthorization<Role::kVerifier>);
  AddRoot(resolvers, "ecosystemParticipant", QueryParticipation);
  AddAuthorization(resolvers);
  AddPermission(resolvers);
  AddFees(resolvers);
  AddSession(resolvers);
  AddParticipation(resolvers);
}

}  // namespace vtr::gateway::gql
