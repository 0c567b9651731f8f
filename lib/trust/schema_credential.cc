#include "lib/trust/schema_credential.h"

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/trust/identity.h"
#include "lib/trust/shared_credential.h"
#include "lib/trust/validity.h"

namespace vtr::trust {
namespace {

// Whatever is wrong with a VTJSC has one code, unless it is only that something is unavailable.
Failure BlameVtjsc(const std::string& url, const Failure& cause) {
  const bool unavailable = cause.code == ErrorCode::kUnavailable;
  return Refuse(unavailable ? ErrorCode::kUnavailable : ErrorCode::kSchemaCredentialInvalid,
                "the VTJSC {}: {}", Quote(url), cause.message);
}

std::shared_ptr<const SchemaText> TextOf(Inquiry& inquiry, const ledger::CredentialSchema& row) {
  return inquiry.Once(fmt::format("schema {} {}", row.id, row.registry), [&] {
    const std::string& text = row.json_schema;
    const size_t size = 8 * ParsedSize(text.size());
    inquiry.Spend(text.size());
    std::string key = crypto::Sha256(text);
    if (auto known = inquiry.memo().schemas.Find(key)) return known;
    return inquiry.memo().schemas.Put(std::move(key), ReadSchemaText(text), size);
  });
}

Check CheckWording(const credential::Credential& vtjsc, const CitedSchema& schema) {
  constexpr ErrorCode kInvalid = ErrorCode::kSchemaCredentialInvalid;
  if (!vtjsc.HasType("JsonSchemaCredential")) {
    return Refuse(kInvalid, "it is not a JsonSchemaCredential");
  }
  if (vtjsc.id() != schema.vtjsc_url) {
    return Refuse(kInvalid, "its id is {}, not the URL that serves it", Quote(vtjsc.id()));
  }
  if (vtjsc.issuer() != schema.ecosystem) {
    return Refuse(kInvalid, "its issuer is {}, but the schema belongs to {}", Quote(vtjsc.issuer()),
                  Quote(schema.ecosystem));
  }
  if (vtjsc.claims()["jsonSchema"]["$ref"].string() != vtjsc.subject_id()) {
    return Refuse(kInvalid, "its jsonSchema.$ref is not its subject's id");
  }
  const std::string& digest = vtjsc.claims()["digestSRI"].string();
  if (!crypto::MatchesSri(digest, schema.row->json_schema) &&
      (schema.text->canonical.empty() || !crypto::MatchesSri(digest, schema.text->canonical))) {
    return Refuse(kInvalid, "its digestSRI is not that of schema {}", schema.address.id);
  }
  return {};
}

Check CheckVtjsc(Inquiry& inquiry, const CitedSchema& schema) {
  const auto& read = schema.vtjsc->credential;
  if (!read.ok()) return Refuse("it cannot be read", read.error());
  const credential::Credential& vtjsc = *read;
  RETURN_IF_ERROR(CheckWording(vtjsc, schema));
  RETURN_IF_ERROR(CheckDates(inquiry, vtjsc));
  const auto& ecosystem = ResolveSigner(inquiry, schema.ecosystem).document;
  if (!ecosystem.ok()) return Refuse("its issuer", ecosystem.error());
  const Status proof = VerifySharedCredential(inquiry, *schema.vtjsc, *ecosystem);
  if (!proof.ok()) return Refuse("its proof", proof.error());
  return CheckStatus(inquiry, vtjsc, *ecosystem);
}

}  // namespace

Ruling<CitedSchema> FindCitedSchema(Inquiry& inquiry, const std::string& url) {
  if (url.empty()) return Refuse(ErrorCode::kRegistryUnknown, "it has no credentialSchema");
  const auto vtjsc = FindSharedCredential(inquiry, Link::Kind::kSchemaCredential, url);
  if (!vtjsc.ok()) return Refuse("its VTJSC", vtjsc.error());
  const auto& read = (*vtjsc)->credential;
  const std::string& subject_id = (*vtjsc)->subject_id;
  if (!read.ok() && subject_id.empty()) {
    return BlameVtjsc(url, Refuse("it cannot be read", read.error()));
  }

  const auto address = ParseSchemaUri(subject_id);
  const auto* registry = address ? inquiry.rules().FindRegistry(address->registry) : nullptr;
  const auto* row = registry != nullptr ? inquiry.FindSchema(*address) : nullptr;
  const auto* owner =
      row != nullptr ? inquiry.FindOwner(row->registry, row->trust_registry_id) : nullptr;
  if (owner == nullptr) {
    return Refuse(ErrorCode::kRegistryUnknown,
                  "its VTJSC is for {}, which is not a schema in a configured registry",
                  Quote(subject_id));
  }
  return CitedSchema{.vtjsc_url = url,
                     .vtjsc = *vtjsc,
                     .address = *address,
                     .row = row,
                     .text = TextOf(inquiry, *row),
                     .ecosystem = *owner,
                     .in_ecs_ecosystem = inquiry.rules().IsEcsEcosystem(*owner, registry->id),
                     .production = registry->production};
}

Check CheckSchemaCredential(Inquiry& inquiry, const CitedSchema& schema) {
  const Check check = CheckVtjsc(inquiry, schema);
  if (!check.ok()) return BlameVtjsc(schema.vtjsc_url, check.error());
  return {};
}

}  // namespace vtr::trust
