#include "lib/trust/assess_did.h"

#include <algorithm>
#include <set>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/skim.h"
#include "lib/crypto/digest.h"
#include "lib/did/did.h"
#include "lib/json/write.h"
#include "lib/trust/definitions.h"
#include "lib/trust/describe.h"
#include "lib/trust/judge.h"

namespace vtr::trust {
namespace {

// This bounds the size of an assessment.
constexpr size_t kMostEndpointsShown = 512;

// A context can make long ids, types and paths of a short text.
size_t ShownSize(const JudgedCredential& judged) {
  size_t size = judged.id.size() + judged.issuer.size() + judged.vtjsc_id.size();
  for (const auto* texts : {&judged.types, &judged.unsigned_claims, &judged.trail.status_lists}) {
    for (const std::string& text : *texts) size += text.size();
  }
  return size;
}

// Equal for two presentations that make no difference to a credential in them.
std::string SettingOf(const credential::Presentation& presentation, const Check& proof) {
  const auto millis = [](OptionalTime time) {
    return absl::ToUnixMillis(time.value_or(absl::InfinitePast()));
  };
  return fmt::format("{} {} {} ", proof.ok() ? "" : Name(proof.error().code),
                     millis(presentation.valid_from()), millis(presentation.valid_until()));
}

Unresolved UnresolvedFor(Code code) {
  switch (code) {
    case Code::kUnavailable:
      return Unresolved::kUnfetched;
    case Code::kUnsupported:
      return Unresolved::kUnsupported;
    case Code::kNotFound:
      return Unresolved::kDeactivated;
    case Code::kBadSignature:
    case Code::kKeyNotAuthorized:
      return Unresolved::kBadProof;
    default:
      return Unresolved::kMalformed;
  }
}

// Works through the presentations of a DID that resolved.
class Portfolio {
 public:
  Portfolio(Inquiry& inquiry, ResolvedDid own)
      : inquiry_(inquiry), holder_(inquiry, std::move(own)) {}

  Assessed Assess() {
    const did::Document& document = holder_.document();
    assessment_.resolvable = true;
    assessment_.warnings = document.warnings();
    for (const did::Service& service : document.services()) {
      if (assessment_.endpoints.size() == kMostEndpointsShown) break;
      assessment_.endpoints.push_back({service.id, service.types, service.endpoints});
    }
    auto linked = document.LinkedPresentations();
    for (size_t i = 0; i < linked.size() && IsWithinLimits(i, linked[i][0]); ++i) {
      AddPresentation({Link::Kind::kPresentation, std::move(linked[i]), document.id()});
    }
    assessment_.dereference_errors = inquiry_.dereference_errors();
    if (limit_) assessment_.dereference_errors.push_back(*limit_);
    assessment_.definitions = FindDefinitions(inquiry_, document, assessment_.warnings);
    for (const credential::Definition& definition : assessment_.definitions)
      Cite(definition.vtjsc_id);

    Basis basis = BasisOf(assessment_);
    for (const std::string& issuer : basis.issuers) inquiry_.Record(input::Standing(issuer));
    Finding finding = inquiry_.Conclude(document.id());
    finding.basis = std::move(basis);
    finding.basis_changes_at = std::min(basis_changes_at_, holder_.good_until());
    finding.keys = Base64UrlEncode(document.KeysDigest());
    finding.cited_vtjscs = {cited_.begin(), cited_.end()};
    return {std::move(finding), std::move(assessment_)};
  }

 private:
  bool IsWithinLimits(size_t count, const std::string& next_url) {
    if (count < kMostPresentations && !inquiry_.IsSpent()) return true;
    if (!limit_) {
      limit_ = {Clip(next_url),
                fmt::format("reading stopped here: a DID may link {} presentations, which with "
                            "all that they refer to may cost {} MiB",
                            kMostPresentations, kMostBytesRead >> 20),
                /*is_over_limit=*/true};
    }
    return false;
  }

  void AddPresentation(const Link& link) {
    const auto fetched = inquiry_.Find(link);
    if (!fetched.ok() || !seen_.insert(fetched->hash).second) return;
    const auto bytes = inquiry_.Read(*fetched);
    if (!bytes.ok()) return inquiry_.Report(fetched->url, bytes.error().message);
    inquiry_.Spend((*bytes)->size());

    const auto presentation = credential::ParsePresentation(**bytes);
    if (presentation.ok()) return AddCredentials(*presentation, fetched->url);
    AddUnreadable({.presentation_url = fetched->url},
                  Refuse("the presentation", presentation.error()));
  }

