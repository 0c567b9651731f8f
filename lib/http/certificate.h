#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"

namespace vtr::http {

// What a TLS server presents, in PEM.
struct TlsIdentity {
  // The server's own certificate, then any intermediate ones.
  std::string certificate;
  std::string private_key;
};

// Whether `pem` starts with a certificate that can be read.
bool IsCertificate(std::string_view pem);

// Fails unless the key can be read without a passphrase, and is the certificate's own.
Status CheckKey(const TlsIdentity& identity);

struct LocalCertificates {
  // The authority's certificate in PEM: what a client's `extra_ca_file` should hold.
  std::string authority;
  TlsIdentity server;
};

// Makes a throw-away P-256 authority and one server certificate from it, both good for a year. A
// name is a DNS name, perhaps a wildcard, or an IP address. The authority's key is not kept.
Result<LocalCertificates> MakeLocalCertificates(const std::vector<std::string>& names);

}  // namespace vtr::http
