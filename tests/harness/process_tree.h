#pragma once

#include <sys/types.h>

#include <map>
#include <string>

namespace vtr::test {

// The command line, with spaces, of each living process that descends from `ancestor`.
std::map<pid_t, std::string> DescendantsOf(pid_t ancestor);

}  // namespace vtr::test
