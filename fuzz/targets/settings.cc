// Settings. The input is tried as a settings file, and as an environment with NAME=value lines.

#include "lib/config/settings.h"

#include <sys/mman.h>

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/config/given.h"
#include "lib/config/json_syntax.h"
#include "lib/http/cidr.h"
#include "lib/json/parse.h"

namespace vtr::fuzz {
namespace {

// These are left out, or the fuzzer would open whichever file it happened to spell.
bool NamesFile(std::string_view setting) {
  const std::string name = config::FoldName(setting);
  return name.ends_with("file") || name.ends_with("cert") || name.ends_with("key");
}

void CheckLoaded(const Result<config::Settings>& settings) {
  if (!settings.ok()) {
    const std::string& message = settings.error().message;
    return Ensure(CleanUtf8(message) == message && message.find('\n') == std::string::npos,
                  "an error is one clean line");
  }
  for (const absl::Duration interval : {settings->poll_interval, settings->cache_ttl,
                                        settings->trust_ttl, settings->fetch_timeout}) {
    Ensure(interval > absl::ZeroDuration() && interval < absl::InfiniteDuration(),
           "an interval is positive and finite");
  }
  for (const std::string& range : settings->fetch_allow_cidrs) {
    Ensure(http::ParseCidr(range).ok(), "the HTTP client takes each allowed range");
  }
  for (const config::Registry& registry : settings->registries) {
    Ensure(!registry.base_urls.empty(), "a registry has an Indexer");
  }
}

void CheckSettingsFile(std::string_view input) {
  static const std::string kPath = fmt::format("/proc/self/fd/{}", memfd_create("settings", 0));
  const Result<json::Value> document = config::ParseHandwritten(input, "the file");
  const Result<json::Value> strict = json::Parse(input);
  Ensure(!strict.ok() || (document.ok() && *document == *strict), "a settings file is JSON");
  if (!document.ok() || std::ranges::any_of(document->object(), NamesFile, &json::Member::key)) {
    return;
  }
  Ensure(WriteFile(kPath, input).ok(), "the settings file can be written");
  CheckLoaded(config::LoadSettings({}, kPath));
}

void CheckEnvironment(std::string_view input) {
  config::Environment environment;
  for (std::string_view line : Split(TakeUntil(std::string_view("\0", 1), input), '\n')) {
    const std::string name(TakeUntil("=", line));
    if (!NamesFile(name)) environment[name] = line;
  }
  CheckLoaded(config::LoadSettings(environment));
}

}  // namespace

void FuzzSettings(std::string_view input) {
  CheckSettingsFile(input);
  CheckEnvironment(input);
}

}  // namespace vtr::fuzz
