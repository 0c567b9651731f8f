#include "lib/trust/inquiry.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"
#include "lib/ledger/permission.h"

namespace vtr::trust {

bool Inquiry::HasCome(absl::Time time) {
  if (time <= given_.now) return true;
  changes_at_ = std::min(changes_at_, time);
  next_time_ = std::min(next_time_, time);
  return false;
}

absl::Time Inquiry::TakeNextTime() { return std::exchange(next_time_, absl::InfiniteFuture()); }

Result<Fetched> Inquiry::Find(const Link& link) {
  std::optional<Fetched> last_good;
  std::string first_error;
  for (const std::string& url : link.urls) {
    Copy copy = {.error = "only HTTPS URLs of at most 2,048 bytes are fetched"};
    if (IsFetchable(url)) {
      Record(input::Url(url));
      if (link.kind == Link::Kind::kStatusList) status_lists_.insert(url);
      if (const Copy* found = given_.evidence.FindCopy(url)) {
        copy = *found;
      } else {
        copy.error = "it has not been fetched yet";
        if (!reported_.contains(url)) wanted_.push_back({link.kind, {url}, link.did});
      }
    }
    if (copy.error.empty()) return Fetched{url, copy.document};
    Report(url, copy.error);
    if (!last_good && !copy.document.empty()) last_good = {url, copy.document};
    if (first_error.empty()) first_error = fmt::format("{}: {}", Quote(url), copy.error);
  }
  if (last_good) return *last_good;
  return Fail(Code::kUnavailable, "cannot fetch {}", first_error);
}

Result<Fetched> Inquiry::Find(Link::Kind kind, const std::string& url) {
  return Find({.kind = kind, .urls = {url}});
}

Result<std::shared_ptr<const std::string>> Inquiry::Read(const Fetched& fetched) {
  auto bytes = given_.evidence.FindDocument(fetched.hash);
  if (!bytes) return Fail(Code::kUnavailable, "the copy of {} is lost", Quote(fetched.url));
  return bytes;
}

Result<std::shared_ptr<const jsonld::RemoteContext>> Inquiry::Load(const std::string& url) {
  ASSIGN_OR_RETURN(const Fetched fetched, Find(Link::Kind::kContext, url));
  if (const auto known = memo().contexts.Find(fetched.hash)) return *known;
  ASSIGN_OR_RETURN(const auto bytes, Read(fetched));
  return *memo().contexts.Put(fetched.hash, jsonld::ParseRemoteContext(*bytes),
                              ParsedSize(bytes->size()));
}

const ledger::CredentialSchema* Inquiry::FindSchema(const SchemaAddress& address) {
  Record(input::Schema(address.registry, address.id));
  return given_.evidence.FindSchema(address.registry, address.id);
}

const std::string* Inquiry::FindOwner(const std::string& registry, int64_t trust_registry_id) {
  Record(input::TrustRegistryOwner(registry, trust_registry_id));
  const auto* found = given_.evidence.FindTrustRegistry(registry, trust_registry_id);
  return found != nullptr ? &found->did : nullptr;
}

const ledger::GovernanceVersion* Inquiry::FindFramework(const std::string& registry,
                                                        int64_t trust_registry_id) {
  Record(input::Framework(registry, trust_registry_id));
  const auto* found = given_.evidence.FindTrustRegistry(registry, trust_registry_id);
  return found != nullptr ? found->ActiveFramework() : nullptr;
}

std::vector<ledger::Permission> Inquiry::IssuerPermissions(const std::string& did,
                                                           const SchemaAddress& schema) {
  Record(input::IssuerPermissions(did, schema.registry, schema.id));
  std::vector<ledger::Permission> permissions;
  for (const ledger::Permission& permission : given_.evidence.PermissionsOf(did)) {
    if (permission.role != ledger::Role::kIssuer || permission.schema_id != schema.id ||
        permission.registry != schema.registry) {
      continue;
    }
    Record(input::AccountSlash(permission.registry, permission.grantee));
    const auto* deposit = given_.evidence.FindDeposit(permission.registry, permission.grantee);
    permissions.push_back(ledger::WithAccountSlash(
        permission, deposit != nullptr ? ledger::UnrepaidSlash(*deposit) : std::nullopt));
  }
  return permissions;
}

bool Inquiry::IsListed(const std::string& did) {
  Record(input::Listing(did));
  return given_.evidence.IsListed(did);
}

void Inquiry::Report(const std::string& url, const std::string& error) {
  constexpr size_t kLongestUrlShown = 2048;
  if (!reported_.insert(url).second) return;
  errors_.push_back({CleanUtf8(url.substr(0, kLongestUrlShown)), error});
}

Finding Inquiry::Conclude(std::string subject) const {
  Finding finding{.subject = std::move(subject),
                  .inputs = {inputs_.begin(), inputs_.end()},
                  .wanted = wanted_,
                  .changes_at = changes_at_,
.status_lists = {status_lists_.begin(), status_lists_.end()}};
  std::ranges::sort(finding.inputs);
  return finding;
}

}  // namespace vtr::trust
