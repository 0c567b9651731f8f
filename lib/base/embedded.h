#pragma once

#include <span>
#include <string_view>

namespace vtr {

// A file that vtr_embed (cmake/Targets.cmake) compiled into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace vtr
