#pragma once

#include "lib/search/filter.h"
#include "lib/store/failures.h"
#include "services/gateway/core/page.h"
#include "vtr/v1/resolver.pb.h"

// From the parts of a request to the core's own types. All of these fail with kInvalid, and name
// the field.
namespace vtr::gateway::rpc {

Result<ledger::Height> ReadHeight(std::string_view field, int64_t height);
Result<Moment> ReadMoment(const v1::Moment& moment);
Result<PageRequest> ReadPage(const v1::PageRequest& page);
Status CheckDetail(v1::Detail detail);

Result<search::ServiceOrder> ReadOrder(const v1::ServiceOrder& order);
Result<search::EcosystemOrder> ReadOrder(const v1::EcosystemOrder& order);

// The snapshot says which registry a bare id is of.
Result<search::ServiceFilter> ReadFilter(const Snapshot& snapshot, const v1::ServiceFilter& filter);
Result<search::EcosystemFilter> ReadFilter(const Snapshot& snapshot,
                                           const v1::EcosystemFilter& filter);
Result<search::CredentialFilter> ReadFilter(const Snapshot& snapshot,
                                            const v1::CredentialFilter& filter);
Result<search::ParticipantFilter> ReadFilter(const Snapshot& snapshot,
                                             const v1::ParticipantFilter& filter);
Result<store::FailureFilter> ReadFilter(const v1::ReattemptableResourceFilter& filter);

// The moment that a request is about, by whichever of the usual fields it has.
template <typename Request>
Result<Moment> MomentOfRequest(const Request& request) {
  Moment moment;
  if constexpr (requires { request.at(); }) {
    ASSIGN_OR_RETURN(moment, ReadMoment(request.at()));
    // The questions that have no `detail` are those about permissions.
    moment.by_dates = !requires { request.detail(); };
  }
  if constexpr (requires { request.as_of_block_height(); }) {
    if (request.has_as_of_block_height()) {
      ASSIGN_OR_RETURN(moment.height,
                       ReadHeight("as_of_block_height", request.as_of_block_height()));
    }
  }
  if (request.min_block_height() != 0) {
    ASSIGN_OR_RETURN(moment.min_height, ReadHeight("min_block_height", request.min_block_height()));
  }
  if constexpr (requires { request.page(); }) {
    ASSIGN_OR_RETURN(const PageRequest page, ReadPage(request.page()));
    ASSIGN_OR_RETURN(moment, MomentOf(page, moment));
  }
  return moment;
}

}  // namespace vtr::gateway::rpc
