#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/config/given.h"
#include "lib/config/sources.h"
#include "lib/http/certificate.h"

// Readers of settings that name files. In each, "~" stands for `home`.
namespace vtr::config {

// An absolute path.
Result<std::string> ReadPath(const Given& given, std::string_view home);

// The file's text, as UTF-8 with plain line feeds. The error leaves the path out, since a secret is
// easily put where its path belongs.
Result<std::string> ReadTextFile(const Given& given, std::string_view home);

// The path of a readable file of PEM certificates.
Result<std::string> ReadCaFile(const Given& given, std::string_view home);

// The text of the files that two settings name; empty when neither is given. Fails unless they are
// a certificate and its key.
Result<http::TlsIdentity> ReadIdentity(const Givens& givens, std::string_view certificate_name,
                                       std::string_view key_name, std::string_view home);

}  // namespace vtr::config
