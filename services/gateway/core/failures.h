#pragma once

#include <string_view>

#include "lib/store/failures.h"
#include "services/gateway/core/page.h"
#include "services/gateway/core/reader.h"

// The reattemptable resources: URLs whose last try failed. They have no history, so each page shows
// them as they are when it is read. A filter that names a malformed DID fails with kInvalid.
namespace vtr::gateway {

// By URL.
Result<Page<store::FailingResource>> ListFailures(Reader& reader,
                                                  const store::FailureFilter& filter,
                                                  const PageRequest& page);
Result<int64_t> CountFailures(Reader& reader, const store::FailureFilter& filter);

// As in "DID_DOCUMENT". Parsing fails with kInvalid.
std::string_view Name(trust::Link::Kind kind);
Result<trust::Link::Kind> ParseResourceKind(std::string_view name);

}  // namespace vtr::gateway
