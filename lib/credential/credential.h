#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/did/document.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

// Verifiable credentials of data model 1.1 and 2.0, secured by embedded proofs or as a JWT.
// Nothing here does I/O or reads a clock, and all of it is safe from any thread.
namespace vtr::credential {

// One credentialStatus of a credential.
struct StatusEntry {
  std::string type;
  std::string purpose;  // "revocation", "suspension", "message", ...
  std::string list_url;
  int64_t index = -1;  // Negative when the entry gives none that can be read.
  int64_t size = 1;    // Bits per entry in the list.

  // False for an unknown type or an incomplete entry. The credential's status then cannot be
  // learned, and the caller must not take it to be good.
  bool IsCheckable() const;

  bool operator==(const StatusEntry&) const = default;
};

class VerifiedCredential;
struct Reading;

// A credential that has been read but NOT verified. Immutable and cheap to copy.
//
// Under an RDF proof the deciding members (id to statuses) come from the signed statements,
// wherever the JSON puts them. A member that is absent reads as empty.
class Credential {
 public:
  const std::string& id() const;
  // Short names. A type that no proof covers is left out, but for the two that Verana's older
  // context does not define: VerifiableTrustCredential and JsonSchemaCredential.
  const std::vector<std::string>& types() const;
  bool HasType(std::string_view name) const;
  const std::string& issuer() const;
  // Empty unless there is exactly one subject.
  const std::string& subject_id() const;
  const std::string& schema_id() const;
  // The narrowest period that its dates, a JWT's nbf and exp, and a proof's `expires` allow.
  OptionalTime valid_from() const;
  OptionalTime valid_until() const;
  // issuanceDate, else validFrom, else the proof's `created` or a JWT's iat or nbf.
  OptionalTime issued_at() const;
  const std::vector<StatusEntry>& statuses() const;

  // The whole credential as presented, for schema validation. Of a JWT, the credential inside.
  const json::Value& body() const;
  // The same with the signed claims that the JSON hides put back (hidden_claims.h), which must fit
  // the schema too. Null when it hides none.
  const json::Value* restored_body() const;
  // The subject as presented.
  const json::Value& claims() const;
  // The dotted paths to the values that no signature covers, and the claims without them.
  const std::vector<std::string>& unsigned_claims() const;
  const json::Value& signed_claims() const;

  // A SHA-256 digest that is equal for the same signed content, however it is respelled. It says
  // nothing of the proof: a forged copy has the fingerprint of the original.
  const std::string& fingerprint() const;

 private:
  explicit Credential(Reading reading);

  friend Result<Credential> ReadCredential(const json::Value&, jsonld::ContextLoader&);
  friend Result<Credential> ParseCredential(std::string_view, jsonld::ContextLoader&);
  friend Result<VerifiedCredential> VerifyCredential(const Credential&, const did::Document&);

  std::shared_ptr<const Reading> reading_;
};

// Reads a credential as a presentation holds it: an object, a JWT string or an
// EnvelopedVerifiableCredential. All the JSON-LD work is done here.
//
// Fails with kUnsupported (unknown format or proof suite), kInvalid (malformed), kLimitExceeded or
// the loader's error. A credential with no proof, or with a deciding member that its proof does
// not cover, is read from its JSON and then fails in VerifyCredential.
Result<Credential> ReadCredential(const json::Value& embedded, jsonld::ContextLoader& loader);

// The same for a fetched document: JSON or a bare JWT.
Result<Credential> ParseCredential(std::string_view bytes, jsonld::ContextLoader& loader);

// A credential whose proof was checked against its issuer's DID document. Only VerifyCredential
// makes one, so holding one is the evidence. Its dates and status are still the caller's to check.
class VerifiedCredential {
 public:
  const Credential& operator*() const { return credential_; }
  const Credential* operator->() const { return &credential_; }

 private:
  explicit VerifiedCredential(Credential credential) : credential_(std::move(credential)) {}
  friend Result<VerifiedCredential> VerifyCredential(const Credential&, const did::Document&);

  Credential credential_;
};

// One good proof by an assertion key of the issuer suffices. Fails with kKeyNotAuthorized when
// `issuer` is not the issuer's document or does not list the key for assertions, kUnsupported for
// a key of an unknown type, and otherwise kBadSignature.
Result<VerifiedCredential> VerifyCredential(const Credential& credential,
                                            const did::Document& issuer);

}  // namespace vtr::credential
