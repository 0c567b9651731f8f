#include "lib/trust/shared_credential.h"

#include <algorithm>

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

bool HasSameContexts(Inquiry& inquiry, const SharedCredential& shared) {
  return std::ranges::all_of(shared.contexts, [&](const auto& entry) {
    return Describe(inquiry.Aside().Load(entry.first)) == entry.second;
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

}  // namespace

Result<std::shared_ptr<const SharedCredential>> FindSharedCredential(Inquiry& inquiry,
                                                                     Link::Kind kind,
                                                                     const std::string& url) {
  ASSIGN_OR_RETURN(const Fetched fetched, inquiry.Find(kind, url));
  auto known = inquiry.memo().credentials.Find(fetched.hash);
  if (known && HasSameContexts(inquiry, *known)) {
    for (const auto& [context, digest] : known->contexts) std::ignore = inquiry.Load(context);
    return known;
  }

  ASSIGN_OR_RETURN(const auto bytes, inquiry.Read(fetched));
  ContextLog log(inquiry);
  auto credential = credential::ParseCredential(*bytes, log);
  std::string key = fetched.hash;
  for (const auto& [context, digest] : log.entries) key += crypto::Sha256(digest);
  return inquiry.memo().credentials.Put(
      fetched.hash, {crypto::Sha256(key), std::move(log.entries), std::move(credential)},
      ParsedSize(bytes->size()));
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
  std::string key = ProofKey(shared, issuer) + " " + url;
  if (auto known = inquiry.memo().status_lists.Find(key)) return known;
  auto list = VerifyAndReadList(shared, issuer, url);
  const size_t size = ParsedSize(key.size()) + (list.ok() ? list->bit_count() / 8 : 0);
  return inquiry.memo().status_lists.Put(std::move(key), std::move(list), size);
}

}  // namespace vtr::trust
