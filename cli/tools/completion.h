#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace vtr::tools {

// A command, and the options and words that may follow it. The program's own has no name.
struct Vocabulary {
  std::string command;
  std::vector<std::string> words;
};

// A script for "bash", "zsh" or "fish". Where no word fits, the shell offers files.
std::string CompletionScript(std::string_view shell, std::span<const Vocabulary> commands);

}  // namespace vtr::tools
