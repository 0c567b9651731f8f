#pragma once

#include <malloc.h>

namespace vtr {

// Gives the system back what the process has freed, which glibc would keep for ever. It takes
// milliseconds, so it is for the end of a burst of work.
inline void ReleaseFreeMemory() { malloc_trim(0); }

}  // namespace vtr
