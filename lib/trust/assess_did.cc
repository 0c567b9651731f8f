#include "lib/trust/assess_did.h"

#include <algorithm>
#include <set>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/skim.h"
#include "lib/crypto/digest.h"
#include "lib/did/did.h"
#include "lib/json/write.h"
#include "lib/trust/judge.h"

namespace vtr::trust {
namespace {

// Bounds the work on one DID, and the size of its assessment.
constexpr size_t kMostPresentedBytes = size_t{32} << 20;
constexpr size_t kMostEndpointsShown = 512;

void DescribeSchema(const CitedSchema& schema, JudgedCredential& judged) {
  judged.schema = schema.address;
  judged.trust_registry_id = schema.row->trust_registry_id;
  judged.ecosystem = schema.ecosystem;
  judged.ecs_type = schema.ecs_type();
  judged.production = schema.production;
}

void DescribePassing(const credential::Credential& credential, const Grounds& grounds,
                     JudgedCredential& judged) {
  judged.types = credential.types();
  judged.issuance = grounds.issuance;
  judged.issued_at = credential.issued_at();
  judged.valid_until = credential.valid_until();
  judged.digest_sri =
      crypto::Sri(crypto::HashAlgorithm::kSha384, json::Canonicalize(credential.body()));
  judged.permission_id = grounds.permission_id;
  judged.claims = credential.claims();
  judged.unsigned_claims = credential.unsigned_claims();
  if (!judged.unsigned_claims.empty()) judged.signed_subset = credential.signed_claims();
}

credential::Label LabelOf(const Result<credential::Credential>& read, const json::Value& embedded) {
  if (!read.ok()) return credential::Glance(embedded);
  return {read->id(), read->issuer(), read->schema_id(), read->HasType("JsonSchemaCredential")};
}

// Works through the presentations of a DID that resolved.
class Portfolio {
 public:
  Portfolio(Inquiry& inquiry, did::Document document)
      : inquiry_(inquiry), holder_(inquiry, std::move(document)) {
    basis_changes_at_ = inquiry.TakeNextTime();
  }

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

    Basis basis = BasisOf(assessment_);
    for (const std::string& issuer : basis.issuers) inquiry_.Record(input::Standing(issuer));
    Finding finding = inquiry_.Conclude(document.id());
    finding.basis = std::move(basis);
    finding.basis_changes_at = basis_changes_at_;
    finding.keys = Base64UrlEncode(document.KeysDigest());
    finding.cited_vtjscs = {cited_.begin(), cited_.end()};
    return {std::move(finding), std::move(assessment_)};
  }

 private:
  bool IsWithinLimits(size_t count, const std::string& next_url) {
    if (count < kMostPresentations && bytes_ <= kMostPresentedBytes) return true;
    inquiry_.Report(next_url, fmt::format("this and later presentations were not read: a DID may "
                                          "link {} presentations, of {} MiB in all",
                                          kMostPresentations, kMostPresentedBytes >> 20));
    return false;
  }

  void AddPresentation(const Link& link) {
    const auto fetched = inquiry_.Find(link);
    if (!fetched.ok() || !seen_.insert(fetched->hash).second) return;
    const auto bytes = inquiry_.Read(*fetched);
    if (!bytes.ok()) return inquiry_.Report(fetched->url, bytes.error().message);
    bytes_ += (*bytes)->size();

    const auto presentation = credential::ParsePresentation(**bytes);
    if (!presentation.ok()) {
      assessment_.credentials.push_back({.failure = Refuse("the presentation", presentation.error()),
                                         .presentation_url = fetched->url});
      return;
    }
    std::optional<Check> proof;
    for (const json::Value& embedded : presentation->credentials()) {
      const auto read = credential::ReadCredential(embedded, inquiry_);
      const credential::Label label = LabelOf(read, embedded);
      Cite(label.is_schema_credential ? label.id : label.schema_id);
      if (label.is_schema_credential) continue;
      if (!proof) proof = CheckPresentation(inquiry_, holder_, *presentation);
      AddCredential(read, label, *proof, fetched->url);
    }
  }

  void AddCredential(const Result<credential::Credential>& read, const credential::Label& label,
                     const Check& presentation, const std::string& url) {
    JudgedCredential judged{
        .id = label.id, .presentation_url = url, .issuer = label.issuer, .vtjsc_id = label.schema_id};
    const Ruling<CitedSchema> schema = FindCitedSchema(inquiry_, label.schema_id);
    if (schema.ok()) DescribeSchema(*schema, judged);
    const Ruling<Grounds> grounds = read.ok()
                                        ? Judge(inquiry_, holder_, *read, presentation, schema)
                                        : Refuse("it cannot be read", read.error());
    const absl::Time next_time = inquiry_.TakeNextTime();
    if (judged.ecs_type != EcsType::kNone) basis_changes_at_ = std::min(basis_changes_at_, next_time);

    // A forged copy has the fingerprint of the original, so the outcome is part of the key.
    const std::string_view outcome = grounds.ok() ? "" : Name(grounds.error().code);
    if (read.ok() && !seen_.insert(read->fingerprint() + std::string(outcome)).second) return;

    if (grounds.ok()) {
      DescribePassing(*read, *grounds, judged);
      if (!grounds->warning.empty()) assessment_.warnings.push_back(grounds->warning);
    } else {
      judged.failure = grounds.error();
    }
    assessment_.credentials.push_back(std::move(judged));
  }

  void Cite(const std::string& vtjsc_url) {
    if (IsFetchable(vtjsc_url) && cited_.insert(vtjsc_url).second) {
      inquiry_.Record(input::Citation(vtjsc_url));
    }
  }

  Inquiry& inquiry_;
  Holder holder_;
  Assessment assessment_;
  absl::Time basis_changes_at_;
  size_t bytes_ = 0;
  // Presentations by hash, and credentials by fingerprint: duplicates count once.
  StringSet seen_;
  std::set<std::string> cited_;
};

}  // namespace

Assessed AssessDid(Inquiry& inquiry, const std::string& did) {
  auto document = Resolve(inquiry, did).document;
  if (document.ok()) return Portfolio(inquiry, *std::move(document)).Assess();

  Assessment assessment{.dereference_errors = inquiry.dereference_errors()};
  if (document.error().code != Code::kUnavailable || assessment.dereference_errors.empty()) {
    const auto url = did::DocumentUrl(did);
    assessment.dereference_errors.push_back({url.ok() ? *url : did, document.error().message});
  }
  return {inquiry.Conclude(did), std::move(assessment)};
}

}  // namespace vtr::trust
