#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/http/cidr.h"

namespace vtr::http {

// An HTTP proxy to tunnel through with CONNECT, and the hosts that are dialled directly instead.
class Proxy {
 public:
  // `url` is "[http://][user:password@]host[:port]". Each of `exceptions` is a domain, which covers
  // its subdomains; a range, which covers URLs that hold an address; or "*". Fails with kInvalid,
  // in words that show no part of `url`.
  static Result<Proxy> Parse(std::string_view url, const std::vector<std::string>& exceptions = {});

  // Whether connections to `host` go through it.
  bool Carries(std::string_view host) const;

  const std::string& host() const { return host_; }
  uint16_t port() const { return port_; }
  // The value of the Proxy-Authorization header; empty without a login.
  const std::string& authorization() const { return authorization_; }
  // The password, in each spelling that a message might hold.
  const std::vector<std::string>& secrets() const { return secrets_; }

 private:
  void SetLogin(std::string_view login);

  std::string host_;
  uint16_t port_ = 0;
  std::string authorization_;
  std::vector<std::string> secrets_;
  std::vector<std::string> direct_domains_;
  std::vector<Cidr> direct_ranges_;
};

// "host:port", with brackets around an IPv6 address.
std::string HostAndPort(std::string_view host, uint16_t port);

}  // namespace vtr::http
