#include "lib/trust/describe.h"

#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::trust {
namespace {

constexpr size_t kMostTypesShown = 32;

void DescribeSchema(const CitedSchema& schema, JudgedCredential& judged) {
  judged.schema = schema.address;
  judged.trust_registry_id = schema.row->trust_registry_id;
  judged.ecosystem = schema.ecosystem;
  judged.ecs_type = schema.ecs_type();
  judged.resembles = schema.text->resembles;
  judged.production = schema.production;
}

}  // namespace

credential::Label LabelOf(const Result<credential::Credential>& read, const json::Value& embedded) {
  if (!read.ok()) return credential::Glance(embedded);
  return {read->id(), read->issuer(), read->schema_id()};
}

JudgedCredential DescribeLabelled(const credential::Label& label,
                                  const Ruling<CitedSchema>& schema) {
  JudgedCredential judged{
      .id = Clip(label.id), .issuer = Clip(label.issuer), .vtjsc_id = Clip(label.schema_id)};
  if (schema.ok()) DescribeSchema(*schema, judged);
  return judged;
}

void DescribeReadable(const credential::Credential& credential, JudgedCredential& judged) {
  judged.issued_at = credential.issued_at();
  judged.digest_sri =
      crypto::Sri(crypto::HashAlgorithm::kSha384, json::Canonicalize(credential.body()));
}

void DescribePassing(const credential::Credential& credential, const Grounds& grounds,
                     JudgedCredential& judged) {
  for (const std::string& type : credential.types()) {
    if (judged.types.size() < kMostTypesShown) judged.types.push_back(Clip(type));
  }
  judged.issuance = grounds.issuance;
  judged.valid_until = credential.valid_until();
  judged.permission_id = grounds.permission_id;
  judged.claims = credential.claims();
  judged.unsigned_claims = credential.unsigned_claims();
  if (credential.signed_claims() != judged.claims)
    judged.signed_subset = credential.signed_claims();
}

}  // namespace vtr::trust
