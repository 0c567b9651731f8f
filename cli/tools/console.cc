#include "cli/tools/console.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "cli/tools/tools.h"
#include "lib/base/log.h"
#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::tools {
namespace {

bool SuitsColor() {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  return isatty(STDOUT_FILENO) == 1 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

bool IsActive(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || (c >= 0x2028 && c <= 0x202E) ||
         (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

std::string Inert(std::string_view text) {
  const std::string clean = CleanUtf8(text);
  std::string inert;
  for (size_t at = 0; at < clean.size();) {
    const auto lead = static_cast<unsigned char>(clean[at]);
    const size_t length = std::max(1, std::countl_one(lead));
    char32_t c = length == 1 ? lead : lead & (0x7F >> length);
    for (size_t i = 1; i < length; ++i) c = c << 6 | (clean[at + i] & 0x3F);
    inert += IsActive(c) ? fmt::format("\\u{:04x}", uint32_t{c}) : clean.substr(at, length);
    at += length;
  }
  return inert;
}

Console::Console(bool json, Color color)
    : json_(json), colored_(color == Color::kAuto ? SuitsColor() : color == Color::kAlways) {}

std::string Console::Paint(Ink ink, std::string_view text) const {
  if (!colored_) return Inert(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", static_cast<int>(ink), Inert(text));
}

std::string Console::PaintStatus(std::string_view word, std::string_view text) const {
  constexpr std::string_view kGood[] = {"TRUSTED", "VALID", "AUTHORIZED", "PARTICIPANT", "ok"};
  constexpr std::string_view kOpen[] = {"PARTIAL", "INDETERMINATE", "PAYMENT REQUIRED", "syncing"};
  const Ink ink = std::ranges::count(kGood, word) != 0   ? Ink::kGreen
                  : std::ranges::count(kOpen, word) != 0 ? Ink::kYellow
                                                         : Ink::kRed;
  return Paint(ink, text.empty() ? word : text);
}

void Console::Line(std::string_view text) const {
  const std::string line = std::string(text) + '\n';
  std::fwrite(line.data(), 1, line.size(), stdout);
  std::fflush(stdout);
}

void Console::Field(std::string_view name, std::string_view value) const {
  if (value.empty()) return;
  Line(fmt::format("  {} {}", Paint(Ink::kFaint, fmt::format("{:<11}", name)), Inert(value)));
}

void Console::Json(const json::Value& value) const {
  // Those escapes are JSON's too, and JSON has no such character outside a string but the line
  // feed.
  const std::string pretty = json::WritePretty(value);
  std::vector<std::string> lines;
  for (const std::string_view line : Split(pretty, '\n')) lines.push_back(Inert(line));
  Line(Join(lines, "\n"));
}

std::string Show(const json::Value& value) {
  return value.is_string() || value.is_null() ? value.string() : json::Write(value);
}

Answer Complain(const Console& console, const Error& error) {
  Answer answer = Answer::kCannotTell;
  if (error.code == Code::kInvalid || error.code == Code::kUnsupported) answer = Answer::kBadInput;
  if (error.code == Code::kNotFound) answer = Answer::kUnknown;
  const std::string message = log::WithoutSecrets(error.message);
  if (console.wants_json()) {
    console.Json(json::Object{{"error", message}, {"exitCode", static_cast<int>(answer)}});
  } else {
    fmt::print(stderr, "vtr: {}\n", Inert(message));
  }
  return answer;
}

}  // namespace vtr::tools
