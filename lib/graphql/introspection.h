#pragma once

#include "lib/graphql/resolvers.h"

namespace vtr::graphql {

// The resolvers of the introspection types (section 4), and of __schema and __type under kMetaType.
// Their context is a `const TypeSystem*`.
const Resolvers& IntrospectionResolvers();

}  // namespace vtr::graphql
