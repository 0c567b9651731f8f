#include "lib/credential/credential.h"

#include <algorithm>
#include <array>

#include "lib/base/text.h"
#include "lib/credential/jwt.h"
#include "lib/credential/reading.h"

namespace vtr::credential {

Credential::Credential(Reading reading)
    : reading_(std::make_shared<const Reading>(std::move(reading))) {}

const std::string& Credential::id() const { return reading_->members.id; }
const std::vector<std::string>& Credential::types() const { return reading_->members.types; }
const std::string& Credential::issuer() const { return reading_->members.issuer; }
const std::string& Credential::subject_id() const { return reading_->members.subject_id; }
const std::string& Credential::schema_id() const { return reading_->members.schema_id; }
OptionalTime Credential::valid_from() const { return reading_->members.valid_from; }
OptionalTime Credential::valid_until() const { return reading_->members.valid_until; }
OptionalTime Credential::issued_at() const { return reading_->members.issued_at; }
const std::vector<StatusEntry>& Credential::statuses() const { return reading_->members.statuses; }
const json::Value& Credential::body() const { return reading_->body; }
const json::Value& Credential::claims() const { return SubjectOf(reading_->body); }
const std::string& Credential::fingerprint() const { return reading_->fingerprint; }

const json::Value* Credential::restored_body() const {
  return reading_->restored_body ? &*reading_->restored_body : nullptr;
}

bool Credential::HasType(std::string_view name) const {
  return std::ranges::find(types(), name) != types().end();
}

const std::vector<std::string>& Credential::unsigned_claims() const {
  return reading_->coverage.unsigned_paths;
}

const json::Value& Credential::signed_claims() const {
  const std::optional<json::Value>& pruned = reading_->coverage.signed_claims;
  return pruned ? *pruned : claims();
}

Result<Credential> ReadCredential(const json::Value& embedded, jsonld::ContextLoader& loader) {
  ASSIGN_OR_RETURN(Reading reading, Read(embedded, loader));
  return Credential(std::move(reading));
}

Result<Credential> ParseCredential(std::string_view bytes, jsonld::ContextLoader& loader) {
  ASSIGN_OR_RETURN(json::Value document, ParseJsonOrJwt(bytes));
  ASSIGN_OR_RETURN(Reading reading, Read(std::move(document), loader));
  return Credential(std::move(reading));
}

Result<VerifiedCredential> VerifyCredential(const Credential& credential,
                                            const did::Document& issuer) {
  constexpr std::array kPurposes = {did::Purpose::kAssertion};
  const Reading& reading = *credential.reading_;
  if (reading.flaw) return *reading.flaw;
  if (issuer.id() != credential.issuer()) {
    return Fail(Code::kKeyNotAuthorized, "the credential's issuer is {}, not {}",
                Quote(credential.issuer()), issuer.id());
  }
  RETURN_IF_ERROR(CheckSignatures(reading.signatures, issuer, kPurposes));
  return VerifiedCredential(credential);
}

}  // namespace vtr::credential
