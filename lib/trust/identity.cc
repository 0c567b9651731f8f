#include "lib/trust/identity.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "lib/did/resolve.h"

namespace vtr::trust {
namespace {

constexpr size_t kMostAliases = 4;

// A log is refused while its newest entry is dated ahead of our clock, and then mends by itself.
constexpr absl::Duration kRefusedLogLifetime = absl::Hours(1);

Result<did::Document> ResolveDocument(Inquiry& inquiry, const std::string& did, bool& from_log) {
  const did::Options options{.now = inquiry.now(),
                             .accept_legacy_logs = !inquiry.rules().reject_legacy_logs};
  const did::Method method = did::MethodOf(did);
  if (method != did::Method::kWeb && method != did::Method::kWebvh) {
    return did::Resolve(did, {}, options);
  }
  ASSIGN_OR_RETURN(const std::string url, did::DocumentUrl(did));
  ASSIGN_OR_RETURN(const Fetched fetched, inquiry.Find({Link::Kind::kDidDocument, {url}, did}));
  ASSIGN_OR_RETURN(const auto bytes, inquiry.Read(fetched));
  from_log = method == did::Method::kWebvh;
  if (!from_log || !did::NeedsWitnesses(*bytes)) return did::Resolve(did, {*bytes}, options);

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
    add(inquiry.Find(Link::Kind::kWitnesses, did::WitnessUrl(link->urls[0])));
  }
  return key;
}

size_t SizeOf(const ResolvedDid& resolved) {
  size_t size = 4096;
  if (!resolved.document.ok()) return size;
  size += 256 * resolved.document->KeysFor(did::Purpose::kAssertion).size();
  for (const did::Service& service : resolved.document->services()) {
    size += 256 + service.id.size();
    for (const std::string& endpoint : service.endpoints) size += 32 + endpoint.size();
  }
  return size;
}

bool Names(const did::Document& document, const std::string& did) {
  return std::ranges::find(document.also_known_as(), did) != document.also_known_as().end();
}

}  // namespace

ResolvedDid Resolve(Inquiry& inquiry, const std::string& did) {
  bool from_log = false;
  ResolvedDid resolved{ResolveDocument(inquiry, did, from_log), absl::InfiniteFuture()};
  if (resolved.document.ok()) {
    resolved.good_until = resolved.document->next_key_expiry().value_or(absl::InfiniteFuture());
  } else if (from_log && resolved.document.error().code == Code::kInvalid) {
    resolved.good_until = inquiry.now() + kRefusedLogLifetime;
  }
  inquiry.HasCome(resolved.good_until);
  return resolved;
}

std::shared_ptr<const ResolvedDid> ResolveSigner(Inquiry& inquiry, const std::string& did) {
  inquiry.Record(input::Keys(did));
  std::string key = SignerKey(inquiry.Aside(), did);
  auto resolved = inquiry.memo().signers.Find(key);
  if (!resolved || resolved->good_until <= inquiry.now()) {
    Inquiry aside = inquiry.Aside();
    ResolvedDid fresh = Resolve(aside, did);
    // Missing documents are not a function of the key, so that outcome is not remembered.
    const bool missing = !fresh.document.ok() && fresh.document.error().code == Code::kUnavailable;
    // The cause is the signer's own finding to tell: it can change while the keys do not.
    if (!fresh.document.ok()) {
      fresh.document = Fail(Code::kUnavailable, "{} does not resolve", Quote(did));
    }
    const size_t size = SizeOf(fresh);
    resolved = missing ? std::make_shared<const ResolvedDid>(std::move(fresh))
                       : inquiry.memo().signers.Put(std::move(key), std::move(fresh), size);
  }
  inquiry.HasCome(resolved->good_until);
  return resolved;
}

const did::Document* Holder::As(const std::string& did) {
  if (did == document_.id()) return &document_;
  if (const auto known = aliases_.find(did); known != aliases_.end()) return known->second.get();
  if (aliases_.size() == kMostAliases || !Names(document_, did)) return nullptr;
  return aliases_.emplace(did, ResolveAlias(did)).first->second.get();
}

std::unique_ptr<did::Document> Holder::ResolveAlias(const std::string& did) {
  const did::Method own = did::MethodOf(document_.id());
  const did::Method other = did::MethodOf(did);
  // Only a did:web's alias is fetched for its sake; a did:webvh's must be tracked in its own right.
  const bool at_hand =
      (own == did::Method::kWeb && other == did::Method::kWebvh) ||
      (own == did::Method::kWebvh && other == did::Method::kWeb && inquiry_.IsListed(did));
  if (!at_hand) return nullptr;
  auto alias = Resolve(inquiry_, did).document;
  if (!alias.ok() || !Names(*alias, document_.id())) return nullptr;
  return std::make_unique<did::Document>(*std::move(alias));
}

}  // namespace vtr::trust
