#pragma once

#include "sandbox/api/filters.h"
#include "sandbox/api/v1_json.h"

// The gets and lists that the v1 Indexer and the registry's own queries share.
namespace vtr::sandbox {

Result<Order, Refusal> ReadOrder(std::string_view name);
// Whole seconds, or exactly three digits more.
Result<absl::Time, Refusal> ReadCursor(std::optional<std::string_view> text);
Result<size_t, Refusal> ReadPageSize(const http::Request& request, bool clamps);

Outcome GetDeposit(const Call& call, const char* name);
Outcome GetBeneficiaries(const Call& call, const char* name);

template <typename Row>
json::Object RenderFor(const Call& call, Version<Row> version, bool in_list) {
  if constexpr (std::same_as<Row, ledger::TrustRegistry>) Narrow(call, version.row);
  return Render(version, {call.at_height && !call.is_native, in_list, call.is_native, call.now});
}

template <typename Row>
Outcome GetRow(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(Version<Row> version, Lookup<Row>(call));
  return Wrap(name, RenderFor(call, std::move(version), /*in_list=*/false));
}

template <typename Row>
std::string WrapList(const Call& call, const char* name, std::vector<Version<Row>> versions) {
  json::Array rows;
  for (Version<Row>& version : versions) {
    rows.emplace_back(RenderFor(call, std::move(version), /*in_list=*/true));
  }
  return Wrap(name, std::move(rows));
}

template <typename Row>
Outcome ListRows(const Call& call, const char* name) {
  constexpr bool kIsDirectory = std::same_as<Row, ledger::DirectoryEntry>;
  const http::Request& request = call.request;
  const std::string_view sort =
      Split(request.parameter("sort").value_or(call.is_native ? "modified" : "-modified"), ',')[0];
  Listing<Row> listing = {.at = call.at, .descending = sort.starts_with('-')};
  ASSIGN_OR_RETURN(listing.order, ReadOrder(sort.substr(listing.descending ? 1 : 0)));
  const bool clamps = !call.is_native && !std::same_as<Row, ledger::TrustRegistry>;
  ASSIGN_OR_RETURN(listing.limit, ReadPageSize(request, clamps));
  ASSIGN_OR_RETURN(const absl::Time after,
                   ReadCursor(request.parameter(kIsDirectory ? "modified" : "modified_after")));

  // At a height, the Indexer's directory lists removed DIDs too, and takes `created` for
  // `modified`.
  const bool is_directory_history = kIsDirectory && call.at_height && !call.is_native;
  if (is_directory_history && listing.order == Order::kModified) listing.order = Order::kCreated;
  if (is_directory_history || listing.order != Order::kCreated) listing.after = after;
  listing.wanted = [&](const Version<Row>& version) {
    return (is_directory_history || !version.removed) && version.modified > after &&
           Matches(call, version) && !IsLost(call, version.row);
  };
  return WrapList(call, name, call.ledger.List(listing));
}

}  // namespace vtr::sandbox
