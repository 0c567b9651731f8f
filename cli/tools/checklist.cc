#include "cli/tools/checklist.h"

#include <algorithm>

#include "lib/base/log.h"

namespace vtr::tools {

std::string MarkOf(const Console& console, std::string_view status) {
  return console.PaintStatus(status, status == "VALID" ? "✓" : status == "INVALID" ? "✗" : "?");
}

Answer Checklist::Show(const Console& console) const {
  using enum trust::Validity;
  const auto has = [&](auto status) {
    return std::ranges::count(items, status, &Item::status) != 0;
  };
  const trust::Validity outcome = has(kInvalid)         ? kInvalid
                                  : has(kIndeterminate) ? kIndeterminate
                                                        : kValid;
  if (console.wants_json()) {
    json::Array checks;
    for (const Item& item : items) {
      checks.emplace_back(json::Object{{"title", log::WithoutSecrets(item.title)},
                                       {"status", Name(item.status)},
                                       {"detail", log::WithoutSecrets(item.detail)}});
    }
    console.Json(json::Object{{"status", Name(outcome)},
                              {"checks", std::move(checks)},
                              {"notes", json::Array(notes.begin(), notes.end())}});
  } else {
    for (const Item& item : items) {
      console.Line(MarkOf(console, Name(item.status)) + " " +
                   Inert(log::WithoutSecrets(item.title)));
      if (!item.detail.empty()) console.Line("    " + Inert(log::WithoutSecrets(item.detail)));
    }
    for (const std::string& note : notes)
      console.Line(console.Paint(Console::Ink::kFaint, "note: " + note));
  }
  return outcome == kValid ? Answer::kYes : outcome == kInvalid ? Answer::kNo : Answer::kCannotTell;
}

}  // namespace vtr::tools
