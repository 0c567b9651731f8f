#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

// One line per event on standard error. Safe from any thread.
namespace vtr::log {

enum class Level { kDebug, kInfo, kWarn, kError, kOff };

// kJson is one object a line, with "time", "level", "service" and "message". kAuto is kText on a
// terminal and kJson elsewhere.
enum class Format { kAuto, kText, kJson };

// Names this process in its lines, drops the lines below `least`, and shows each of `secrets` as
// "***". An uncaught exception is logged too from here on. Call before other threads log.
void Configure(std::string_view process, Level least, Format format = Format::kAuto,
               std::vector<std::string> secrets = {});

// Any bytes may be in `message`: a stranger's text cannot forge a line or break the JSON. A long
// one is cut short, so that the lines of processes that share a pipe never mix.
void Write(Level level, std::string_view message);
bool IsOn(Level level);

// Says why the process is about to end. It is an error line that no level drops.
void LastWords(std::string_view message);

// `text` as valid UTF-8 with the secrets masked, for an error that is also told elsewhere.
std::string WithoutSecrets(std::string_view text);

template <Level kLevel>
struct Channel {
  template <typename... Args>
  void operator()(fmt::format_string<Args...> format, Args&&... args) const {
    if (IsOn(kLevel)) Write(kLevel, fmt::format(format, std::forward<Args>(args)...));
  }
};

inline constexpr Channel<Level::kDebug> Debug;
inline constexpr Channel<Level::kInfo> Info;
inline constexpr Channel<Level::kWarn> Warn;
inline constexpr Channel<Level::kError> Error;

}  // namespace vtr::log
