#pragma once

#include <any>

#include "lib/graphql/operation.h"
#include "lib/graphql/resolvers.h"
#include "lib/json/value.h"

namespace vtr::graphql {

// Runs the operation on this thread and returns {"errors": [...], "data": ...}, with "errors" only
// if there are any. A resolver is called once for all the objects that reach its field, so the
// number of calls depends on the query alone. Fields run in the order of the response, each with
// all that is below it.
//
// `root` is the one parent of the root fields. For a subscription this answers one event: pass the
// event as `root`, and have the root field's resolver return it.
json::Value Execute(const Operation& operation, const Resolvers& resolvers,
                    const std::any& context = {}, const Object& root = {});

}  // namespace vtr::graphql