  void AddCredentials(const credential::Presentation& presentation, const std::string& url) {
    std::optional<Check> proof;
    for (const json::Value& embedded : presentation.credentials()) {
      if (!IsWithinLimits(0, url)) return;
      const credential::Label label = credential::Glance(embedded);
      if (label.is_schema_credential) {
        Cite(label.id);
        continue;
      }
      if (!proof) proof = CheckPresentation(inquiry_, holder_, presentation);
      const std::string copy = SettingOf(presentation, *proof) + json::Write(embedded);
      if (!seen_.insert(crypto::Sha256(copy)).second) continue;

      // Nothing is reported before this failure, so the costly reading is spared.
      if (!proof->ok() && proof->error().code == ErrorCode::kUnsupportedFormat) {
        AddUnreadable(Introduce(label, url, FindCitedSchema(inquiry_, label.schema_id)),
                      proof->error());
      } else {
        AddCredential(presentation, *proof, embedded, url);
      }
    }
  }

  void AddCredential(const credential::Presentation& presentation, const Check& proof,
                     const json::Value& embedded, const std::string& url) {
    const auto read = credential::ReadCredential(embedded, inquiry_);
    inquiry_.SpendIfOverLimit(read);
    if (read.ok() && read->HasType("JsonSchemaCredential")) return Cite(read->id());
    const credential::Label label = LabelOf(read, embedded);

    inquiry_.TakeNextTime();
    const Ruling<CitedSchema> schema = FindCitedSchema(inquiry_, label.schema_id);
    JudgedCredential judged = Introduce(label, url, schema);
    const Ruling<Grounds> grounds =
        Judge(inquiry_, holder_, {presentation, proof, read, schema}, judged.trail);
    if (judged.ecs_type != EcsType::kNone) {
      basis_changes_at_ = std::min(basis_changes_at_, inquiry_.TakeNextTime());
    }

    // A forged copy has the fingerprint of the original, so the outcome is part of the key.
    const std::string_view outcome = grounds.ok() ? "" : Name(grounds.error().code);
    if (read.ok() && !seen_.insert(read->fingerprint() + std::string(outcome)).second) return;
    if (read.ok()) DescribeReadable(*read, judged);
    if (!grounds.ok()) return Add(std::move(judged), grounds.error());
    DescribePassing(*read, *grounds, judged);
    Add(std::move(judged), std::nullopt);
    if (!grounds->warning.empty() && seen_.insert(grounds->warning).second) {
      assessment_.warnings.push_back(grounds->warning);
    }
  }

  JudgedCredential Introduce(const credential::Label& label, const std::string& url,
                             const Ruling<CitedSchema>& schema) {
    Cite(label.schema_id);
    JudgedCredential judged = DescribeLabelled(label, schema);
    judged.presentation_url = url;
    return judged;
  }

  void Add(JudgedCredential judged, std::optional<Failure> failure) {
    judged.failure = std::move(failure);
    inquiry_.Spend(ShownSize(judged));
    assessment_.credentials.push_back(std::move(judged));
  }

  void AddUnreadable(JudgedCredential judged, const Failure& failure) {
    judged.trail.objections = {{Rule::kFormat, failure}};
    Add(std::move(judged), failure);
  }

  void Cite(const std::string& vtjsc_url) {
    if (cited_.size() < kMostReferences && IsFetchable(vtjsc_url) &&
        cited_.insert(vtjsc_url).second) {
      inquiry_.Record(input::Citation(vtjsc_url));
    }
  }

  Inquiry& inquiry_;
  Holder holder_;
  Assessment assessment_;
  absl::Time basis_changes_at_ = absl::InfiniteFuture();
  std::optional<DereferenceError> limit_;
  // Presentations, credentials by text and by fingerprint, and warnings: duplicates count once.
  StringSet seen_;
  std::set<std::string> cited_;
};

}  // namespace

Assessed AssessDid(Inquiry& inquiry, const std::string& did) {
  ResolvedDid own = Resolve(inquiry, did);
  if (own.document.ok()) return Portfolio(inquiry, std::move(own)).Assess();

  const Error& error = own.document.error();
  Assessment assessment{.unresolved = UnresolvedFor(error.code),
                        .dereference_errors = inquiry.dereference_errors()};
  if (own.good_until != absl::InfiniteFuture()) assessment.unresolved = Unresolved::kDatedAhead;
  if (error.code != Code::kUnavailable || assessment.dereference_errors.empty()) {
    const auto url = did::DocumentUrl(did);
    assessment.dereference_errors.push_back({url.ok() ? *url : did, error.message});
  }
  Finding finding = inquiry.Conclude(did);
  finding.basis_changes_at = own.good_until;
  return {std::move(finding), std::move(assessment)};
}

}  // namespace vtr::trust
