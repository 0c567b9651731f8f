#include "lib/http/url.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/http/cidr.h"

namespace vtr::http {
namespace {

constexpr size_t kLongestUrl = 8192;
constexpr size_t kLongestHost = 254;

// 0 for a scheme that we do not speak.
uint16_t DefaultPort(std::string_view scheme) {
  if (scheme == "https" || scheme == "wss") return 443;
  return scheme == "http" || scheme == "ws" ? 80 : 0;
}

bool IsHostName(std::string_view host) {
  return !host.empty() && host.size() <= kLongestHost && std::ranges::all_of(host, [](char c) {
    return IsAlpha(c) || IsDigit(c) || c == '-' || c == '.' || c == '_';
  });
}

Status ReadAuthority(std::string_view authority, Url& url) {
  if (authority.find('@') != std::string_view::npos) {
    return Fail(Code::kInvalid, "the URL holds a user name or password");
  }
  const size_t colon = authority.ends_with(']') ? std::string_view::npos : authority.rfind(':');
  std::string_view host = authority.substr(0, colon);
  const bool bracketed = host.starts_with('[') && host.ends_with(']');
  if (bracketed) host = host.substr(1, host.size() - 2);
  const bool is_ipv6 = host.find(':') != std::string_view::npos && ParseAddress(host);
  if (bracketed ? !is_ipv6 : !IsHostName(host)) {
    return Fail(Code::kInvalid, "the URL's host {} is not a name or an address", Quote(host));
  }
  url.host = LowerAscii(host);

  if (colon == std::string_view::npos || colon + 1 == authority.size()) return {};
  const int64_t port = ParseInt(authority.substr(colon + 1)).value_or(0);
  if (port < 1 || port > 65535) return Fail(Code::kInvalid, "the URL's port is not 1 to 65535");
  url.port = static_cast<uint16_t>(port);
  return {};
}

std::string EscapeUnprintable(std::string_view text) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char& c : text) {
    if (c == ' ' || static_cast<unsigned char>(c) > 0x7f) {
      escaped += PercentEncode({&c, 1});
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace

std::string Url::Authority() const {
  std::string authority = host.find(':') == std::string::npos ? host : "[" + host + "]";
  if (port != DefaultPort(scheme)) authority += ":" + std::to_string(port);
  return authority;
}

std::string Url::Target() const { return query.empty() ? path : path + "?" + query; }

std::string Url::ToString() const { return scheme + "://" + Authority() + Target(); }

Result<Url> ParseUrl(std::string_view text) {
  if (text.size() > kLongestUrl) {
    return Fail(Code::kInvalid, "the URL is longer than {} bytes", kLongestUrl);
  }
  if (std::ranges::any_of(text, [](unsigned char c) { return c < 0x20 || c == 0x7f; })) {
    return Fail(Code::kInvalid, "the URL holds a control character");
  }
  const size_t scheme_end = text.find("://");
  Url url{.scheme = LowerAscii(text.substr(0, scheme_end))};
  url.port = DefaultPort(url.scheme);
  if (scheme_end == std::string_view::npos || url.port == 0) {
    return Fail(Code::kInvalid, "the URL does not start with https:// or http://");
  }
  text.remove_prefix(scheme_end + 3);
  text = text.substr(0, text.find('#'));

  const size_t path_start = std::min(text.find_first_of("/?"), text.size());
  RETURN_IF_ERROR(ReadAuthority(text.substr(0, path_start), url));
  text.remove_prefix(path_start);
  const size_t mark = text.find('?');
  url.path = text.starts_with('/') ? EscapeUnprintable(text.substr(0, mark)) : "/";
  if (mark != std::string_view::npos) url.query = EscapeUnprintable(text.substr(mark + 1));
  return url;
}

}  // namespace vtr::http
