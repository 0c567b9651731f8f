#include "services/gateway/core/describe.h"
#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/connection.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

using Keys = std::vector<store::Key>;

Lists CredentialsWhere(const Paging& paging, const search::CredentialFilter& filter) {
  return OneList(
      paging, [=](Reader& reader, auto& page) { return ListCredentials(reader, filter, page); },
      [=](Reader& reader) { return CountCredentials(reader, filter); });
}

Lists ParticipantsWhere(const Paging& paging, const search::ParticipantFilter& filter) {
  return OneList(
      paging, [=](Reader& reader, auto& page) { return ListParticipants(reader, filter, page); },
      [=](Reader& reader) { return CountParticipants(reader, filter); });
}

Result<Output> QueryServices(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  ASSIGN_OR_RETURN(const auto filter,
                   ServiceFilterIn(paging.reader.snapshot(), arguments["filter"]));
  const search::ServiceOrder order = ServiceOrderIn(arguments["orderBy"]);
  Lists lists = OneList(
      paging, [=](Reader& reader, auto& page) { return ListServices(reader, filter, order, page); },
      [=](Reader& reader) { return CountServices(reader, filter); });
  lists.facets = [=](FacetKind kind) { return CountFacets(paging.reader, filter, kind); };
  return Connect(paging, std::move(lists));
}

Result<Output> QueryEcosystems(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  ASSIGN_OR_RETURN(const auto filter,
                   EcosystemFilterIn(paging.reader.snapshot(), arguments["filter"]));
  const search::EcosystemOrder order = EcosystemOrderIn(arguments["orderBy"]);
  Lists lists = OneList(
      paging,
      [=](Reader& reader, auto& page) { return ListEcosystems(reader, filter, order, page); },
      [=](Reader& reader) { return CountEcosystems(reader, filter); });
  return Connect(paging, std::move(lists));
}

Result<Output> QueryCredentials(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  ASSIGN_OR_RETURN(const auto filter,
                   CredentialFilterIn(paging.reader.snapshot(), arguments["filter"]));
  return Connect(paging, CredentialsWhere(paging, filter));
}

Result<Output> QueryParticipants(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  ASSIGN_OR_RETURN(const auto filter,
                   ParticipantFilterIn(paging.reader.snapshot(), arguments["filter"]));
  return Connect(paging, ParticipantsWhere(paging, filter));
}

Result<Output> QuerySearch(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  const std::string text = arguments["text"].string();
  Lists lists = OneList(
      paging, [=](Reader& reader, auto& page) { return Search(reader, text, page); },
      [=](Reader& reader) { return CountSearch(reader, text); });
  lists.facets = [=](FacetKind kind) { return CountFacets(paging.reader, {.text = text}, kind); };
  return Connect(paging, std::move(lists));
}

Result<Lists> ParticipantsOfEach(const Paging& paging, Keys keys, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const auto filter,
                   ParticipantFilterIn(paging.reader.snapshot(), arguments["filter"]));
  const auto pages = [=]() -> Result<std::vector<Page<Entry>>> {
    ASSIGN_OR_RETURN(auto found, ListParticipantsOf(paging.reader, keys, filter, paging.page));
    std::vector<Page<Entry>> entries;
    for (auto& page : found) entries.push_back(EntriesOf(paging.reader, std::move(page)));
    return entries;
  };
  return Lists{pages, [=] { return CountParticipantsOf(paging.reader, keys, filter); }};
}

std::vector<std::any> SchemasOf(Reader& reader, const store::Key& trust_registry) {
  std::vector<std::any> schemas;
  for (const auto& schema : reader.FindGroup<ledger::CredentialSchema>(trust_registry)) {
    schemas.emplace_back(&schema);
  }
  return schemas;
}

template <typename Row>
store::Key KeyOfRow(const Node& parent) {
  return store::KeyOf(parent.as<Row>());
}

store::Key KeyOfUsage(const Node& parent) { return store::ByName(parent.as<std::string>()); }

void AddListsOfService(Resolvers& resolvers) {
  constexpr KeyOfNode kDid = KeyOfRow<store::VerdictRow>;
  resolvers.Add("Service", "credentials",
                NestedShort(kDid, [](Reader& reader, const store::Key& did) {
                  return AsShortList(CredentialsOf(reader, did.name));
                }));
  resolvers.Add("Service", "ecosystems",
                NestedShort(kDid, [](Reader& reader, const store::Key& did) {
                  return AsShortList(EcosystemsOf(reader, did.name));
                }));
}

// A DidUsage is only ever a root field's, so there is one DID.
void AddListsOfUsage(Resolvers& resolvers) {
  resolvers.Add("DidUsage", "ecosystems",
                NestedShort(KeyOfUsage, [](Reader& reader, const store::Key& did) {
                  return AsShortList(UsageOf(reader, did.name).ecosystems);
                }));
  resolvers.Add("DidUsage", "permissions",
                Nested(KeyOfUsage, [](const Paging& paging, Keys dids, const json::Value&) {
                  return ParticipantsWhere(paging, {.did = dids[0].name});
                }));
  resolvers.Add("DidUsage", "issuedCredentials",
                Nested(KeyOfUsage, [](const Paging& paging, Keys dids, const json::Value&) {
                  return CredentialsWhere(paging, {.issuer_did = dids[0].name});
                }));
}

}  // namespace

void AddLists(Resolvers& resolvers) {
  AddRoot(resolvers, "services", QueryServices);
  AddRoot(resolvers, "ecosystems", QueryEcosystems);
  AddRoot(resolvers, "credentials", QueryCredentials);
  AddRoot(resolvers, "participants", QueryParticipants);
  AddRoot(resolvers, "search", QuerySearch);

  constexpr KeyOfNode kTrustRegistry = KeyOfRow<ledger::TrustRegistry>;
  resolvers.Add("Ecosystem", "schemas", NestedShort(kTrustRegistry, SchemasOf));
  resolvers.Add("Ecosystem", "participants", Nested(kTrustRegistry, ParticipantsOfEach));
  AddListsOfService(resolvers);
  AddListsOfUsage(resolvers);
}

}  // namespace vtr::gateway::gql
