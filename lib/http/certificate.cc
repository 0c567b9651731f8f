#include "lib/http/certificate.h"

#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/rand.h>
#include <openssl/x509v3.h>

#include <memory>

#include "lib/base/text.h"
#include "lib/http/cidr.h"

namespace vtr::http {
namespace {

using KeyPair = std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)>;
using Certificate = std::unique_ptr<X509, decltype(&X509_free)>;

struct Party {
  KeyPair key{EVP_EC_gen("P-256"), EVP_PKEY_free};
  Certificate certificate{X509_new(), X509_free};
};

struct Extension {
  int kind;
  std::string value;
};

bool Describe(Party& party, std::string_view title) {
  constexpr long kDay = 86'400;
  X509* certificate = party.certificate.get();
  uint64_t serial = 0;
  if (!party.key || certificate == nullptr ||
      RAND_bytes(reinterpret_cast<unsigned char*>(&serial), sizeof serial) != 1) {
    return false;
  }
  // The serial keeps two authorities apart when a client trusts both.
  const std::string name = fmt::format("{} {:016x}", title, serial);
  return X509_set_version(certificate, X509_VERSION_3) &&
         ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial | 1) &&
         X509_gmtime_adj(X509_getm_notBefore(certificate), -kDay) &&
         X509_gmtime_adj(X509_getm_notAfter(certificate), 365 * kDay) &&
         X509_set_pubkey(certificate, party.key.get()) &&
         X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
                                    reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1,
                                    0);
}

bool Issue(Party& subject, const Party& issuer, std::initializer_list<Extension> extensions) {
  X509* certificate = subject.certificate.get();
  X509V3_CTX context{};
  X509V3_set_ctx(&context, issuer.certificate.get(), certificate, nullptr, nullptr, 0);
  for (const auto& [kind, value] : extensions) {
    const std::unique_ptr<X509_EXTENSION, decltype(&X509_EXTENSION_free)> extension(
        X509V3_EXT_conf_nid(nullptr, &context, kind, value.c_str()), X509_EXTENSION_free);
    if (!extension || !X509_add_ext(certificate, extension.get(), -1)) return false;
  }
  return X509_set_issuer_name(certificate, X509_get_subject_name(issuer.certificate.get())) &&
         X509_sign(certificate, issuer.key.get(), EVP_sha256()) > 0;
}

template <typename Write>
std::string ToPem(Write write) {
  const std::unique_ptr<BIO, decltype(&BIO_free)> memory(BIO_new(BIO_s_mem()), BIO_free);
  write(memory.get());
  char* text = nullptr;
  const long size = BIO_get_mem_data(memory.get(), &text);
  return {text, static_cast<size_t>(size)};
}

std::string CertificatePem(const Party& party) {
  return ToPem([&](BIO* out) { PEM_write_bio_X509(out, party.certificate.get()); });
}

std::string KeyPem(const Party& party) {
  return ToPem([&](BIO* out) {
    PEM_write_bio_PrivateKey(out, party.key.get(), nullptr, nullptr, 0, nullptr, nullptr);
  });
}

// Null if there is none.
template <typename T>
T* FromPem(std::string_view pem, T* (*read)(BIO*, T**, pem_password_cb*, void*)) {
  const std::unique_ptr<BIO, decltype(&BIO_free)> memory(
      BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())), BIO_free);
  // Without this, OpenSSL would ask for a passphrase at the terminal.
  const auto no_passphrase = [](char*, int, int, void*) { return -1; };
  T* object = memory ? read(memory.get(), nullptr, no_passphrase, nullptr) : nullptr;
  ERR_clear_error();
  return object;
}

Certificate ReadCertificate(std::string_view pem) {
  return {FromPem(pem, PEM_read_bio_X509_AUX), X509_free};
}

}  // namespace

bool IsCertificate(std::string_view pem) { return ReadCertificate(pem) != nullptr; }

Status CheckKey(const TlsIdentity& identity) {
  const KeyPair key(FromPem(identity.private_key, PEM_read_bio_PrivateKey), EVP_PKEY_free);
  if (!key) return Fail(Code::kInvalid, "it is not a PEM private key, or it needs a passphrase");
  const Certificate certificate = ReadCertificate(identity.certificate);
  if (certificate && X509_check_private_key(certificate.get(), key.get()) == 1) return {};
  ERR_clear_error();
  return Fail(Code::kInvalid, "it is not the key of the first certificate");
}

Result<LocalCertificates> MakeLocalCertificates(const std::vector<std::string>& names) {
  std::vector<std::string> alternatives;
  for (const std::string& name : names) {
    alternatives.push_back((ParseAddress(name) ? "IP:" : "DNS:") + name);
  }
  Party authority;
  Party server;
  const bool made = Describe(authority, "vtr local authority") &&
                    Issue(authority, authority,
                          {{NID_basic_constraints, "critical,CA:TRUE"},
                           {NID_key_usage, "critical,keyCertSign"},
                           {NID_subject_key_identifier, "hash"}}) &&
                    Describe(server, "vtr local server") &&
                    Issue(server, authority,
                          {{NID_basic_constraints, "critical,CA:FALSE"},
                           {NID_ext_key_usage, "serverAuth"},
                           {NID_authority_key_identifier, "keyid"},
                           {NID_subject_alt_name, Join(alternatives, ",")}});
  if (!made) {
    return Fail(Code::kInvalid, "cannot make a certificate for {}", Quote(Join(names, ", ")));
  }
  return LocalCertificates{CertificatePem(authority), {CertificatePem(server), KeyPem(server)}};
}

}  // namespace vtr::http
