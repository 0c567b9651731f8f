#include "lib/config/database.h"

#include <libpq-fe.h>

#include <memory>

#include "lib/base/text.h"
#include "lib/config/values.h"

namespace vtr::config {
namespace {

// An unescaped "@" or "/" in a URL's password spills the rest of it into the host, the port or the
// database's name, which libpq would then print in its errors.
bool IsMisread(const PQconninfoOption& option) {
  const std::string_view keyword = option.keyword;
  const std::string_view value = option.val != nullptr ? option.val : "";
  if (keyword == "port") return value.find_first_not_of("0123456789,") != value.npos;
  if (keyword == "host" && (value.starts_with('/') || value.starts_with('@'))) return false;
  return (keyword == "host" || keyword == "dbname") && value.find('@') != value.npos;
}

bool LibpqReads(const std::string& text) {
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options(
      PQconninfoParse(text.c_str(), nullptr), PQconninfoFree);
  if (!options || text.find('\0') != text.npos) return false;
  for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
    if (IsMisread(*option)) return false;
  }
  return true;
}

bool IsScalarText(const json::Value& value) {
  return value.is_number() || (value.is_string() && value.string().find('\0') == std::string::npos);
}

}  // namespace

Result<std::string> ReadDatabaseUrl(const Given& given) {
  std::string url = given.Verbatim();
  const std::string scheme = LowerAscii(url.substr(0, url.find(':')));
  if (scheme == "postgres" || scheme == "postgresql") url.replace(0, scheme.size(), scheme);
  if (LibpqReads(url)) return url;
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

std::string ConnectionString(const std::map<std::string, std::string>& parameters) {
  std::vector<std::string> pairs;
  for (const auto& [keyword, value] : parameters) {
    std::string escaped;
    for (const char c : value) {
      if (c == '\'' || c == '\\') escaped += '\\';
      escaped += c;
    }
    pairs.push_back(fmt::format("{}='{}'", keyword, escaped));
  }
  return Join(pairs, " ");
}

}  // namespace vtr::config
