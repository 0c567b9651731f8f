#include "lib/http/proxy.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/http/url.h"

namespace vtr::http {
namespace {

bool IsInDomain(std::string_view host, std::string_view domain) {
  if (domain == "*") return true;
  if (host.ends_with('.')) host.remove_suffix(1);
  if (!host.ends_with(domain)) return false;
  host.remove_suffix(domain.size());
  return host.empty() || host.ends_with('.');
}

}  // namespace

Result<Proxy> Proxy::Parse(std::string_view url, const std::vector<std::string>& exceptions) {
  if (const size_t end = url.find("://"); end != url.npos) {
    if (LowerAscii(url.substr(0, end)) != "http") {
      return Fail(Code::kInvalid,
                  "the proxy's URL must start with http://, even for HTTPS, which is tunnelled");
    }
    url.remove_prefix(end + 3);
  }
  Proxy proxy;
  // The last one, so that a password needs no escapes.
  if (const size_t at = url.rfind('@'); at != url.npos) {
    proxy.SetLogin(url.substr(0, at));
    url.remove_prefix(at + 1);
  }
  const Result<Url> address = ParseUrl(fmt::format("http://{}", url));
  if (!address.ok() || address->Target() != "/") {
    return Fail(
        Code::kInvalid,
        "the proxy's URL must look like http://host:3128 or http://user:password@host:3128");
  }
  proxy.host_ = address->host;
  proxy.port_ = address->port;
  for (const std::string& exception : exceptions) {
    const Result<Cidr> range = ParseCidr(exception);
    range.ok() ? proxy.direct_ranges_.push_back(*range)
               : proxy.direct_domains_.push_back(LowerAscii(exception));
  }
  return proxy;
}

void Proxy::SetLogin(std::string_view login) {
  const auto decode = [](std::string_view text) {
    return PercentDecode(text).value_or(std::string(text));
  };
  const size_t colon = std::min(login.find(':'), login.size());
  const std::string_view password = login.substr(std::min(colon + 1, login.size()));
  const std::string encoded = Base64Encode(decode(login.substr(0, colon)) + ":" + decode(password));
  authorization_ = "Basic " + encoded;
  secrets_ = {std::string(password), decode(password), encoded};
}

bool Proxy::Carries(std::string_view host) const {
  const std::optional<Address> address = ParseAddress(host);
  const auto has_address = [&](const Cidr& range) { return address && range.Contains(*address); };
  const auto has_name = [&](const std::string& domain) { return IsInDomain(host, domain); };
  return std::ranges::none_of(direct_ranges_, has_address) &&
         std::ranges::none_of(direct_domains_, has_name);
}

std::string HostAndPort(std::string_view host, uint16_t port) {
  const bool is_ipv6 = host.find(':') != host.npos;
  return is_ipv6 ? fmt::format("[{}]:{}", host, port) : fmt::format("{}:{}", host, port);
}

}  // namespace vtr::http
