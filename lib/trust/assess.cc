#include "lib/trust/assess.h"

#include <algorithm>

#include "lib/crypto/digest.h"
#include "lib/trust/assess_did.h"
#include "lib/trust/schema_credential.h"
#include "lib/trust/subject.h"

namespace vtr::trust {
namespace {

std::optional<SchemaAddress> TrustedSchemaOf(Inquiry& inquiry, const std::string& vtjsc_url) {
  const auto schema = FindCitedSchema(inquiry, vtjsc_url);
  if (!schema.ok() || !CheckSchemaCredential(inquiry, *schema).ok()) return std::nullopt;
  return schema->address;
}

GovernanceCheck CheckGovernanceDocument(Inquiry& inquiry,
                                        const ledger::GovernanceDocument& document) {
  GovernanceCheck check{.url = document.url, .digest_sri = document.digest_sri};
  const auto fetched = inquiry.Find(Link::Kind::kGovernance, document.url);
  if (!fetched.ok()) return check;
  if (const auto bytes = inquiry.Read(*fetched); bytes.ok()) {
    check.document = fetched->hash;
    check.matches = crypto::MatchesSri(document.digest_sri, **bytes);
  }
  return check;
}

std::vector<GovernanceCheck> CheckFramework(Inquiry& inquiry, const Subject& subject) {
  std::vector<GovernanceCheck> checks;
  const auto* framework = inquiry.FindFramework(subject.name, subject.trust_registry_id);
  if (framework == nullptr) return checks;
  for (const ledger::GovernanceDocument& document : framework->documents) {
    if (checks.size() == kMostGovernanceDocuments) break;
    checks.push_back(CheckGovernanceDocument(inquiry, document));
  }
  return checks;
}

}  // namespace

Assessed Assess(const std::string& subject, const Circumstances& circumstances) {
  Inquiry inquiry(circumstances);
  const Subject parsed = ParseSubject(subject);
  if (parsed.kind == Subject::Kind::kDid) return AssessDid(inquiry, subject);

  std::optional<SchemaAddress> schema;
  std::vector<GovernanceCheck> governance;
  if (parsed.kind == Subject::Kind::kSchemaCredential) {
    schema = TrustedSchemaOf(inquiry, parsed.name);
  } else {
    governance = CheckFramework(inquiry, parsed);
  }
  Finding finding = inquiry.Conclude(subject);
  finding.schema = std::move(schema);
  finding.governance = std::move(governance);
  return {.finding = std::move(finding)};
}

}  // namespace vtr::trust
