#include "lib/http/tls_groups.h"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <algorithm>
#include <cctype>
#include <memory>

#include "lib/base/text.h"

namespace vtr::http {

std::optional<std::string> FindTlsGroup(std::string_view name) {
  const auto fits = [](char c) { return IsAlpha(c) || IsDigit(c) || c == '-'; };
  if (name.empty() || !std::ranges::all_of(name, fits)) return std::nullopt;
  const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context(SSL_CTX_new(TLS_client_method()),
                                                                  SSL_CTX_free);
  std::string upper(name);
  for (char& c : upper) c = static_cast<char>(std::toupper(c));
  for (std::string spelling : {upper, LowerAscii(name), std::string(name)}) {
    if (SSL_CTX_set1_groups_list(context.get(), spelling.c_str()) == 1) return spelling;
    ERR_clear_error();
  }
  return std::nullopt;
}

}  // namespace vtr::http
