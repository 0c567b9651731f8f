#include "cli/tools/completion.h"

#include <fmt/core.h>

#include "lib/base/text.h"

namespace vtr::tools {
namespace {

std::string ForBash(std::span<const Vocabulary> commands) {
  std::string cases;
  std::string own;
  for (const auto& [command, words] : commands) {
    if (command.empty()) {
      own = Join(words, " ");
    } else {
      cases += fmt::format("      {}) words='{}' && break ;;\n", command, Join(words, " "));
    }
  }
  return fmt::format(R"sh(_vtr() {{
  local word words='{}'
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case $word in
{}    esac
  done
  COMPREPLY=($(compgen -W "$words" -- "${{COMP_WORDS[COMP_CWORD]}}"))
}}
complete -o default -F _vtr vtr
)sh",
                     own, cases);
}

std::string ForFish(std::span<const Vocabulary> commands) {
  std::string script;
  for (const auto& [command, words] : commands) {
    const std::string when =
        command.empty() ? "__fish_use_subcommand" : "__fish_seen_subcommand_from " + command;
    for (const std::string& word : words) {
      script += fmt::format("complete -c vtr -n '{}' {}\n", when,
                            word.starts_with("--") ? "-l " + word.substr(2) : "-f -a " + word);
    }
  }
  return script;
}

}  // namespace

std::string CompletionScript(std::string_view shell, std::span<const Vocabulary> commands) {
  if (shell == "fish") return ForFish(commands);
  const char* preamble =
      shell == "zsh" ? "autoload -U +X compinit bashcompinit && compinit && bashcompinit\n" : "";
  return preamble + ForBash(commands);
}

}  // namespace vtr::tools
