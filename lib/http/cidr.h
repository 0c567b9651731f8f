#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr::http {

// An IPv6 address, or an IPv4 address in its mapped form (::ffff:a.b.c.d).
struct Address {
  std::array<uint8_t, 16> bytes{};

  bool is_v4() const;
  std::string ToString() const;
  bool operator==(const Address&) const = default;
};

// Four decimal parts, or IPv6 without brackets.
std::optional<Address> ParseAddress(std::string_view text);

// A range of addresses of one family.
struct Cidr {
  Address network;
  // Of all 128 bits, so an IPv4 range has 96 more than its text says.
  int prefix_length = 128;

  bool Contains(const Address& address) const;
  bool operator==(const Cidr&) const = default;
};

// "10.0.0.0/8" or "fd00::/8". An address alone is a range of one.
Result<Cidr> ParseCidr(std::string_view text);

// Whether the address is an ordinary one on the Internet: not private, loopback, link-local,
// shared, multicast, reserved or kept for documentation. An IPv6 form that leads to an IPv4 address
// (mapped, NAT64, 6to4) is as public as that address.
bool IsPublic(const Address& address);

}  // namespace vtr::http
