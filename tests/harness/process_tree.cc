#include "tests/harness/process_tree.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <vector>

#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::test {
namespace {

// Empty for a process that has gone.
std::string ProcessFile(pid_t id, std::string_view name) {
  const Result<std::string> text = ReadFile(fmt::format("/proc/{}/{}", id, name));
  return text.ok() ? *text : "";
}

std::multimap<pid_t, pid_t> ChildrenByParent() {
  std::multimap<pid_t, pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const auto id = static_cast<pid_t>(ParseInt(entry.path().filename().string()).value_or(0));
    const std::string stat = ProcessFile(id, "stat");
    if (stat.empty()) continue;
    // After the name, which may hold anything, come the state and the parent.
    const auto fields = Split(std::string_view(stat).substr(stat.rfind(')')), ' ');
    children.emplace(ParseInt(fields.at(2)).value(), id);
  }
  return children;
}

}  // namespace

std::map<pid_t, std::string> DescendantsOf(pid_t ancestor) {
  const std::multimap<pid_t, pid_t> children = ChildrenByParent();
  std::map<pid_t, std::string> descendants;
  for (std::vector<pid_t> parents = {ancestor}; !parents.empty();) {
    const auto [first, last] = children.equal_range(parents.back());
    parents.pop_back();
    for (auto child = first; child != last; ++child) {
      std::string command = ProcessFile(child->second, "cmdline");
      std::ranges::replace(command, '\0', ' ');
      if (!command.empty()) descendants.emplace(child->second, Trim(command));
      parents.push_back(child->second);
    }
  }
  return descendants;
}

}  // namespace vtr::test
