#pragma once

#include <string>
#include <string_view>

#include "lib/store/lists.h"
#include "services/gateway/core/page.h"

// Between page requests and the store's windows. For the core's own use.
namespace vtr::gateway {

// `list` names the kind of list and its order; a cursor of any other is refused. The window holds
// one row more than the page, to learn whether there are more.
Result<store::Window> WindowOf(const PageRequest& request, std::string_view list);

// From the rows of that window to the page, in the list's order.
Page<store::Position> PageOfWindow(const Snapshot& snapshot, const PageRequest& request,
                                   std::string_view list, std::vector<store::Position> positions);

}  // namespace vtr::gateway
