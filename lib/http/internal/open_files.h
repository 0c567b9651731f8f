#pragma once

#include <sys/resource.h>

#include <algorithm>
#include <cstddef>

namespace vtr::http {

// Raises the process's limit on open files, which often starts at 1,024, and returns it.
inline size_t RaiseOpenFileLimit() {
  constexpr rlim_t kEnough = 65'536;
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised{std::clamp(kEnough, limit.rlim_cur, limit.rlim_max), limit.rlim_max};
  return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

}  // namespace vtr::http
