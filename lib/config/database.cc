#include "lib/config/database.h"

#include <libpq-fe.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/config/addresses.h"
#include "lib/config/files.h"

namespace vtr::config {
namespace {

// An unescaped "@" or "/" in a URL's password spills the rest of it into the host, the port or the
// database's name, which libpq would then print in its errors.
bool IsMisread(std::string_view keyword, std::string_view value) {
  if (keyword == "port") return value.find_first_not_of("0123456789,") != value.npos;
  if (keyword == "host" && (value.starts_with('/') || value.starts_with('@'))) return false;
  return (keyword == "host" || keyword == "dbname") && value.find('@') != value.npos;
}

std::optional<DatabaseParameters> ParametersIn(const std::string& text) {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(
      PQconninfoParse(text.c_str(), nullptr), PQconninfoFree);
  if (!options || text.find('\0') != text.npos) return std::nullopt;
  DatabaseParameters parameters;
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (option->val == nullptr) continue;
    if (IsMisread(option->keyword, option->val)) return std::nullopt;
    parameters[option->keyword] = option->val;
  }
  return parameters;
}

std::string EscapeValue(std::string_view value) {
  std::string escaped;
  for (const char c : value) {
    if (c == '\'' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return escaped;
}

Status AddUrl(const std::string& url, DatabaseParameters& parameters) {
  for (const auto& [keyword, value] : ParametersIn(url).value_or(DatabaseParameters())) {
    if (parameters.try_emplace(keyword, value).first->second == value) continue;
    std::string name = keyword;
    std::ranges::transform(name, name.begin(), toupper);
    return Fail(Code::kInvalid, "POSTGRES_{} differs from the {} in DATABASE_URL; remove one", name,
                keyword);
  }
  return {};
}

bool IsScalarText(const json::Value& value) {
  return value.is_number() || (value.is_string() && value.string().find('\0') == std::string::npos);
}

}  // namespace

Result<std::string> ReadDatabaseUrl(const Given& given) {
  std::string url = given.Verbatim();
  const std::string scheme = LowerAscii(url.substr(0, url.find(':')));
  if (scheme == "postgres" || scheme == "postgresql") url.replace(0, scheme.size(), scheme);
  if (ParametersIn(url)) return url;
  return Fail(Code::kInvalid,
              "{} is not valid: it must look like postgresql://user:password@host:5432/database, "
              "with only libpq's parameters after a \"?\", and with @ / % and spaces in the "
              "password written %40 %2F %25 and %20",
              given.name);
}

Result<std::string> ReadDatabaseHost(const Given& given) {
  return given.Text().starts_with('/') ? ReadPath(given, "") : ReadHost(given);
}

Result<std::string> ReadDatabasePort(const Given& given) {
  ASSIGN_OR_RETURN(const uint16_t port, ReadPort(given));
  if (port == 0) return given.Refuse("it must be the server's port, usually 5432");
  return std::to_string(port);
}

Result<std::string> ReadDatabaseName(const Given& given) {
  if (!IsScalarText(given.value)) return given.Refuse("it must be a name");
  return given.Text();
}

Result<std::string> ReadPassword(const Given& given) {
  if (!IsScalarText(given.value)) return Fail(Code::kInvalid, "{} must be text", given.name);
  const std::string password = given.value.is_string() ? given.value.string() : given.Text();
  return password.substr(0, password.find_last_not_of("\r\n") + 1);
}

Result<std::string> ReadSslMode(const Given& given) {
  std::string mode = LowerAscii(given.Text());
  std::ranges::replace(mode, '_', '-');
  for (const char* known : {"disable", "allow", "prefer", "require", "verify-ca", "verify-full"}) {
    if (mode == known) return mode;
  }
  return given.Refuse("it must be verify-full, verify-ca, require, prefer, allow or disable");
}

Result<std::string> ConnectionString(const std::string& url, DatabaseParameters parameters) {
  if (parameters.empty()) return url;
  if (url.empty() && !parameters.contains("host")) {
    return Fail(Code::kInvalid,
                "POSTGRES_HOST is not set, though other POSTGRES_* settings are; set it too, or "
                "unset them");
  }
  const bool has_root = parameters.contains("sslrootcert");
  RETURN_IF_ERROR(AddUrl(url, parameters));
  // In libpq's default mode, a server that fails the check is then dialled without TLS.
  if (has_root) parameters.try_emplace("sslmode", "verify-full");
  std::vector<std::string> pairs;
  for (const auto& [keyword, value] : parameters) {
    pairs.push_back(fmt::format("{}='{}'", keyword, EscapeValue(value)));
  }
  return Join(pairs, " ");
}

std::vector<std::string> PasswordsIn(const std::string& connection_string) {
  std::vector<std::string> passwords;
  for (const auto& [keyword, value] :
       ParametersIn(connection_string).value_or(DatabaseParameters())) {
    if (!keyword.ends_with("password")) continue;
    passwords.insert(passwords.end(), {value, EscapeValue(value), PercentEncode(value)});
  }
  return passwords;
}

}  // namespace vtr::config
