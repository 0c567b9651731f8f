#include "lib/config/values.h"

#include <arpa/inet.h>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <optional>

#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::config {
namespace {

constexpr absl::Duration kDay = absl::Hours(24);

// A value, with its spellings separated by spaces.
template <typename T>
struct Spelled {
  std::string_view words;
  T value;
};

template <typename T, size_t N>
std::optional<T> Lookup(const Spelled<T> (&choices)[N], std::string_view word) {
  const std::string lower = LowerAscii(word);
  for (const auto& [words, value] : choices) {
    if (std::ranges::count(Split(words, ' '), lower) > 0) return value;
  }
  return std::nullopt;
}

std::optional<absl::Duration> ParseUnit(std::string_view word) {
  static constexpr Spelled<absl::Duration> kUnits[] = {
      {"ms millisecond milliseconds", absl::Milliseconds(1)},
      {"s sec secs second seconds", absl::Seconds(1)},
      {"m min mins minute minutes", absl::Minutes(1)},
      {"h hr hrs hour hours", absl::Hours(1)},
      {"d day days", kDay},
      {"w week weeks", absl::Hours(7 * 24)}};
  // Some programs read a capital M as months.
  return word == "M" ? std::nullopt : Lookup(kUnits, word);
}

std::optional<absl::Duration> ParseDuration(std::string_view text, absl::Duration bare_unit) {
  absl::Duration total;
  for (bool first = true; !text.empty(); first = false) {
    double amount = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), amount);
    if (error != std::errc() || !(IsDigit(text[0]) || text[0] == '.')) return std::nullopt;
    text = Trim(text.substr(end - text.data()));
    if (first && text.empty()) return amount * bare_unit;

    const size_t letters = std::ranges::find_if_not(text, IsAlpha) - text.begin();
    const std::optional<absl::Duration> unit = ParseUnit(text.substr(0, letters));
    if (!unit) return std::nullopt;
    total += amount * *unit;
    text = Trim(text.substr(letters));
  }
  return total;
}

Result<absl::Duration> ReadDurationIn(const Given& given, absl::Duration bare_unit,
                                      std::string_view bare_name) {
  const std::optional<absl::Duration> duration = ParseDuration(given.Text(), bare_unit);
  if (!duration) {
    return given.Refuse(fmt::format(
        "it must be a number of {}, or have a unit (ms, s, m, h, d or w), as in 90s or 1.5h",
        bare_name));
  }
  if (*duration > 100 * 365 * kDay) return given.Refuse("it must be less than 100 years");
  return *duration;
}

std::optional<uint16_t> ParsePort(std::string_view text) {
  const std::optional<int64_t> port = ParseInt(text);
  if (!port || *port < 0 || *port > UINT16_MAX) return std::nullopt;
  return static_cast<uint16_t>(*port);
}

bool IsAddress(int family, const std::string& text) {
  in6_addr address{};
  return text.find('\0') == text.npos && inet_pton(family, text.c_str(), &address) == 1;
}

std::optional<std::string> ParseHost(std::string_view text) {
  const bool bracketed = text.starts_with('[') && text.ends_with(']');
  std::string host = LowerAscii(bracketed ? text.substr(1, text.size() - 2) : text);
  if (IsAddress(AF_INET6, host)) return host;
  const auto is_numeric = [](char c) { return IsDigit(c) || c == '.'; };
  const auto is_in_name = [&](char c) {
    return is_numeric(c) || IsAlpha(c) || c == '-' || c == '_';
  };
  const bool valid = std::ranges::all_of(host, is_numeric) ? IsAddress(AF_INET, host)
                                                           : std::ranges::all_of(host, is_in_name);
  return valid && !bracketed ? std::optional(host) : std::nullopt;
}

// "host" or "host:port", without the port if it is the default.
std::optional<std::string> ParseAuthority(std::string_view text, uint16_t default_port) {
  const size_t colon = text.ends_with(']') ? text.npos : text.rfind(':');
  const std::string_view host = text.substr(0, colon);
  const uint16_t port =
      colon == text.npos ? default_port : ParsePort(text.substr(colon + 1)).value_or(0);
  const bool lacks_brackets = host.find(':') != host.npos && !host.starts_with('[');
  if (!ParseHost(host) || lacks_brackets || port == 0) return std::nullopt;
  return port == default_port ? LowerAscii(host) : fmt::format("{}:{}", LowerAscii(host), port);
}

std::string_view WithoutTrailingSlashes(std::string_view path) {
  return path.substr(0, path.find_last_not_of('/') + 1);
}

Result<std::string> ReadCidr(const Given& given) {
  const std::string text = given.Text();
  const size_t slash = text.find('/');
  const std::string address = LowerAscii(text.substr(0, slash));
  const int width = IsAddress(AF_INET, address) ? 32 : IsAddress(AF_INET6, address) ? 128 : 0;
  const int64_t bits = slash == text.npos ? width : ParseInt(text.substr(slash + 1)).value_or(-1);
  if (width == 0 || bits < 0 || bits > width) {
    return given.Refuse("it must be an address range such as 10.0.0.0/8 or fd00::/8");
  }
  return fmt::format("{}/{}", address, bits);
}

// Takes "HOST:PORT" off the front of `text`, and says whether each of the two is valid or empty.
bool TakeEndpoint(std::string_view& text) {
  const size_t colon = text.find(':', text.starts_with('[') ? text.find(']') : 0);
  if (colon == text.npos) return false;
  const std::string_view host = text.substr(0, colon);
  const std::string_view port = Split(text.substr(colon + 1), ':').front();
  text.remove_prefix(colon + 1 + port.size());
  return (host.empty() || ParseHost(host)) && (port.empty() || ParsePort(port).value_or(0) != 0);
}

