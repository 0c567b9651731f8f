#include "lib/trust/offer.h"

#include <algorithm>
#include <set>

#include "lib/base/text.h"
#include "lib/trust/describe.h"

namespace vtr::trust {
namespace {

// What is held, and the offer's own evidence where that has none.
class SuppliedEvidence final : public Evidence {
 public:
  enum class First { kHeld, kSupplied };

  SuppliedEvidence(Evidence& held, const Offer& offer, First first)
      : held_(held), offer_(offer), first_(first) {}

  const Copy* FindCopy(const std::string& url) override {
    const Copy* copy = held_.FindCopy(url);
    if (!MayBeSupplied(url)) return copy;
    const bool is_held = copy != nullptr && !copy->document.empty();
    const bool is_supplied = offer_.documents.contains(url);
    has_rival |= is_held && is_supplied;
    if (is_supplied && (!is_held || first_ == First::kSupplied)) {
      return &(copies_[url] = {.document = std::string(kSupplied) + url});
    }
    if (!is_held) missing_urls.insert(url);
    return copy != nullptr ? copy : &(copies_[url] = {.error = "it is not held; supply it"});
  }

  std::shared_ptr<const std::string> FindDocument(const std::string& hash) override {
    if (!hash.starts_with(kSupplied)) return held_.FindDocument(hash);
    return std::make_shared<const std::string>(offer_.documents.at(hash.substr(kSupplied.size())));
  }

  std::optional<Anchor> FindAnchor(const std::string& registry,
                                   const std::vector<std::string>& digests) override {
    if (const auto held = held_.FindAnchor(registry, digests)) return held;
    const OptionalTime supplied = ledger::FirstAnchored(digests, offer_.anchors);
    is_anchor_supplied = supplied.has_value();
    return supplied ? std::optional(Anchor{supplied}) : std::nullopt;
  }

  const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) override {
    return held_.FindSchema(registry, id);
  }
  const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry, int64_t id) override {
    return held_.FindTrustRegistry(registry, id);
  }
  const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                          const std::string& account) override {
    return held_.FindDeposit(registry, account);
  }
  std::span<const ledger::Permission> PermissionsOf(const std::string& did) override {
    return held_.PermissionsOf(did);
  }
  bool IsListed(const std::string& did) override { return held_.IsListed(did); }

  std::set<std::string> missing_urls;
  bool is_anchor_supplied = false;
  // Whether a document was both held and supplied.
  bool has_rival = false;

 private:
  // Stands for the hash, and no hash starts so.
  static constexpr std::string_view kSupplied = "supplied ";

  Evidence& held_;
  const Offer& offer_;
  const First first_;
  std::map<std::string, Copy> copies_;
};

Ruling<Grounds> JudgeOffered(Inquiry& inquiry, const Offer& offer, JudgedOffer& out) {
  JudgedCredential& judged = out.credential;
  const auto read = credential::ReadCredential(offer.credential, inquiry);
  const credential::Label label = LabelOf(read, offer.credential);
  const Ruling<CitedSchema> schema = FindCitedSchema(inquiry, label.schema_id);
  judged = DescribeLabelled(label, schema);
  if (!read.ok()) return Refuse("it cannot be read", read.error());
  DescribeReadable(*read, judged);
  out.subject = Clip(read->subject_id());
  if (!offer.subject.empty() && read->subject_id() != offer.subject) {
    return Refuse(ErrorCode::kSubjectMismatch, "its subject is {}, not {}",
                  Quote(read->subject_id()), Quote(offer.subject));
  }
  ASSIGN_OR_RETURN(Grounds grounds, JudgeAlone(inquiry, *read, schema, judged.trail));
  DescribePassing(*read, grounds, judged);
  return grounds;
}

JudgedOffer JudgeWith(SuppliedEvidence& evidence, const Offer& offer, const Rules& rules,
                      absl::Time now) {
  Memo memo;
  Inquiry inquiry({evidence, rules, now, memo});
  JudgedOffer judged;
  const Ruling<Grounds> grounds = JudgeOffered(inquiry, offer, judged);
  judged.is_anchor_supplied = evidence.is_anchor_supplied;
  if (!grounds.ok()) judged.credential.failure = grounds.error();
  if (grounds.ok() && !grounds->warning.empty()) judged.warnings = {grounds->warning};
  if (judged.status() == Validity::kIndeterminate) {
    judged.missing_urls.assign(evidence.missing_urls.begin(), evidence.missing_urls.end());
    judged.missing_anchors = inquiry.Conclude("").awaited;
  }
  return judged;
}

}  // namespace

Validity JudgedOffer::status() const {
  if (!credential.failure) return Validity::kValid;
  const bool is_open = credential.failure->code == ErrorCode::kUnavailable;
  return is_open ? Validity::kIndeterminate : Validity::kInvalid;
}

bool MayBeSupplied(std::string_view url) {
  return IsFetchable(url) && !url.ends_with("/did.json") && !url.ends_with("/did.jsonl") &&
         !url.ends_with("/did-witness.json");
}

JudgedOffer JudgeOffer(const Offer& offer, Evidence& held, const Rules& rules, absl::Time now,
                       const StandingOf& is_verifiable) {
  SuppliedEvidence evidence(held, offer, SuppliedEvidence::First::kHeld);
  JudgedOffer judged = JudgeWith(evidence, offer, rules, now);
  // The caller's status list may be newer than ours, or an old one that is replayed. So either can
  // revoke, and neither can undo the other.
  if (evidence.has_rival && judged.status() != Validity::kInvalid) {
    SuppliedEvidence theirs(held, offer, SuppliedEvidence::First::kSupplied);
    JudgedOffer second = JudgeWith(theirs, offer, rules, now);
    const std::optional<Failure>& failure = second.credential.failure;
    if (failure && failure->code == ErrorCode::kRevoked) return second;
  }

  JudgedCredential& credential = judged.credential;
  if (!credential.failure && credential.issuance == Issuance::kByAnother &&
      !is_verifiable(credential.issuer)) {
    credential.failure = UnverifiableIssuer(credential.issuer);
  }
  return judged;
}

}  // namespace vtr::trust
