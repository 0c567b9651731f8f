#include "services/gateway/core/authorize.h"
#include "services/gateway/core/ecosystems.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/core/status.h"
#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/codes.h"
#include "services/gateway/rpc/enums.h"
#include "services/gateway/rpc/nodes.h"
#include "services/gateway/rpc/requests.h"
#include "services/gateway/rpc/values.h"

namespace vtr::gateway::rpc {
namespace {

constexpr int kLargestBatch = 500;

void WriteResolution(Reader& reader, const TrustSummary& summary, v1::Detail detail,
                     v1::ResolveResponse* out) {
  Write(summary, out->mutable_verdict());
  if (detail != v1::DETAIL_SUMMARY) {
    Write(reader, Detail(reader, *summary.verdict), out->mutable_evidence());
  }
  if (detail == v1::DETAIL_EXPLAIN) {
    Write(reader, Explain(reader, *summary.verdict), out->mutable_explanation());
  }
  out->set_block_height(reader.snapshot().height);
}

void WriteResult(Reader& reader, const std::string& did, v1::Detail detail,
                 v1::BatchResolveResponse::Result* out) {
  out->set_did(did);
  const Result<TrustSummary> summary = Summarize(reader, did);
  if (summary.ok()) {
    return WriteResolution(reader, *summary, detail, out->mutable_resolution());
  }
  out->mutable_error()->set_code(StatusCodeOf(summary.error().code));
  out->mutable_error()->set_message(Text(PublicMessage(summary.error())));
}

v1::Authorization::Outcome EncodeOutcome(Authorization::Outcome outcome) {
  switch (outcome) {
    case Authorization::Outcome::kAuthorized:
      return v1::Authorization::OUTCOME_AUTHORIZED;
    case Authorization::Outcome::kPaymentRequired:
      return v1::Authorization::OUTCOME_PAYMENT_REQUIRED;
    default:
      return v1::Authorization::OUTCOME_NO_PERMISSION;
  }
}

void WriteFees(const Snapshot& snapshot, const Fees& fees, const ledger::Permission& payer,
               v1::Fees* out) {
  out->set_required(!fees.total.is_zero());
  out->set_pricing_asset_type(Text(fees.asset_type));
  out->set_pricing_asset(Text(fees.asset));
  out->set_total(fees.total.Format(fees.asset));
  if (fees.native_total) out->set_total_native(fees.native_total->Format("uvna"));
  out->set_discount(DiscountOf(payer));
  for (const auto& [beneficiary, amount] : fees.shares) {
    v1::Fees::Share* share = out->add_beneficiaries();
    share->set_permission_id(FormatId(snapshot, beneficiary->registry, beneficiary->id));
    share->set_role(Encode(beneficiary->role));
    share->set_amount(amount.Format(fees.asset));
  }
}

void WriteSession(const Snapshot& snapshot, const Payment& payment, const ledger::Permission& payer,
                  v1::Session* out) {
  const auto format = [&](int64_t id) {
    return id != 0 ? FormatId(snapshot, payer.registry, id) : "";
  };
  const bool is_issuance = payer.role == ledger::Role::kIssuer;
  const ledger::Permission* issuer = is_issuance ? &payer : payment.issuer;
  out->set_id(Text(payment.session->id));
  if (issuer != nullptr) out->set_issuer_permission_id(format(issuer->id));
  if (!is_issuance) out->set_verifier_permission_id(format(payer.id));
  out->set_agent_permission_id(format(payment.session->agent_id));
  out->set_wallet_agent_permission_id(format(payment.entry->wallet_agent_id));
  if (payment.session->created) Write(*payment.session->created, out->mutable_created());
}

Status WriteAuthorization(Reader& reader, const AuthorizationQuestion& question,
                          v1::Authorization* out) {
  ASSIGN_OR_RETURN(const Authorization found, Authorize(reader, question));
  const Snapshot& snapshot = reader.snapshot();
  out->set_authorized(found.outcome == Authorization::Outcome::kAuthorized);
  out->set_outcome(EncodeOutcome(found.outcome));
  out->set_reason(Text(found.reason));
  out->set_did(Text(found.question.did));
  out->set_vtjsc_id(Text(found.question.vtjsc_id));
  Write(snapshot.time, out->mutable_evaluated_at());
  if (found.chain.empty()) return {};

  for (const auto* link : found.chain) Write(reader, link, out->add_permission_chain());
  const ledger::Permission& payer = *found.chain[0];
  WriteFees(snapshot, found.fees, payer, out->mutable_fees());
  if (found.payment) WriteSession(snapshot, *found.payment, payer, out->mutable_session());
  return {};
}

Status AnswerAuthorization(Reader& reader, ledger::Role role, const auto& request, auto* out) {
  const AuthorizationQuestion question{role, request.did(), request.vtjsc_id(),
                                       request.session_id(), request.credential_definition_id()};
  return reader.Gather([&] {
    out->Clear();
    return WriteAuthorization(reader, question, out->mutable_authorization());
  });
}

}  // namespace

Status Answer(Reader& reader, const v1::ResolveRequest& request, v1::ResolveResponse* out) {
  RETURN_IF_ERROR(CheckDetail(request.detail()));
  return reader.Gather([&]() -> Status {
    out->Clear();
    ASSIGN_OR_RETURN(const TrustSummary summary, Summarize(reader, request.did()));
    WriteResolution(reader, summary, request.detail(), out);
    return {};
  });
}

Status Answer(Reader& reader, const v1::BatchResolveRequest& request,
              v1::BatchResolveResponse* out) {
  if (request.dids_size() > kLargestBatch) {
    return Fail(Code::kInvalid, "a batch may name at most {} DIDs, not {}", kLargestBatch,
                request.dids_size());
  }
  RETURN_IF_ERROR(CheckDetail(request.detail()));
  return reader.Gather([&]() -> Status {
    out->Clear();
    ResponseBudget budget;
    for (const std::string& did : request.dids()) {
      v1::BatchResolveResponse::Result* result = out->add_results();
      WriteResult(reader, did, request.detail(), result);
      RETURN_IF_ERROR(reader.status());
      RETURN_IF_ERROR(budget.Spend(*result));
    }
    return {};
  });
}

Status Answer(Reader& reader, const v1::CheckIssuerAuthorizationRequest& request,
              v1::CheckIssuerAuthorizationResponse* out) {
  return AnswerAuthorization(reader, ledger::Role::kIssuer, request, out);
}

Status Answer(Reader& reader, const v1::CheckVerifierAuthorizationRequest& request,
              v1::CheckVerifierAuthorizationResponse* out) {
  return AnswerAuthorization(reader, ledger::Role::kVerifier, request, out);
}

Status Answer(Reader& reader, const v1::CheckEcosystemParticipationRequest& request,
              v1::CheckEcosystemParticipationResponse* out) {
  return reader.Gather([&]() -> Status {
    out->Clear();
    ASSIGN_OR_RETURN(const Participation found,
                     FindParticipation(reader, request.did(), request.ecosystem_did()));
    out->set_is_participant(!found.permissions.empty());
    out->set_ecosystem_aka(Text(found.ecosystem_aka));
    for (const auto& [permission, vtjsc_id] : found.permissions) {
      auto* holding = out->add_holdings();
      Write(reader, permission, holding->mutable_permission());
      holding->set_vtjsc_id(Text(vtjsc_id));
    }
    Write(reader.snapshot().time, out->mutable_evaluated_at());
    return {};
  });
}

Status AnswerStatus(Core& core, Reader& reader, v1::GetStatusResponse* out) {
  ASSIGN_OR_RETURN(const std::optional<ledger::Height> earliest, EarliestHeight(core, reader));
  if (earliest) out->set_earliest_block_height(*earliest);
  out->set_change_cursor(ChangeCursorOf(reader.snapshot()));
  const View& view = *reader.snapshot().view;
  out->set_ready(view.IsReady());
  for (const store::RegistryState& registry : view.head.registries) {
    v1::GetStatusResponse::Registry* added = out->add_registries();
    added->set_id(Text(registry.id));
    added->set_production(registry.production);
    if (registry.height) added->set_block_height(*registry.height);
    if (registry.indexer_height) added->set_indexer_block_height(*registry.indexer_height);
    added->set_reachable(!registry.unreachable);
  }
  return {};
}

}  // namespace vtr::gateway::rpc
