#include "lib/credential/reading.h"

#include <algorithm>
#include <map>
#include <utility>

#include "lib/credential/hidden_claims.h"
#include "lib/credential/jwt.h"
#include "lib/credential/proof.h"
#include "lib/credential/signed_members.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

constexpr std::string_view kCredentialType = "VerifiableCredential";

Status CheckDataModel(const json::Value& credential) {
  const auto contexts = credential["@context"].elements();
  if (!Includes(credential["type"], kCredentialType)) {
    return Fail(Code::kUnsupported, "the document is not a {}", kCredentialType);
  }
  if (contexts.empty() || (contexts[0].string() != "https://www.w3.org/2018/credentials/v1" &&
                           contexts[0].string() != "https://www.w3.org/ns/credentials/v2")) {
    return Fail(Code::kUnsupported, "the first @context is not that of data model 1.1 or 2.0");
  }
  return {};
}

// Leaves out @context, which a JCS proof lets the holder extend.
std::string FingerprintOfJson(const json::Value& credential) {
  std::map<std::string_view, const json::Value*> sorted;
  for (const auto& [key, value] : credential.object()) {
    if (key != "@context") sorted.emplace(key, &value);
  }
  std::string text;
  for (const auto& [key, value] : sorted) {
    text.append(json::Write(key)).append(":").append(json::Canonicalize(*value)).append(",");
  }
  return crypto::Sha256(text);
}

// For a credential whose JSON is what is signed.
Status ReadAsJson(Reading& reading) {
  ASSIGN_OR_RETURN(reading.members, ReadMembers(reading.body));
  reading.fingerprint = FingerprintOfJson(reading.body);
  return {};
}

// Subjects that are to take the place of the JSON's, once the proofs have been read. Null for none.
struct Subjects {
  json::Value renamed;   // The JSON has it under another name.
  json::Value restored;  // The JSON hides some of its claims.
};

// For a credential whose statements are what is signed.
Result<Subjects> ReadAsRdf(SecuredDocument& secured, Reading& reading) {
  ASSIGN_OR_RETURN(const Statements* statements, secured.GetStatements());
  const Result<jsonld::Term> root = statements->Root(kCredentialType);
  if (!root.ok()) {
    if (!Includes(reading.body["type"], kCredentialType)) {
      return Fail(Code::kUnsupported, "the document is not a {}", kCredentialType);
    }
    reading.flaw = root.error();
    RETURN_IF_ERROR(ReadAsJson(reading));
    return Subjects();
  }
  ASSIGN_OR_RETURN(SignedMembers read, ReadSignedMembers(reading.body, *statements, *root));
  reading.members = std::move(read.members);
  reading.flaw = std::move(read.flaw);
  ASSIGN_OR_RETURN(reading.fingerprint, secured.HashStatements(crypto::HashAlgorithm::kSha256));

  Subjects subjects;
  const json::Value* shown = &reading.body["credentialSubject"];
  if (shown->elements().empty()) {
    shown = FindRenamedSubject(reading.body, *statements);
    if (shown == nullptr) return Subjects{json::Object{{"id", reading.members.subject_id}}};
    shown = &shown->elements().front();
    subjects.renamed = *shown;
  }
  const json::Value& claims = shown->array().size() == 1 ? shown->array().front() : *shown;
  ASSIGN_OR_RETURN(reading.coverage, AuditClaims(claims, *statements, *root));
  subjects.restored = RestoreHiddenClaims(*shown, *statements, *root).value_or(json::Value());
  return subjects;
}

// A JCS proof leaves later contexts unsigned, and those can make statements out of any member. So
// beside an RDF proof it counts only if the statements decide just as the JSON does.
bool DecidesAsItsJson(const Reading& reading) {
  Result<Members> shown = ReadMembers(reading.body);
  if (!shown.ok()) return false;
  shown->types = reading.members.types;
  return *shown == reading.members;
}

