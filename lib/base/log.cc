#include "lib/base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <exception>
#include <memory>

#include "lib/base/text.h"

namespace vtr::log {
namespace {

// A write to a pipe is whole only up to PIPE_BUF. The margin is for the rest of the line.
constexpr size_t kLongestMessage = PIPE_BUF - 256;

constexpr char kTextPattern[] = "%Y-%m-%dT%H:%M:%S.%eZ %^%-7l%$ %-12n %v";
constexpr char kJsonPattern[] =
    R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","service":"%n","message":"%v"})";

// Marks every byte first, so that secrets which overlap leave nothing of each other.
std::string Masked(std::string_view text, const std::vector<std::string>& secrets) {
  std::vector<bool> hidden(text.size());
  for (const std::string& secret : secrets) {
    for (size_t at = text.find(secret); at < text.size(); at = text.find(secret, at + 1)) {
      std::fill_n(hidden.begin() + static_cast<ptrdiff_t>(at), secret.size(), true);
    }
  }
  std::string masked;
  for (size_t i = 0; i < text.size(); ++i) {
    if (!hidden[i]) {
      masked += text[i];
    } else if (i == 0 || !hidden[i - 1]) {
      masked += "***";
    }
  }
  return masked;
}

// Fit for one line of text, or for the inside of a JSON string.
std::string Escaped(std::string_view text, bool json) {
  std::string line;
  for (const char c : CleanUtf8(text)) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0) != 0x80;
    if (starts_character && line.size() >= kLongestMessage) return line + "...";
    if (byte < 0x20 || byte == 0x7F) {
      line += json ? fmt::format("\\u{:04x}", byte) : fmt::format("\\x{:02x}", byte);
      continue;
    }
    if (json && (c == '"' || c == '\\')) line += '\\';
    line += c;
  }
  return line;
}

class Journal {
 public:
  Journal(std::string_view process, Level least, Format format, std::vector<std::string> secrets)
      : least_(least),
        json_(format == Format::kAuto ? isatty(STDERR_FILENO) == 0 : format == Format::kJson),
        secrets_(std::move(secrets)),
        logger_(Escaped(process, json_), std::make_shared<spdlog::sinks::stderr_color_sink_mt>()) {
    logger_.set_level(spdlog::level::debug);
    logger_.set_pattern(json_ ? kJsonPattern : kTextPattern, spdlog::pattern_time_type::utc);
  }

  bool IsOn(Level level) const { return level >= least_ && level != Level::kOff; }

  const std::vector<std::string>& secrets() const { return secrets_; }

  void Write(Level level, std::string_view message) {
    constexpr spdlog::level::level_enum kLevels[] = {spdlog::level::debug, spdlog::level::info,
                                                     spdlog::level::warn, spdlog::level::err};
    const std::string line = Escaped(Masked(message, secrets_), json_);
    logger_.log(kLevels[static_cast<int>(level)], spdlog::string_view_t(line));
  }

 private:
  const Level least_;
  const bool json_;
  const std::vector<std::string> secrets_;
  spdlog::logger logger_;
};

// Never destroyed, since other threads may log while the process exits.
std::unique_ptr<Journal>& CurrentJournal() {
  static auto* journal = new std::unique_ptr<Journal>(
      std::make_unique<Journal>("vtr", Level::kInfo, Format::kAuto, std::vector<std::string>()));
  return *journal;
}

[[noreturn]] void ReportCrash() {
  try {
    if (const std::exception_ptr thrown = std::current_exception()) std::rethrow_exception(thrown);
    LastWords("crashed");
  } catch (const std::exception& error) {
    LastWords(fmt::format("crashed: {}", error.what()));
  } catch (...) {
    LastWords("crashed: an exception of unknown type");
  }
  std::abort();
}

}  // namespace

void Configure(std::string_view process, Level least, Format format,
               std::vector<std::string> secrets) {
  std::erase(secrets, "");
  CurrentJournal() = std::make_unique<Journal>(process, least, format, std::move(secrets));
  std::set_terminate(ReportCrash);
}

bool IsOn(Level level) { return CurrentJournal()->IsOn(level); }

void Write(Level level, std::string_view message) {
  if (IsOn(level)) CurrentJournal()->Write(level, message);
}

void LastWords(std::string_view message) { CurrentJournal()->Write(Level::kError, message); }

std::string WithoutSecrets(std::string_view text) {
  return CleanUtf8(Masked(text, CurrentJournal()->secrets()));
}

}  // namespace vtr::log
