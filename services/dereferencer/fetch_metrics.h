#pragma once

#include "services/dereferencer/reply.h"

namespace vtr::dereferencer {

// Shows every series at 0, so that Prometheus sees the first fetch of each outcome as a rise.
void StartFetchMetrics();

void CountFetch(const Reply& reply);
void CountPutOff();

}  // namespace vtr::dereferencer
