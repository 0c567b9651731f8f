#include "sandbox/genesis.h"

#include <filesystem>

#include "lib/base/file.h"
#include "lib/base/time.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::sandbox {
namespace {

constexpr absl::Duration kLongestLife = absl::Hours(24 * 330);

Error Unusable(const std::string& path, std::string_view why) {
  return Fail(Code::kInvalid,
              "{} is {}: start with --reset, and delete the database of any resolver that followed "
              "this sandbox",
              path, why);
}

Result<Genesis> ReadGenesis(const std::string& path) {
  ASSIGN_OR_RETURN(const std::string text, ReadFile(path));
  const Result<json::Value> saved = json::Parse(text);
  const OptionalTime time = saved.ok() ? ParseTime((*saved)["time"].string()) : std::nullopt;
  if (!time) return Unusable(path, "damaged");
  if (Now() - *time > kLongestLife) return Unusable(path, "too old");
  return Genesis{*time,
                 {.authority = (*saved)["authority"].string(),
                  .server = {(*saved)["certificate"].string(), (*saved)["key"].string()}}};
}

}  // namespace

// Works under another name, so that the file is either absent or complete.
Status SaveGenesis(const Genesis& genesis, const std::string& folder) {
  const std::string path = folder + "/genesis.json";
  const json::Object saved = {{"time", vtr::FormatTime(genesis.time)},
                              {"authority", genesis.certificates.authority},
                              {"certificate", genesis.certificates.server.certificate},
                              {"key", genesis.certificates.server.private_key}};
  const std::string draft = path + ".new";
  RETURN_IF_ERROR(WriteFile(draft, json::Write(saved)));
  using std::filesystem::perms;
  std::error_code error;
  std::filesystem::permissions(draft, perms::owner_read | perms::owner_write, error);
  if (!error) std::filesystem::rename(draft, path, error);
  if (error) return Fail(Code::kUnavailable, "cannot write {}: {}", path, error.message());
  return {};
}

Result<Genesis> NewGenesis() {
  Genesis genesis = {.time = Now()};
  ASSIGN_OR_RETURN(genesis.certificates, http::MakeLocalCertificates({"*.sandbox.localhost"}));
  return genesis;
}

Result<Genesis> FindGenesis(const std::string& folder) {
  const std::string path = folder + "/genesis.json";
  std::error_code ignored;  // Saving then fails, and says why.
  return std::filesystem::exists(path, ignored) ? ReadGenesis(path) : NewGenesis();
}

}  // namespace vtr::sandbox
