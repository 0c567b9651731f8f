#include "lib/http/cidr.h"

#include <arpa/inet.h>

#include <algorithm>
#include <vector>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

constexpr size_t kV4Offset = 12;
constexpr Address kMappedZero{{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xff, 0xff}};

Address EmbeddedV4(const Address& address, size_t offset) {
  Address v4 = kMappedZero;
  std::copy_n(&address.bytes[offset], 4, &v4.bytes[kV4Offset]);
  return v4;
}

class Ranges {
 public:
  Ranges(std::initializer_list<std::string_view> texts) {
    for (const std::string_view text : texts) ranges_.push_back(*ParseCidr(text));
  }

  bool Contain(const Address& address) const {
    return std::ranges::any_of(ranges_, [&](const Cidr& range) { return range.Contains(address); });
  }

 private:
  std::vector<Cidr> ranges_;
};

bool IsPublicV4(const Address& address) {
  static const Ranges kSpecial = {
      "0.0.0.0/8",         // This network.
      "10.0.0.0/8",        // Private.
      "100.64.0.0/10",     // Shared by carriers.
      "127.0.0.0/8",       // Loopback.
      "168.63.129.16/32",  // Azure's host agent, which only its own machines reach.
      "169.254.0.0/16",    // Link-local, and so the clouds' metadata services.
      "172.16.0.0/12",     // Private.
      "192.0.0.0/24",      // Protocol assignments.
      "192.0.2.0/24",      // Documentation.
      "192.88.99.0/24",    // 6to4 relays.
      "192.168.0.0/16",    // Private.
      "198.18.0.0/15",     // Benchmarks.
      "198.51.100.0/24",   // Documentation.
      "203.0.113.0/24",    // Documentation.
      "224.0.0.0/3",       // Multicast, reserved and broadcast.
  };
  return !kSpecial.Contain(address);
}

}  // namespace

bool Address::is_v4() const {
  return std::equal(bytes.begin(), bytes.begin() + kV4Offset, kMappedZero.bytes.begin());
}

std::string Address::ToString() const {
  char text[INET6_ADDRSTRLEN];
  return is_v4() ? inet_ntop(AF_INET, &bytes[kV4Offset], text, sizeof text)
                 : inet_ntop(AF_INET6, bytes.data(), text, sizeof text);
}

std::optional<Address> ParseAddress(std::string_view text) {
  if (text.find('\0') != std::string_view::npos) return std::nullopt;
  const std::string terminated(text);
  Address address = kMappedZero;
  if (inet_pton(AF_INET, terminated.c_str(), &address.bytes[kV4Offset]) == 1) return address;
  if (inet_pton(AF_INET6, terminated.c_str(), address.bytes.data()) == 1) return address;
  return std::nullopt;
}

bool Cidr::Contains(const Address& address) const {
  // Otherwise "::/0" would take in all of IPv4.
  if (network.is_v4() != address.is_v4()) return false;
  for (int bit = 0; bit < prefix_length; bit += 8) {
    const int spare_bits = std::max(bit + 8 - prefix_length, 0);
    if ((network.bytes[bit / 8] ^ address.bytes[bit / 8]) >> spare_bits != 0) return false;
  }
  return true;
}

Result<Cidr> ParseCidr(std::string_view text) {
  const size_t slash = text.find('/');
  const std::optional<Address> network = ParseAddress(text.substr(0, slash));
  const int width = text.find(':') == std::string_view::npos ? 32 : 128;
  const int64_t length =
      slash == std::string_view::npos ? width : ParseInt(text.substr(slash + 1)).value_or(-1);
  if (!network || length < 0 || length > width) {
    return Fail(Code::kInvalid, "{} is not an address range such as 10.0.0.0/8 or fd00::/8",
                Quote(text));
  }
  return Cidr{*network, static_cast<int>(length) + 128 - width};
}

bool IsPublic(const Address& address) {
  static const Ranges kNat64 = {"64:ff9b::/96"};
  static const Ranges kSixToFour = {"2002::/16"};
  static const Ranges kGlobalUnicast = {"2000::/3"};
  static const Ranges kSpecial = {
      "2001::/23",      // Protocol assignments, Teredo among them.
      "2001:db8::/32",  // Documentation.
      "3ffe::/16",      // The former test network.
      "3fff::/20",      // Documentation.
  };
  if (address.is_v4()) return IsPublicV4(address);
  if (kNat64.Contain(address)) return IsPublicV4(EmbeddedV4(address, kV4Offset));
  if (kSixToFour.Contain(address)) return IsPublicV4(EmbeddedV4(address, 2));
  return kGlobalUnicast.Contain(address) && !kSpecial.Contain(address);
}

}  // namespace vtr::http
