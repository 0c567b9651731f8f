#pragma once

#include <string>
#include <vector>

#include "cli/tools/tools.h"
#include "lib/trust/explanation.h"

namespace vtr::tools {

// A coloured sign for "VALID", "INVALID" or "INDETERMINATE".
std::string MarkOf(const Console& console, std::string_view status);

// What `vtr verify` and `vtr config check` report.
struct Checklist {
  struct Item {
    std::string title;
    trust::Validity status = trust::Validity::kValid;
    std::string detail;
  };

  std::vector<Item> items;
  // They do not bear on the outcome.
  std::vector<std::string> notes;

  // kNo if an item is invalid, else kCannotTell if one is indeterminate.
  Answer Show(const Console& console) const;
};

}  // namespace vtr::tools
