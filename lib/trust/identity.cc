#include "lib/trust/identity.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/did/resolve.h"
#include "lib/json/parse.h"

namespace vtr::trust {
namespace {

constexpr size_t kMostAliases = 4;

// How far ahead of our clock did::Resolve lets an entry of a log be dated.
constexpr absl::Duration kLogClockSkew = absl::Minutes(5);

// A log is refused while an entry is dated ahead of our clock, and then mends by itself.
absl::Time WhenLogMayMend(std::string_view bytes, absl::Time now) {
  std::string storage;
  for (std::string_view log = Trim(DecodeText(bytes, storage)); !log.empty();) {
    const std::string_view line = log.substr(0, log.find('\n'));
    log = Trim(log.substr(line.size()));
    const auto entry = json::Parse(line);
    const OptionalTime time =
        entry.ok() ? ParseTime((*entry)["versionTime"].string()) : std::nullopt;
    if (!time) break;
    if (*time - kLogClockSkew > now) return *time - kLogClockSkew;
  }
  return absl::InfiniteFuture();
}

// Leaves what the DID's host serves in `bytes`.
Result<did::Document> ResolveDocument(Inquiry& inquiry, const std::string& did,
                                      std::shared_ptr<const std::string>& bytes) {
  const did::Options options{.now = inquiry.now(),
                             .accept_legacy_logs = !inquiry.rules().reject_legacy_logs};
  const did::Method method = did::MethodOf(did);
  if (method != did::Method::kWeb && method != did::Method::kWebvh) {
    return did::Resolve(did, {}, options);
  }
  ASSIGN_OR_RETURN(const std::string url, did::DocumentUrl(did));
  ASSIGN_OR_RETURN(const Fetched fetched, inquiry.Find({Link::Kind::kDidDocument, {url}, did}));
  ASSIGN_OR_RETURN(bytes, inquiry.Read(fetched));
  if (method == did::Method::kWeb || !did::NeedsWitnesses(*bytes)) {
    return did::Resolve(did, {*bytes}, options);
  }

  ASSIGN_OR_RETURN(const Fetched approvals,
                   inquiry.Find({Link::Kind::kWitnesses, {did::WitnessUrl(url)}, did}));
  ASSIGN_OR_RETURN(const auto witnesses, inquiry.Read(approvals));
  return did::Resolve(did, {*bytes, *witnesses}, options);
}

// Names everything that resolving `did` could read.
std::string SignerKey(Inquiry inquiry, const std::string& did) {
  std::string key = fmt::format("{} {}", inquiry.rules().reject_legacy_logs, did);
  const auto link = DocumentLink(did);
  if (!link) return key;
  const auto add = [&](const Result<Fetched>& fetched) {
    key += " " + (fetched.ok() ? fetched->hash : "none");
  };
  add(inquiry.Find(*link));
  if (did::MethodOf(did) == did::Method::kWebvh) {
    add(inquiry.Find({Link::Kind::kWitnesses, {did::WitnessUrl(link->urls[0])}, did}));
  }
  return key;
}

// The cause of a failure is the signer's own finding to tell: it can change while the keys do not.
std::shared_ptr<const ResolvedDid> RememberedSigner(Inquiry aside, const std::string& did) {
  std::string key = SignerKey(aside.Aside(), did);
  auto known = aside.memo().signers.Find(key);
  if (known && known->resolved_at <= aside.now() && aside.now() < known->good_until) return known;

  ResolvedDid fresh = Resolve(aside, did);
  const size_t size = ParsedSize(key.size() + (fresh.document.ok() ? fresh.bytes : 0));
  // A copy that could not be read is not a function of the key.
  const bool is_missing = !fresh.document.ok() && fresh.document.error().code == Code::kUnavailable;
  if (!fresh.document.ok())
    fresh.document = Fail(Code::kUnavailable, "{} does not resolve", Quote(did));
  if (is_missing) return std::make_shared<const ResolvedDid>(std::move(fresh));
  return aside.memo().signers.Put(std::move(key), std::move(fresh), size);
}

bool Names(const did::Document& document, const std::string& did) {
  return std::ranges::find(document.also_known_as(), did) != document.also_known_as().end();
}

}  // namespace

ResolvedDid Resolve(Inquiry& inquiry, const std::string& did) {
  std::shared_ptr<const std::string> bytes;
  ResolvedDid resolved{ResolveDocument(inquiry, did, bytes), inquiry.now()};
  const bool is_log = bytes && did::MethodOf(did) == did::Method::kWebvh;
  if (resolved.document.ok()) {
    resolved.good_until = resolved.document->next_key_expiry().value_or(absl::InfiniteFuture());
  } else if (is_log) {
    resolved.good_until = WhenLogMayMend(*bytes, inquiry.now());
  }
  if (bytes) resolved.bytes = bytes->size() - (is_log ? Trim(*bytes).rfind('\n') + 1 : 0);
  inquiry.HasCome(resolved.good_until);
  return resolved;
}

const ResolvedDid& ResolveSigner(Inquiry& inquiry, const std::string& did) {
  inquiry.Record(input::Keys(did));
  auto resolved =
      inquiry.Once("signer " + did, [&] { return RememberedSigner(inquiry.Aside(), did); });
  inquiry.HasCome(resolved->good_until);
  return *resolved;
}

Holder::Holder(Inquiry& inquiry, ResolvedDid own)
    : inquiry_(inquiry),
      own_(std::move(own)),
      also_known_as_(document().also_known_as().begin(), document().also_known_as().end()) {}

Result<const did::Document*> Holder::As(const std::string& did) {
  if (did == document().id()) return &document();
  auto alias = aliases_.find(did);
  if (alias == aliases_.end()) {
    if (aliases_.size() == kMostAliases || !MayBeAlias(did)) return nullptr;
    alias = aliases_.emplace(did, Resolve(inquiry_, did)).first;
    Result<did::Document>& named = alias->second.document;
    if (named.ok() && !Names(*named, document().id())) named = Fail(Code::kNotFound, "no alias");
  }
  const Result<did::Document>& other = alias->second.document;
  if (other.ok()) return &*other;
  if (other.error().code == Code::kUnavailable) return other.error();
  return nullptr;
}

bool Holder::Is(const std::string& did) {
  const auto document = As(did);
  return document.ok() && *document != nullptr;
}

absl::Time Holder::good_until() const {
  absl::Time time = own_.good_until;
  for (const auto& [did, alias] : aliases_) time = std::min(time, alias.good_until);
  return time;
}

// Only a did:web's alias is fetched for its sake; a did:webvh's must be tracked in its own right.
bool Holder::MayBeAlias(const std::string& did) {
  if (!also_known_as_.contains(did)) return false;
  const did::Method own = did::MethodOf(document().id());
  const did::Method other = did::MethodOf(did);
  return (own == did::Method::kWeb && other == did::Method::kWebvh) ||
         (own == did::Method::kWebvh && other == did::Method::kWeb && inquiry_.IsListed(did));
}

}  // namespace vtr::trust
