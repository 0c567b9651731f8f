#pragma once

#include <vector>

#include "lib/trust/explanation.h"
#include "services/gateway/core/changes.h"

// Why a verdict is what it is, and what it was before.
namespace vtr::gateway {

// From point reads.
trust::Explanation Explain(Reader& reader, const store::VerdictRow& verdict);

inline constexpr int64_t kLongestHistory = 100;

// The DID's latest changes up to the snapshot, newest first. It runs statements of its own.
Result<std::vector<ChangeEvent>> HistoryOf(Reader& reader, const std::string& did);

}  // namespace vtr::gateway
