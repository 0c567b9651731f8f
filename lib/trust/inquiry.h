#pragma once

#include <any>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "lib/base/effort.h"
#include "lib/jsonld/context_loader.h"
#include "lib/trust/assessment.h"
#include "lib/trust/evidence.h"
#include "lib/trust/finding.h"
#include "lib/trust/memo.h"
#include "lib/trust/rules.h"

namespace vtr::trust {

// What every assessment is a function of.
struct Circumstances {
  Evidence& evidence;
  const Rules& rules;
  absl::Time now;
  Memo& memo;
};

// What one subject may cost. The bytes are those of its presentations and of what they lead to.
inline constexpr size_t kMostBytesRead = size_t{64} << 20;
inline constexpr size_t kMostReferences = 1024;
inline constexpr size_t kMostAnchors = 256;

// A stranger's id or URL, cut to the length of one that we would fetch and fit to be stored.
std::string Clip(std::string_view text);

// A document that Pass1 holds.
struct Fetched {
  std::string url;
  std::string hash;
  Link::Kind kind = Link::Kind::kDidDocument;
};

// The rules' only window on the evidence while they assess one subject. It notes all that they
// look at, so a finding cannot rest on something that is missing from its inputs.
class Inquiry : public jsonld::ContextLoader {
 public:
  explicit Inquiry(const Circumstances& circumstances) : given_(circumstances) {}

  const Rules& rules() const { return given_.rules; }
  Memo& memo() { return given_.memo; }

  // A fresh inquiry. The caller records an input of its own for whatever is read through it.
  Inquiry Aside() const { return Inquiry(given_); }

  // Whether `time` has come. If it has not, the finding holds only until it does.
  bool HasCome(absl::Time time);
  absl::Time now() const { return given_.now; }
  // The first time still to come that was asked about since the last call.
  absl::Time TakeNextTime();

  // The copy in use of the first of the link's URLs that works; failing that, the first last good
  // copy. Fails with kUnavailable, as it does past kMostReferences of the kinds that DIDs share.
  Result<Fetched> Find(const Link& link);
  Result<Fetched> Find(Link::Kind kind, const std::string& url);
  // Fails with kUnavailable.
  Result<std::shared_ptr<const std::string>> Read(const Fetched& fetched);
  Result<std::shared_ptr<const jsonld::RemoteContext>> Load(const std::string& url) override;

  const ledger::CredentialSchema* FindSchema(const SchemaAddress& address);
  // The DID that a trust registry names; null when there is no such trust registry.
  const std::string* FindOwner(const std::string& registry, int64_t trust_registry_id);
  const ledger::GovernanceVersion* FindFramework(const std::string& registry,
                                                 int64_t trust_registry_id);
  // With any unrepaid slash of their accounts applied.
  std::vector<ledger::Permission> IssuerPermissions(const std::string& did,
                                                    const SchemaAddress& schema);
  bool IsListed(const std::string& did);
  // When a credential with these digests was anchored; unset if it was not. Fails with kUnavailable
  // until the registry has answered, and past kMostAnchors.
  Result<OptionalTime> FindAnchor(const std::string& registry,
                                  const std::vector<std::string>& digests);
  // Notes that the credential which FindAnchor did not find is worth asking for at each block.
  void MarkGenuine(const std::vector<std::string>& digests);

  // What `make` gave the first time that `key` was asked for. The Memo may forget a thing or have
  // no room for it, and thousands of one DID's credentials may need it.
  template <typename Make>
  auto Once(const std::string& key, const Make& make) {
    using Made = decltype(make());
    if (const auto done = done_.find(key); done != done_.end()) {
      return std::any_cast<Made>(done->second);
    }
    Made made = make();
    done_.emplace(key, made);
    return made;
  }

  // Counts work towards kMostBytesRead, whether or not the Memo spared it.
  void Spend(size_t bytes) { spent_ += bytes; }
  // A short document that runs into a library's limit costs about as much time as a long one.
  template <typename T>
  void SpendIfOverLimit(const Result<T>& result) {
    if (!result.ok() && result.error().code == Code::kLimitExceeded) Spend(kMostBytesRead / 128);
  }
  bool IsSpent() const {
    return spent_ + effort_.reading() * (kMostBytesRead / 128 / EffortMeter::kUnit) >
           kMostBytesRead;
  }

  void Record(Input input) { inputs_.insert(input); }
  void Report(const std::string& url, const std::string& error);
  const std::vector<DereferenceError>& dereference_errors() const { return errors_; }

  // The finding's subject, inputs, links and time.
  Finding Conclude(std::string subject) const;

 private:
  bool MayReferTo(const std::string& url);
  Result<std::shared_ptr<const jsonld::RemoteContext>> ReadContext(const Fetched& fetched);

  Circumstances given_;
  EffortMeter effort_;
  StringMap<std::any> done_;
  size_t spent_ = 0;
  StringSet references_;
  absl::flat_hash_set<Input> inputs_;
  std::vector<Link> wanted_;
  size_t anchors_sought_ = 0;
  std::vector<AwaitedAnchor> awaited_;
  std::set<std::string> status_lists_;
  StringSet reported_;
  std::vector<DereferenceError> errors_;
  absl::Time changes_at_ = absl::InfiniteFuture();
  absl::Time next_time_ = absl::InfiniteFuture();
};

}  // namespace vtr::trust
