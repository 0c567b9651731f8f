#include "services/gateway/core/describe.h"
#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

std::optional<search::Location> IfKnown(search::Location location) {
  return location.empty() ? std::nullopt : std::optional(std::move(location));
}

// Its lists are in lists.cc.
void AddService(Resolvers& resolvers) {
  const Type<store::VerdictRow> service(resolvers, "Service");
  service.Add("did", [](auto& row) { return row.did; });
  service.Add("trust", [](auto& row) { return &row; });
  service.Add("name",
              [](Reader& reader, auto& row) { return OrNull(DescribeService(reader, row).name); });
  service.Add("description", [](Reader& reader, auto& row) {
    return OrNull(DescribeService(reader, row).description);
  });
  service.Add("serviceType",
              [](Reader& reader, auto& row) { return OrNull(DescribeService(reader, row).type); });
  service.Add("location", [](Reader& reader, auto& row) {
    return IfKnown(DescribeService(reader, row).location);
  });
  service.Add("logoUrl", [](Reader& reader, auto& row) {
    return OrNull(DescribeService(reader, row).logo_url);
  });
  service.Add("logoDigestSri", [](Reader& reader, auto& row) {
    return OrNull(DescribeService(reader, row).logo_digest_sri);
  });
  service.Add("operator",
              [](Reader& reader, auto& row) { return DescribeService(reader, row).operated_by; });
  service.Add("endpoints",
              [](Reader& reader, auto& row) { return *DescribeService(reader, row).endpoints; });
  service.Add("blockHeight",
              [](Reader& reader, auto& row) { return DescribeService(reader, row).block_height; });
  service.Add("totals", [](Reader& reader, auto& row) { return TotalsOf(reader, row.did); });
}

void AddPartsOfService(Resolvers& resolvers) {
  const Type<ServiceInfo::Operator> operated_by(resolvers, "Operator");
  operated_by.Add("did", [](auto& self) { return self.did; });
  operated_by.Add("kind", [](auto& self) { return self.kind; });
  operated_by.Add("name", [](auto& self) { return OrNull(self.name); });
  operated_by.Add("location", [](auto& self) { return IfKnown(self.location); });
  operated_by.Add("logoUrl", [](auto& self) { return OrNull(self.logo_url); });
  operated_by.Add("logoDigestSri", [](auto& self) { return OrNull(self.logo_digest_sri); });

  const Type<search::Location> location(resolvers, "Location");
  location.Add("country", [](auto& self) { return OrNull(self.country); });
  location.Add("region", [](auto& self) { return OrNull(self.region); });
  location.Add("city", [](auto& self) { return OrNull(self.city); });

  const Type<trust::ServiceEndpoint> endpoint(resolvers, "ServiceEndpoint");
  endpoint.Add("id", [](auto& self) { return self.id; });
  endpoint.Add("types", [](auto& self) { return self.types; });
  endpoint.Add("urls", [](auto& self) { return self.urls; });
}

void AddTotals(Resolvers& resolvers) {
  const Type<store::Totals> totals(resolvers, "Totals");
  totals.Add("deposit", [](auto& self) { return FormatDeposit(self.deposit); });
  totals.Add("slashedDeposit", [](auto& self) { return FormatDeposit(self.slashed_deposit); });
  totals.Add("repaidDeposit", [](auto& self) { return FormatDeposit(self.repaid_deposit); });
  totals.Add("permissionCount", [](auto& self) { return self.permissions; });
  totals.Add("slashCount", [](auto& self) { return self.slashes; });
  totals.Add("issuedCount", [](auto& self) { return self.issued; });
  totals.Add("verifiedCount", [](auto& self) { return self.verified; });
}

Result<Output> QueryDidUsage(Request& request, const json::Value& arguments) {
  const std::string& did = arguments["did"].string();
  RETURN_IF_ERROR(RequireDid("did", did));
  ASSIGN_OR_RETURN(Reader* const reader, request.At(MomentIn(arguments)));
  return ObjectOf(reader, did);
}

// Its lists are in lists.cc.
void AddDidUsage(Resolvers& resolvers) {
  AddRoot(resolvers, "didUsage", QueryDidUsage);
  const Type<std::string> usage(resolvers, "DidUsage");
  usage.Add("did", [](auto& did) { return did; });
  usage.Add("roles", [](Reader& reader, auto& did) { return UsageOf(reader, did).roles; });
  usage.Add("inDirectory",
            [](Reader& reader, auto& did) { return UsageOf(reader, did).in_directory; });
  usage.Add("service", [](Reader& reader, auto& did) { return UsageOf(reader, did).service; });
  usage.Add("totals", [](Reader& reader, auto& did) { return TotalsOf(reader, did); });
}

}  // namespace

void AddServices(Resolvers& resolvers) {
  AddService(resolvers);
  AddPartsOfService(resolvers);
  AddTotals(resolvers);
  AddDidUsage(resolvers);
}

}  // namespace vtr::gateway::gql
