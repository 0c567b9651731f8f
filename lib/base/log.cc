#include "lib/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>

#include <memory>
#include <string>

namespace vtr::log {
namespace {

std::shared_ptr<spdlog::logger> MakeLogger(std::string_view process) {
  auto logger = std::make_shared<spdlog::logger>(
      std::string(process), std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
  logger->set_pattern("%Y-%m-%dT%H:%M:%S.%eZ %^%-7l%$ %-12n %v", spdlog::pattern_time_type::utc);
  return logger;
}

std::shared_ptr<spdlog::logger>& Logger() {
  static auto* logger = new std::shared_ptr<spdlog::logger>(MakeLogger("vtr"));
  return *logger;
}

spdlog::level::level_enum ToSpdlog(Level level) {
  constexpr spdlog::level::level_enum kLevels[] = {spdlog::level::debug, spdlog::level::info,
                                                   spdlog::level::warn, spdlog::level::err,
                                                   spdlog::level::off};
  return kLevels[static_cast<int>(level)];
}

}  // namespace

void Configure(std::string_view process, Level least) {
  Logger() = MakeLogger(process);
  Logger()->set_level(ToSpdlog(least));
}

bool IsOn(Level level) { return Logger()->should_log(ToSpdlog(level)); }

void Write(Level level, std::string_view message) {
  std::string line;
  for (const char c : message) {
    const auto byte = static_cast<unsigned char>(c);
    line += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  Logger()->log(ToSpdlog(level), spdlog::string_view_t(line));
}

}  // namespace vtr::log
