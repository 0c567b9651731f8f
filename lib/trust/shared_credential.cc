#include "lib/trust/shared_credential.h"

#include <algorithm>

#include "lib/credential/skim.h"
#include "lib/crypto/digest.h"

namespace vtr::trust {
namespace {

using LoadedContext = Result<std::shared_ptr<const jsonld::RemoteContext>>;

std::string Describe(const LoadedContext& context) {
  return context.ok() ? (*context)->digest : context.error().message;
}

// Passes each request on, and notes what came back.
class ContextLog : public jsonld::ContextLoader {
 public:
  explicit ContextLog(Inquiry& inquiry) : inquiry_(inquiry) {}

  LoadedContext Load(const std::string& url) override {
    LoadedContext context = inquiry_.Load(url);
    entries.emplace_back(url, Describe(context));
    return context;
  }

  std::vector<std::pair<std::string, std::string>> entries;

 private:
  Inquiry& inquiry_;
};

// Stops at the first difference, so it asks for nothing that reading the credential would not.
bool HasSameContexts(Inquiry& inquiry, const SharedCredential& shared) {
  return std::ranges::all_of(shared.contexts, [&](const auto& entry) {
    return Describe(inquiry.Load(entry.first)) == entry.second;
  });
}

std::string ProofKey(const SharedCredential& shared, const did::Document& issuer) {
  return shared.key + issuer.KeysDigest() + issuer.id();
}

Result<credential::StatusList> VerifyAndReadList(const SharedCredential& shared,
                                                 const did::Document& issuer,
                                                 const std::string& url) {
  ASSIGN_OR_RETURN(const auto verified, credential::VerifyCredential(*shared.credential, issuer));
  return credential::ReadStatusList(verified, url);
}

// A context can make long members of a short text.
size_t SizeOfMembers(const credential::Credential& credential) {
  size_t size = credential.id().size() + credential.issuer().size() +
                credential.subject_id().size() + credential.schema_id().size();
  for (const std::string& type : credential.types()) size += type.size();
  for (const std::string& path : credential.unsigned_claims()) size += path.size();
  for (const credential::StatusEntry& entry : credential.statuses()) {
    size += entry.type.size() + entry.purpose.size() + entry.list_url.size();
  }
  return size;
}

using Shared = Result<std::shared_ptr<const SharedCredential>>;

Shared RememberedCredential(Inquiry& inquiry, const Fetched& fetched) {
  auto known = inquiry.memo().credentials.Find(fetched.hash);
  if (known && HasSameContexts(inquiry, *known)) {
    EffortMeter::Repeat(known->effort);
    return known;
  }

  ASSIGN_OR_RETURN(const auto bytes, inquiry.Read(fetched));
  ContextLog log(inquiry);
  const EffortMeter effort;
  auto read = credential::ParseCredential(*bytes, log);
  std::string subject_id =
      read.ok() ? read->subject_id() : credential::GlanceAtDocument(*bytes).subject_id;
  std::string key = fetched.hash;
  for (const auto& [context, digest] : log.entries) key += crypto::Sha256(digest);
  const size_t size = bytes->size() + (read.ok() ? SizeOfMembers(*read) : 0);
  return inquiry.memo().credentials.Put(
      fetched.hash,
      {crypto::Sha256(key), std::move(log.entries), std::move(read), std::move(subject_id), size,
       effort.reading()},
      ParsedSize(size));
}

std::shared_ptr<const Result<credential::StatusList>> RememberedList(Memo& memo, std::string key,
                                                                     const SharedCredential& shared,
                                                                     const did::Document& issuer,
                                                                     const std::string& url) {
  if (auto known = memo.status_lists.Find(key)) return known;
  auto list = VerifyAndReadList(shared, issuer, url);
  const size_t size = ParsedSize(key.size()) + (list.ok() ? list->bit_count() / 8 : 0);
  return memo.status_lists.Put(std::move(key), std::move(list), size);
}

}  // namespace

Shared FindSharedCredential(Inquiry& inquiry, Link::Kind kind, const std::string& url) {
  ASSIGN_OR_RETURN(const Fetched fetched, inquiry.Find(kind, url));
  return inquiry.Once("credential " + fetched.hash, [&]() -> Shared {
    ASSIGN_OR_RETURN(auto shared, RememberedCredential(inquiry, fetched));
    inquiry.Spend(shared->bytes);
    inquiry.SpendIfOverLimit(shared->credential);
    return shared;
  });
}

Status VerifySharedCredential(Inquiry& inquiry, const SharedCredential& shared,
                              const did::Document& issuer) {
  std::string key = ProofKey(shared, issuer);
  if (const auto known = inquiry.memo().proofs.Find(key)) return *known;
  const auto verified = credential::VerifyCredential(*shared.credential, issuer);
  const size_t size = ParsedSize(key.size());
  return *inquiry.memo().proofs.Put(std::move(key), verified.ok() ? Status() : verified.error(),
                                    size);
}

std::shared_ptr<const Result<credential::StatusList>> ReadSharedStatusList(
    Inquiry& inquiry, const SharedCredential& shared, const did::Document& issuer,
    const std::string& url) {
  const std::string key = ProofKey(shared, issuer) + " " + url;
  return inquiry.Once("list " + key, [&] {
    auto list = RememberedList(inquiry.memo(), key, shared, issuer, url);
    if (list->ok()) inquiry.Spend((*list)->bit_count() / 8);
    inquiry.SpendIfOverLimit(*list);
    return list;
  });
}

}  // namespace vtr::trust
