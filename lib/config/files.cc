#include "lib/config/files.h"

#include <filesystem>

#include "lib/base/file.h"
#include "lib/base/text.h"

namespace vtr::config {
namespace {

Result<std::string> ReadCertificates(const Given& given, std::string_view home) {
  ASSIGN_OR_RETURN(std::string pem, ReadTextFile(given, home));
  if (http::IsCertificate(pem)) return pem;
  return given.Refuse(
      "that file holds no PEM certificate; convert it with openssl x509 -inform der");
}

}  // namespace

Result<std::string> ReadPath(const Given& given, std::string_view home) {
  std::string path = given.Verbatim();
  if (path == "~" || path.starts_with("~/")) {
    if (home.empty()) return given.Refuse("HOME is not set; give the whole path");
    path.replace(0, 1, home);
  }
  std::error_code error;
  const std::filesystem::path absolute = std::filesystem::absolute(path, error);
  if (!given.value.is_string() || error || path.find('\0') != path.npos) {
    return given.Refuse("it must be a path");
  }
  return absolute.string();
}

Result<std::string> ReadTextFile(const Given& given, std::string_view home) {
  ASSIGN_OR_RETURN(const std::string path, ReadPath(given, home));
  const Result<std::string> bytes = ReadFile(path);
  if (!bytes.ok()) {
    return Fail(Code::kInvalid, "{} must be the path of a file that can be read: {}", given.name,
                Trim(Split(bytes.error().message, ':').back()));
  }
  std::string storage;
  std::string text(DecodeText(*bytes, storage));
  std::erase(text, '\r');
  return text;
}

Result<std::string> ReadCaFile(const Given& given, std::string_view home) {
  RETURN_IF_ERROR(ReadCertificates(given, home));
  return ReadPath(given, home);
}

Result<http::TlsIdentity> ReadIdentity(const Givens& givens, std::string_view certificate_name,
                                       std::string_view key_name, std::string_view home) {
  http::TlsIdentity identity;
  const bool has_key = givens.contains(key_name);
  if (givens.contains(certificate_name) != has_key) {
    return Fail(Code::kInvalid, "{} is set, but {} is not; set both or neither",
                has_key ? key_name : certificate_name, has_key ? certificate_name : key_name);
  }
  if (!has_key) return identity;
  ASSIGN_OR_RETURN(identity.certificate, ReadCertificates(givens.at(certificate_name), home));
  ASSIGN_OR_RETURN(identity.private_key, ReadTextFile(givens.at(key_name), home));
  if (const Status fits = http::CheckKey(identity); !fits.ok()) {
    return Fail(Code::kInvalid, "{} does not go with {}: {}", givens.at(key_name).name,
                givens.at(certificate_name).name, fits.error().message);
  }
  return identity;
}

}  // namespace vtr::config
