#pragma once

#include <fmt/core.h>

#include <string_view>
#include <utility>

// One line per event on standard error. Safe from any thread.
namespace vtr::log {

enum class Level { kDebug, kInfo, kWarn, kError, kOff };

// Names this process in its lines and drops the lines below `least`. Call before other threads log.
void Configure(std::string_view process, Level least);

// Control characters in `message` are escaped, so a stranger's text cannot forge a line.
void Write(Level level, std::string_view message);
bool IsOn(Level level);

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
