#include "services/gateway/core/lists.h"

#include "services/gateway/core/failures.h"
#include "services/gateway/rpc/answers.h"
#include "services/gateway/rpc/enums.h"
#include "services/gateway/rpc/nodes.h"
#include "services/gateway/rpc/requests.h"
#include "services/gateway/rpc/values.h"

namespace vtr::gateway::rpc {
namespace {

using google::protobuf::RepeatedPtrField;

void WriteNode(Reader& reader, const auto& node, auto* out) { Write(reader, node, out); }

void WriteNode(Reader& reader, const SearchHit& hit, v1::SearchResponse::Hit* out) {
  out->set_score(hit.score);
  if (const auto* service = std::get_if<const store::VerdictRow*>(&hit.node)) {
    Write(reader, *service, out->mutable_service());
  } else if (const auto* ecosystem = std::get_if<const ledger::TrustRegistry*>(&hit.node)) {
    Write(reader, *ecosystem, out->mutable_ecosystem());
  } else {
    Write(reader, std::get<const ledger::CredentialSchema*>(hit.node), out->mutable_schema());
  }
}

void WriteNode(Reader&, const store::FailingResource& resource, v1::ReattemptableResource* out) {
  out->set_url(Text(resource.url));
  out->set_kind(Encode(resource.kind));
  out->set_did(Text(resource.did));
  out->set_error(Text(resource.error));
  out->set_passing(resource.passing);
  out->set_last_good_copy_in_use(resource.has_copy);
  if (resource.first_failure_at) Write(*resource.first_failure_at, out->mutable_first_failure_at());
  Write(resource.last_retry_at, out->mutable_last_retry_at());
  if (resource.next_retry_at) Write(*resource.next_retry_at, out->mutable_next_retry_at());
  out->set_given_up(resource.given_up());
}

// `list` takes a PageRequest and gives the page; `count` gives the size of the whole list.
template <typename Message>
Status WritePage(Reader& reader, const v1::PageRequest& request, const auto& list,
                 const auto& count, RepeatedPtrField<Message>* items, v1::PageInfo* info) {
  ASSIGN_OR_RETURN(const PageRequest wanted, ReadPage(request));
  ASSIGN_OR_RETURN(const auto page, list(wanted));
  if (page.has_next && !page.edges.empty()) info->set_next_token(page.edges.back().cursor);
  if (request.include_total_count()) {
    ASSIGN_OR_RETURN(const int64_t total, count());
    info->set_total_count(total);
  }
  return reader.Gather([&]() -> Status {
    items->Clear();
    ResponseBudget budget;
    for (const auto& edge : page.edges) {
      Message* item = items->Add();
      WriteNode(reader, edge.node, item);
      RETURN_IF_ERROR(budget.Spend(*item));
    }
    return {};
  });
}

void WriteCount(const std::string& value, const std::string& label, int64_t count,
                v1::Facets::Count* out) {
  out->set_value(Text(value));
  out->set_label(Text(label));
  out->set_count(count);
}

Status WriteFacets(Reader& reader, const search::ServiceFilter& filter, v1::Facets* out) {
  ASSIGN_OR_RETURN(const Facets facets, CountFacets(reader, filter));
  const auto id_of = [&](const auto* row) {
    return FormatId(reader.snapshot(), row->registry, row->id);
  };
  reader.Gather([&] {
    out->Clear();
    for (const auto& [code, count] : facets.countries) {
      WriteCount(code, "", count, out->add_countries());
    }
    for (const auto& [type, count] : facets.service_types) {
      WriteCount(type, "", count, out->add_service_types());
    }
    for (const auto& [row, count] : facets.ecosystems) {
      WriteCount(id_of(row), DescribeEcosystem(reader, *row).name, count, out->add_ecosystems());
    }
    for (const auto& [row, count] : facets.schemas) {
      WriteCount(id_of(row), DescribeSchema(reader, *row).title, count, out->add_schemas());
    }
  });
  return {};
}

}  // namespace

Status Answer(Reader& reader, const v1::ListServicesRequest& request,
              v1::ListServicesResponse* out) {
  ASSIGN_OR_RETURN(const auto filter, ReadFilter(reader.snapshot(), request.filter()));
  ASSIGN_OR_RETURN(const auto order, ReadOrder(request.order()));
  const auto list = [&](const auto& page) { return ListServices(reader, filter, order, page); };
  const auto count = [&] { return CountServices(reader, filter); };
  RETURN_IF_ERROR(
      WritePage(reader, request.page(), list, count, out->mutable_services(), out->mutable_page()));
  return request.include_facets() ? WriteFacets(reader, filter, out->mutable_facets()) : Status();
}

Status Answer(Reader& reader, const v1::ListEcosystemsRequest& request,
              v1::ListEcosystemsResponse* out) {
  ASSIGN_OR_RETURN(const auto filter, ReadFilter(reader.snapshot(), request.filter()));
  ASSIGN_OR_RETURN(const auto order, ReadOrder(request.order()));
  const auto list = [&](const auto& page) { return ListEcosystems(reader, filter, order, page); };
  const auto count = [&] { return CountEcosystems(reader, filter); };
  return WritePage(reader, request.page(), list, count, out->mutable_ecosystems(),
                   out->mutable_page());
}

Status Answer(Reader& reader, const v1::ListCredentialsRequest& request,
              v1::ListCredentialsResponse* out) {
  ASSIGN_OR_RETURN(const auto filter, ReadFilter(reader.snapshot(), request.filter()));
  const auto list = [&](const auto& page) { return ListCredentials(reader, filter, page); };
  const auto count = [&] { return CountCredentials(reader, filter); };
  return WritePage(reader, request.page(), list, count, out->mutable_credentials(),
                   out->mutable_page());
}

Status Answer(Reader& reader, const v1::ListParticipantsRequest& request,
              v1::ListParticipantsResponse* out) {
  ASSIGN_OR_RETURN(const auto filter, ReadFilter(reader.snapshot(), request.filter()));
  const auto list = [&](const auto& page) { return ListParticipants(reader, filter, page); };
  const auto count = [&] { return CountParticipants(reader, filter); };
  return WritePage(reader, request.page(), list, count, out->mutable_participants(),
                   out->mutable_page());
}

Status Answer(Reader& reader, const v1::ListReattemptableResourcesRequest& request,
              v1::ListReattemptableResourcesResponse* out) {
  ASSIGN_OR_RETURN(const auto filter, ReadFilter(request.filter()));
  const auto list = [&](const auto& page) { return ListFailures(reader, filter, page); };
  const auto count = [&] { return CountFailures(reader, filter); };
  return WritePage(reader, request.page(), list, count, out->mutable_resources(),
                   out->mutable_page());
}

Status Answer(Reader& reader, const v1::SearchRequest& request, v1::SearchResponse* out) {
  const auto list = [&](const auto& page) { return Search(reader, request.text(), page); };
  const auto count = [&] { return CountSearch(reader, request.text()); };
  RETURN_IF_ERROR(
      WritePage(reader, request.page(), list, count, out->mutable_hits(), out->mutable_page()));
  if (!request.include_facets()) return {};
  return WriteFacets(reader, {.text = request.text()}, out->mutable_facets());
}

Status Answer(Reader& reader, const v1::GetDidUsageRequest& request, v1::GetDidUsageResponse* out) {
  const std::string& did = request.did();
  RETURN_IF_ERROR(RequireDid("did", did));
  reader.Gather([&] {
    out->Clear();
    const DidUsage usage = UsageOf(reader, did);
    for (const search::Role role : usage.roles) out->add_roles(Encode(role));
    out->set_in_directory(usage.in_directory);
    if (usage.service != nullptr) Write(reader, usage.service, out->mutable_service());
    for (const auto* ecosystem : usage.ecosystems) Write(reader, ecosystem, out->add_ecosystems());
    Write(TotalsOf(reader, did), out->mutable_totals());
  });
  ASSIGN_OR_RETURN(const int64_t permissions, CountParticipants(reader, {.did = did}));
  ASSIGN_OR_RETURN(const int64_t issued, CountCredentials(reader, {.issuer_did = did}));
  out->set_permission_count(permissions);
  out->set_issued_credential_count(issued);
  return {};
}

}  // namespace vtr::gateway::rpc