Result<std::string> ReadDetour(const Given& given) {
  std::string text = LowerAscii(given.Text());
  std::string_view rest = text;
  if (TakeEndpoint(rest) && !rest.empty()) {
    rest.remove_prefix(1);
    if (TakeEndpoint(rest) && rest.empty()) return text;
  }
  return given.Refuse("it must be HOST:PORT:ADDRESS:PORT, as in id.example:443:10.0.0.5:8443");
}

Result<std::vector<std::string>> ReadEach(const Given& given,
                                          Result<std::string> (*read)(const Given&)) {
  ASSIGN_OR_RETURN(const std::vector<Given> entries, given.List());
  std::vector<std::string> values;
  for (const Given& entry : entries) {
    ASSIGN_OR_RETURN(values.emplace_back(), read(entry));
  }
  return values;
}

}  // namespace

Result<absl::Duration> ReadDuration(const Given& given) {
  return ReadDurationIn(given, absl::Seconds(1), "seconds");
}

Result<absl::Duration> ReadInterval(const Given& given) {
  ASSIGN_OR_RETURN(const absl::Duration interval, ReadDuration(given));
  if (interval < absl::Milliseconds(1)) return given.Refuse("it must be at least 1ms");
  return interval;
}

Result<absl::Duration> ReadDays(const Given& given) { return ReadDurationIn(given, kDay, "days"); }

Result<uint16_t> ReadPort(const Given& given) {
  const std::string text = given.Text();
  if (const std::optional<uint16_t> port = ParsePort(text)) return *port;
  if (text.starts_with("tcp://")) {
    return given.Refuse(
        "it must be a port number. Kubernetes injects this variable for a Service of that name: "
        "set it yourself, or set enableServiceLinks: false on the pod");
  }
  return given.Refuse("it must be a port number from 0 to 65535");
}

Result<std::string> ReadHost(const Given& given) {
  if (std::optional<std::string> host = ParseHost(given.Text())) return *std::move(host);
  return given.Refuse("it must be a host name or an IP address, with no scheme or port");
}

Result<std::string> ReadBaseUrl(const Given& given) {
  const std::string text = given.Text();
  const std::string scheme = LowerAscii(text.substr(0, text.find("://")));
  if ((scheme != "http" && scheme != "https") || scheme.size() == text.size()) {
    return given.Refuse("it must be a URL that starts with https:// or http://");
  }
  const std::string_view rest = std::string_view(text).substr(scheme.size() + 3);
  const size_t slash = std::min(rest.find('/'), rest.size());
  const auto authority = ParseAuthority(rest.substr(0, slash), scheme == "https" ? 443 : 80);
  std::string_view path = WithoutTrailingSlashes(rest.substr(slash));
  const auto is_stray = [](char c) { return c <= ' ' || c > '~' || c == '?' || c == '#'; };
  if (!authority || std::ranges::any_of(path, is_stray)) {
    return given.Refuse("it must be a URL with a host, and no login, query or spaces");
  }
  constexpr std::string_view kApiRoot = "/verana";
  if (LowerAscii(path).ends_with(kApiRoot)) path.remove_suffix(kApiRoot.size());
  return fmt::format("{}://{}{}", scheme, *authority, WithoutTrailingSlashes(path));
}

Result<std::vector<std::string>> ReadCidrs(const Given& given) { return ReadEach(given, ReadCidr); }

Result<std::vector<std::string>> ReadDetours(const Given& given) {
  return ReadEach(given, ReadDetour);
}

Result<bool> ReadFlag(const Given& given) {
  static constexpr Spelled<bool> kFlags[] = {{"true yes 1", true}, {"false no 0", false}};
  if (const std::optional<bool> flag = Lookup(kFlags, given.Text())) return *flag;
  return given.Refuse("it must be true or false");
}

Result<bool> ReadRejection(const Given& given, std::string_view lenient_word) {
  const Spelled<bool> choices[] = {{"reject", true}, {lenient_word, false}};
  if (const std::optional<bool> reject = Lookup(choices, given.Text())) return *reject;
  return given.Refuse(fmt::format("it must be {} or reject", lenient_word));
}

Result<log::Level> ReadLogLevel(const Given& given) {
  static constexpr Spelled<log::Level> kLevels[] = {{"debug trace", log::Level::kDebug},
                                                    {"info", log::Level::kInfo},
                                                    {"warn warning", log::Level::kWarn},
                                                    {"error fatal", log::Level::kError},
                                                    {"off silent", log::Level::kOff}};
  if (const std::optional<log::Level> level = Lookup(kLevels, given.Text())) return *level;
  return given.Refuse("it must be debug, info, warn, error or off");
}

Result<std::string> ReadPath(const Given& given, std::string_view home) {
  std::string path = given.Verbatim();
  if (path == "~" || path.starts_with("~/")) {
    if (home.empty()) return given.Refuse("HOME is not set; give the whole path");
    path.replace(0, 1, home);
  }
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  if (!given.value.is_string() || error || path.find('\0') != path.npos) {
    return given.Refuse("it must be a path");
  }
  return absolute.string();
}

Result<std::string> ReadCaFile(const Given& given, std::string_view home) {
  ASSIGN_OR_RETURN(std::string path, ReadPath(given, home));
  const Result<std::string> pem = ReadFile(path);
  if (!pem.ok()) return Fail(Code::kInvalid, "{}: {}", given.name, pem.error().message);
  if (pem->find("CERTIFICATE-----") == std::string::npos) {
    return given.Refuse(
        "that file holds no PEM certificate; convert it with openssl x509 -inform der");
  }
  return path;
}

}  // namespace vtr::config
