#include "lib/trust/inquiry.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "lib/base/text.h"
#include "lib/ledger/permission.h"

namespace vtr::trust {

std::string Clip(std::string_view text) { return CleanUtf8(text.substr(0, kLongestUrl)); }

bool Inquiry::HasCome(absl::Time time) {
  if (time <= given_.now) return true;
  changes_at_ = std::min(changes_at_, time);
  next_time_ = std::min(next_time_, time);
  return false;
}

absl::Time Inquiry::TakeNextTime() { return std::exchange(next_time_, absl::InfiniteFuture()); }

bool Inquiry::MayReferTo(const std::string& url) {
  if (references_.size() < kMostReferences) references_.insert(Clip(url));
  return references_.contains(Clip(url));
}

Result<Fetched> Inquiry::Find(const Link& link) {
  std::optional<Fetched> last_good;
  std::string first_error;
  for (auto url = link.urls.begin(); url != link.urls.end(); ++url) {
    Copy copy = {.error = "only HTTPS URLs of at most 2,048 bytes are fetched"};
    bool is_untried = false;
    if (IsFetchable(*url)) {
      Record(input::Url(*url));
      const Copy* found = given_.evidence.FindCopy(*url);
      is_untried = found == nullptr;
      copy = is_untried ? Copy{.error = "it has not been fetched yet"} : *found;
    }
    if (copy.error.empty()) return Fetched{*url, copy.document, link.kind};
    if (is_untried && !reported_.contains(*url)) {
      Link& wanted = wanted_.emplace_back(Link{.kind = link.kind, .did = link.did});
      std::copy_if(url, link.urls.end(), std::back_inserter(wanted.urls), IsFetchable);
    }
    Report(*url, copy.error);
    if (!last_good && !copy.document.empty()) last_good = {*url, copy.document, link.kind};
    if (first_error.empty()) first_error = fmt::format("{}: {}", Quote(*url), copy.error);
    // Its fallbacks matter only once it has failed.
    if (is_untried) break;
  }
  if (last_good) return *last_good;
  return Fail(Code::kUnavailable, "cannot fetch {}", first_error);
}

Result<Fetched> Inquiry::Find(Link::Kind kind, const std::string& url) {
  if (!MayReferTo(url)) {
    return Fail(Code::kUnavailable, "a DID may refer to {} VTJSCs, status lists and contexts",
                kMostReferences);
  }
  if (kind == Link::Kind::kStatusList && IsFetchable(url)) status_lists_.insert(url);
  return Find({.kind = kind, .urls = {url}});
}

Result<std::shared_ptr<const std::string>> Inquiry::Read(const Fetched& fetched) {
  auto bytes = given_.evidence.FindDocument(fetched.hash);
  if (!bytes) return Fail(Code::kUnavailable, "the copy of {} is lost", Quote(fetched.url));
  // Pass1 lets more through from any URL that looks like a DID log's.
  if (fetched.kind != Link::Kind::kDidDocument && bytes->size() > kLargestDocument) {
    Spend(bytes->size());
    return Fail(Code::kUnavailable, "{} is larger than {} MiB", Quote(fetched.url),
                kLargestDocument >> 20);
  }
  return bytes;
}

Result<std::shared_ptr<const jsonld::RemoteContext>> Inquiry::Load(const std::string& url) {
  ASSIGN_OR_RETURN(const Fetched fetched, Find(Link::Kind::kContext, url));
  return Once("context " + fetched.hash, [&] { return ReadContext(fetched); });
}

Result<std::shared_ptr<const jsonld::RemoteContext>> Inquiry::ReadContext(const Fetched& fetched) {
  auto shared = memo().contexts.Find(fetched.hash);
  if (!shared) {
    ASSIGN_OR_RETURN(const auto bytes, Read(fetched));
    shared = memo().contexts.Put(fetched.hash, {jsonld::ParseRemoteContext(*bytes), bytes->size()},
                                 ParsedSize(bytes->size()));
  }
  Spend(shared->bytes);
  return shared->context;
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
  return Once("listing " + did, [&] { return given_.evidence.IsListed(did); });
}

Result<OptionalTime> Inquiry::FindAnchor(const std::string& registry,
                                         const std::vector<std::string>& digests) {
  if (++anchors_sought_ > kMostAnchors) {
    return Fail(Code::kUnavailable, "a DID may present {} credentials that need an anchor",
                kMostAnchors);
  }
  Record(input::AnchorOf(registry, digests[0]));
  const std::optional<Anchor> anchor = given_.evidence.FindAnchor(registry, digests);
  if (!anchor || !anchor->created) awaited_.push_back({registry, digests});
  if (anchor) return anchor->created;
  return Fail(Code::kUnavailable, "it is not known whether {} holds its digest", registry);
}

void Inquiry::MarkGenuine(const std::vector<std::string>& digests) {
  for (AwaitedAnchor& awaited : awaited_) awaited.is_genuine |= awaited.digests == digests;
}

void Inquiry::Report(const std::string& url, const std::string& error) {
  if (reported_.insert(Clip(url)).second) errors_.push_back({Clip(url), error});
}

Finding Inquiry::Conclude(std::string subject) const {
  Finding finding{.subject = std::move(subject),
                  .inputs = {inputs_.begin(), inputs_.end()},
                  .wanted = wanted_,
                  .awaited = awaited_,
                  .changes_at = changes_at_,
                  .status_lists = {status_lists_.begin(), status_lists_.end()}};
  std::ranges::sort(finding.inputs);
  return finding;
}

}  // namespace vtr::trust
