#include "tests/clients/answers.h"
#include "tests/clients/columns.h"

namespace vtr::test {
namespace {

using enum Spelling;

// Small, so that most lists take several pages.
constexpr int kListingPageSize = 20;

// Paths start at a GraphQL edge, and at an element of the gRPC list. REST has no lists.
constexpr Column kServiceColumns[] = {
    {"did", "", "node.did", "did"},
    {"name", "", "node.name", "name"},
    {"type", "", "node.serviceType", "service_type"},
    {"country", "", "node.location.country", "location.country"},
    {"operator", "", "node.operator.name", "operated_by.name"},
    {"status", "", "node.trust.trustStatus", "verdict.trust_status", kEnum},
    {"deposit", "", "node.totals.deposit", "totals.deposit", kDeposit},
};

constexpr Column kEcosystemColumns[] = {
    {"id", "", "node.trustRegistryId", "trust_registry_id"},
    {"did", "", "node.did", "did"},
    {"name", "", "node.name", "name"},
    {"confirmed", "", "node.confirmed", "confirmed"},
    {"status", "", "node.trust.trustStatus", "verdict.trust_status", kEnum},
    {"issued", "", "node.totals.issuedCount", "totals.issued_count"},
};

constexpr Column kCredentialColumns[] = {
    {"subject", "", "node.subjectDid", "subject_did"},
    {"issuer", "", "node.issuerDid", "issuer_did"},
    {"kind", "", "node.ecsType", "ecs_type", kEnum},
    {"schema", "", "node.schema.id", "schema.id"},
    {"claims", "", "node.claims", "claims"},
};

constexpr Column kParticipantColumns[] = {
    {"id", "", "node.permissionId", "permission.id"},
    {"did", "", "node.did", "permission.did"},
    {"role", "", "node.role", "permission.role", kEnum},
    {"state", "", "node.state", "permission.state", kEnum},
    {"status", "", "node.trust.trustStatus", "trust_status", kEnum},
};

constexpr Column kHitColumns[] = {
    {"score", "", "score", "score"},
    {"service", "", "node.did", "service.did"},
    {"ecosystem", "", "node.trustRegistryId", "ecosystem.trust_registry_id"},
    {"schema", "", "node.id", "schema.reference.id"},
};

struct ListingForms {
  std::string_view field;
  std::string_view method;
  std::string_view grpc_list;
  std::string_view edge_selection;
  std::span<const Column> columns;
};

// In the order of Listing.
constexpr ListingForms kListingForms[] = {
    {"services", "ListServices", "services",
     "node { did name serviceType location { country } operator { name } trust { trustStatus } "
     "totals { deposit } }",
     kServiceColumns},
    {"ecosystems", "ListEcosystems", "ecosystems",
     "node { trustRegistryId did name confirmed trust { trustStatus } totals { issuedCount } }",
     kEcosystemColumns},
    {"credentials", "ListCredentials", "credentials",
     "node { subjectDid issuerDid ecsType schema { id } claims }", kCredentialColumns},
    {"participants", "ListParticipants", "participants",
     "node { permissionId did role state trust { trustStatus } }", kParticipantColumns},
    {"search", "Search", "hits",
     "score node { ... on Service { did } ... on Ecosystem { trustRegistryId } "
     "... on CredentialSchema { id } }",
     kHitColumns},
};

// Each item is a value of the answer, named by its position.
void AddItems(const json::Value& items, const ListingForms& forms, std::string_view Column::* path,
              Answer& answer) {
  for (const json::Value& item : items.array()) {
    std::string& line = answer[fmt::format("item {:03}", answer.size())];
    for (const Column& column : forms.columns) {
      line += fmt::format("{}={} ", column.name, ValuesAt(item, column.*path, column.spelling));
    }
  }
}

}  // namespace

Answer Apis::AskGraphql(const ListQuestion& question) {
  const ListingForms& forms = kListingForms[static_cast<int>(question.listing)];
  const std::string query = fmt::format(
      R"(query ($after: String, $at: Int) {{
           {}({} first: {} after: $after asOfBlockHeight: $at) {{
             totalCount pageInfo {{ hasNextPage endCursor }} edges {{ {} }}
           }}
         }})",
      forms.field, question.graphql_arguments, kListingPageSize, forms.edge_selection);
  json::Object variables;
  if (question.at) variables.Set("at", *question.at);
  for (Answer answer;;) {
    const Reply reply =
        http_.Post("/graphql", json::Object{{"query", query}, {"variables", variables}});
    if (reply.body.Find("errors") != nullptr) {
      return Refused(ValuesAt(reply.body, "errors.extensions.code", kPlain));
    }
    const json::Value& page = reply.body["data"][forms.field];
    answer["count"] = json::Write(page["totalCount"]);
    AddItems(page["edges"], forms, &Column::graphql, answer);
    if (!page["pageInfo"]["hasNextPage"].is_true()) return answer;
    variables.Set("after", page["pageInfo"]["endCursor"]);
  }
}

Answer Apis::AskGrpc(const ListQuestion& question) {
  const ListingForms& forms = kListingForms[static_cast<int>(question.listing)];
  json::Object request = question.grpc_request;
  if (question.at) request.Set("as_of_block_height", *question.at);
  request.Set("page", json::Object{{"size", kListingPageSize}, {"include_total_count", true}});
  for (Answer answer;;) {
    const GrpcReply reply = grpc_.Try(forms.method, request);
    if (reply.code != "OK") return Refused(reply.code);
    const json::Value& page = reply.messages.at(0);
    answer["count"] = json::Write(page["page"]["total_count"]);
    AddItems(page[forms.grpc_list], forms, &Column::grpc, answer);
    if (page["page"]["next_token"].string().empty()) return answer;
    request.Find("page")->Set("token", page["page"]["next_token"]);
  }
}

}  // namespace vtr::test
