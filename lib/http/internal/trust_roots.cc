#include "lib/http/internal/trust_roots.h"

#include <glob.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509.h>

#include <cstdlib>

#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::http {
namespace {

// Whether the system keeps its roots one to a file, named by hash, as Debian does.
bool HasHashedRoots() {
  glob_t found{};
  const std::string pattern = std::string(X509_get_default_cert_dir()) + "/*.0";
  const bool any = glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found) == 0;
  globfree(&found);
  return any;
}

void AddSystemRoots(X509_STORE* store) {
  // Hashed roots are each read when first needed. Parsing the whole bundle takes 0.1 s.
  if (std::getenv(X509_get_default_cert_file_env()) == nullptr && HasHashedRoots()) {
    X509_LOOKUP* lookup = X509_STORE_add_lookup(store, X509_LOOKUP_hash_dir());
    X509_LOOKUP_add_dir(lookup, nullptr, X509_FILETYPE_DEFAULT);
  } else {
    X509_STORE_set_default_paths(store);
  }
}

// False if there is none, or one is damaged.
bool AddRootsIn(const std::string& file, X509_STORE* store) {
  const Result<std::string> bytes = ReadFile(file);
  if (!bytes.ok() || bytes->empty()) return false;
  std::string storage;
  const std::string_view pem = DecodeText(*bytes, storage);
  const std::unique_ptr<BIO, decltype(&BIO_free)> memory(
      BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
  bool any = false;
  while (X509* root = PEM_read_bio_X509_AUX(memory.get(), nullptr, nullptr, nullptr)) {
    any |= X509_STORE_add_cert(store, root) == 1;
    X509_free(root);
  }
  const bool at_end = ERR_GET_REASON(ERR_peek_last_error()) == PEM_R_NO_START_LINE;
  ERR_clear_error();
  return any && at_end;
}

}  // namespace

Result<TrustRoots> LoadTrustRoots(const std::string& extra_ca_file) {
  TrustRoots roots(X509_STORE_new(), X509_STORE_free);
  AddSystemRoots(roots.get());
  // An operator may trust an intermediate authority without its root.
  X509_STORE_set_flags(roots.get(), X509_V_FLAG_PARTIAL_CHAIN);
  if (!extra_ca_file.empty() && !AddRootsIn(extra_ca_file, roots.get())) {
    return Fail(Code::kInvalid, "cannot read PEM certificates from {}", extra_ca_file);
  }
  return roots;
}

}  // namespace vtr::http
