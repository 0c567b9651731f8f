#include "lib/config/addresses.h"

#include <arpa/inet.h>

#include <algorithm>
#include <optional>

#include "lib/base/text.h"
#include "lib/http/tls_groups.h"

namespace vtr::config {
namespace {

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

Result<std::string> ReadTlsGroup(const Given& given) {
  if (std::optional<std::string> group = http::FindTlsGroup(given.Text())) return *group;
  return given.Refuse("it must list key exchanges that OpenSSL has, as in X25519,P-256,P-384");
}

Result<std::string> ReadProxyException(const Given& given) {
  std::string text = given.Text();
  if (text == "*") return text;
  if (Result<std::string> range = ReadCidr(given); range.ok()) return range;
  std::string_view domain = text;
  if (domain.starts_with("*.")) domain.remove_prefix(1);
  if (domain.starts_with('.')) domain.remove_prefix(1);
  if (domain.ends_with('.')) domain.remove_suffix(1);
  if (std::optional<std::string> host = ParseHost(domain)) return *std::move(host);
  return given.Refuse("it must be a domain, an address or a range, with no scheme or port");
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

Result<std::vector<std::string>> ReadWitnessUrls(const Given& given) {
  return ReadEach(given, ReadBaseUrl);
}

Result<std::vector<std::string>> ReadCidrs(const Given& given) { return ReadEach(given, ReadCidr); }

Result<std::vector<std::string>> ReadDetours(const Given& given) {
  return ReadEach(given, ReadDetour);
}

Result<std::vector<std::string>> ReadTlsGroups(const Given& given) {
  return ReadEach(given, ReadTlsGroup);
}

Result<std::vector<std::string>> ReadProxyExceptions(const Given& given) {
  return ReadEach(given, ReadProxyException);
}

}  // namespace vtr::config