Result<Reading> ReadWithEmbeddedProofs(json::Value credential, jsonld::ContextLoader& loader) {
  Reading reading;
  reading.body = std::move(credential);
  json::Value proofs = DetachProof(reading.body);
  RETURN_IF_ERROR(CheckProofSuites(proofs.elements()));
  SecuredDocument secured(reading.body, proofs.elements(), loader);

  const bool is_rdf = std::ranges::any_of(proofs.elements(), HasRdfSuite);
  Subjects subjects;
  if (is_rdf) {
    ASSIGN_OR_RETURN(subjects, ReadAsRdf(secured, reading));
  } else {
    RETURN_IF_ERROR(CheckDataModel(reading.body));
    RETURN_IF_ERROR(ReadAsJson(reading));
  }
  for (const json::Value& proof : proofs.elements()) {
    if (!SuiteOf(proof) || (is_rdf && !HasRdfSuite(proof) && !DecidesAsItsJson(reading))) continue;
    ASSIGN_OR_RETURN(Signature signature, secured.ReadProof(proof));
    reading.signatures.push_back(std::move(signature));
  }

  // Without its subject in place, a credential would pass any schema that only constrains that.
  if (!subjects.renamed.is_null())
    reading.body.Set("credentialSubject", std::move(subjects.renamed));
  if (!proofs.is_null()) reading.body.Set("proof", std::move(proofs));
  if (!subjects.restored.is_null()) {
    reading.restored_body.emplace(reading.body)
        .Set("credentialSubject", std::move(subjects.restored));
  }
  return reading;
}

Result<Reading> ReadWrapped(const json::Value& embedded) {
  ASSIGN_OR_RETURN(const std::string_view token, Unwrap(embedded, kCredentialJwt));
  ASSIGN_OR_RETURN(Jwt jwt, ReadJwt(token, kCredentialJwt));
  RETURN_IF_ERROR(CheckDataModel(jwt.document));
  Reading reading;
  reading.body = std::move(jwt.document);
  RETURN_IF_ERROR(ReadAsJson(reading));
  reading.members.valid_from = Latest(reading.members.valid_from, jwt.not_before);
  if (!jwt.signature.created) jwt.signature.created = jwt.not_before;
  reading.signatures.push_back(std::move(jwt.signature));
  return reading;
}

// Takes the times of the issuer's first proof. Anyone can add a proof to a set, and it is not yet
// known which will verify, so those that would have given other times no longer count.
void ApplySignatureTimes(Reading& reading) {
  Members& members = reading.members;
  std::vector<Signature>& signatures = reading.signatures;
  const auto names_issuer = [&](const Signature& signature) {
    return SignerOf(signature.method_id, members.issuer) == members.issuer;
  };
  std::ranges::stable_partition(signatures, names_issuer);
  if (signatures.empty()) return;

  const OptionalTime created = signatures.front().created;
  const OptionalTime expires = signatures.front().expires;
  const bool is_dated_by_proof = !members.issued_at && created;
  if (is_dated_by_proof) members.issued_at = created;
  members.valid_until = Earliest(members.valid_until, expires);
  std::erase_if(signatures, [&](const Signature& signature) {
    return (is_dated_by_proof && signature.created != created) ||
           Earliest(members.valid_until, signature.expires) != members.valid_until;
  });
}

// A `created` that no signature covers is a flaw when it is all that dates the credential.
void NoticeUnsignedIssuance(Reading& reading) {
  for (const json::Value& proof : reading.body["proof"].elements()) {
    if (reading.members.issued_at) return;
    reading.members.issued_at = ParseDate(proof["created"].string());
    if (reading.members.issued_at && !reading.flaw) {
      reading.flaw = Fail(Code::kBadSignature, "the proof does not cover the time of issuance");
    }
  }
}

}  // namespace

Result<Reading> Read(json::Value embedded, jsonld::ContextLoader& loader) {
  ASSIGN_OR_RETURN(Reading reading, IsWrapped(embedded, kCredentialJwt)
                                        ? ReadWrapped(embedded)
                                        : ReadWithEmbeddedProofs(std::move(embedded), loader));
  ApplySignatureTimes(reading);
  NoticeUnsignedIssuance(reading);
  return reading;
}

const json::Value& SubjectOf(const json::Value& credential) {
  const json::Value& subject = credential["credentialSubject"];
  return subject.array().size() == 1 ? subject.array().front() : subject;
}

}  // namespace vtr::credential
