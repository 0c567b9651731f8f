#include "lib/credential/proof.h"

#include <algorithm>
#include <utility>

#include "lib/base/containers.h"
#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/members.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/jsonld/canonicalize.h"
#include "lib/jsonld/to_rdf.h"

namespace vtr::credential {
namespace {

using crypto::HashAlgorithm;
using jsonld::Dataset;

constexpr std::string_view kProofPredicate = "https://w3id.org/security#proof";
constexpr size_t kP384SignatureSize = 96;

HashAlgorithm HashFor(const Recipe& recipe) {
  return recipe.curve == crypto::Curve::kP384 ? HashAlgorithm::kSha384 : HashAlgorithm::kSha256;
}

// The hashing is done before the key is known, so the signature's length has to tell the curve.
crypto::Curve CurveFor(Suite suite, std::string_view signature) {
  if (FitsCurve(suite, crypto::Curve::kEd25519)) return crypto::Curve::kEd25519;
  return signature.size() == kP384SignatureSize ? crypto::Curve::kP384 : crypto::Curve::kP256;
}

Result<std::string> HashDataset(const Dataset& dataset, HashAlgorithm hash, bool legacy_escaping) {
  ASSIGN_OR_RETURN(const std::string text, jsonld::Canonicalize(dataset, {hash, legacy_escaping}));
  return crypto::Hash(hash, text);
}

struct ProofValue {
  std::string signature;
  std::string message_prefix;  // A JWS signs its header too.
};

Result<ProofValue> DecodeDetachedJws(std::string_view jws) {
  const size_t gap = jws.find("..");
  if (gap == std::string_view::npos) return Fail(Code::kInvalid, "its jws is not a detached JWS");
  const auto header = json::Parse(Base64UrlDecode(jws.substr(0, gap)).value_or(""));
  const json::Value expected =
      json::Object{{"alg", "EdDSA"}, {"b64", false}, {"crit", json::Array{"b64"}}};
  const auto is_in_header = [&](const json::Member& member) {
    return (*header)[member.key] == member.value;
  };
  if (!header.ok() || !std::ranges::all_of(expected.object(), is_in_header)) {
    return Fail(Code::kInvalid, "the header of its jws is not {}", json::Write(expected));
  }
  auto signature = Base64UrlDecode(jws.substr(gap + 2));
  if (!signature) return Fail(Code::kInvalid, "the signature in its jws is not base64url");
  return ProofValue{*std::move(signature), std::string(jws.substr(0, gap + 1))};
}

Result<ProofValue> DecodeMultibase(std::string_view text) {
  auto signature = text.starts_with('z') ? Base58Decode(text.substr(1)) : std::nullopt;
  if (!signature) return Fail(Code::kInvalid, "its proofValue is not \"z\" and base58");
  return ProofValue{*std::move(signature), ""};
}

// Takes the signature out of a proof, which leaves the proof's options.
Result<ProofValue> DetachProofValue(json::Value& proof, Suite suite) {
  const bool is_jws = suite == Suite::kEd25519Signature2018;
  const std::string_view name = is_jws ? "jws" : "proofValue";
  const std::string text = proof[name].string();
  proof.mutable_object().Erase(name);
  return is_jws ? DecodeDetachedJws(text) : DecodeMultibase(text);
}

// A proof that expires at an unreadable time must not last for ever.
Status ReadExpiry(std::string_view text, Signature& signature) {
  const OptionalTime expires = ParseDate(text);
  if (!expires) return Fail(Code::kInvalid, "it expires at {}, which is no date", Quote(text));
  signature.expires = Earliest(signature.expires, expires);
  return {};
}

// A proof's options can be respelled as a document can, so its signed statements overrule its JSON.
// They are matched by name: without the suite's context they fall under @vocab, or drop out.
Status ReadStatedOptions(const Dataset& options, Signature& signature) {
  for (const jsonld::Quad& quad : options) {
    const std::string_view name = LastSegment(quad.predicate.value);
    const std::string& value = quad.object.value;
    if (name == "created") {
      signature.created = Latest(signature.created, ParseDate(value));
    } else if (name == "expires" || name == "expiration") {
      RETURN_IF_ERROR(ReadExpiry(value, signature));
    } else if (name == "verificationMethod" && value != signature.method_id) {
      return Fail(Code::kInvalid, "it was signed with another verificationMethod");
    } else if (name == "proofPurpose") {
      // The IRI of "authentication" ends in "authenticationMethod".
      const std::string_view purpose = LastSegment(value);
      if (purpose != signature.purpose && purpose != *signature.purpose + "Method") {
        return Fail(Code::kInvalid, "it was signed for another proofPurpose");
      }
    }
  }
  return {};
}

// `dataset` less the links to proofs and the graphs that hold them.
Dataset WithoutProofs(Dataset dataset) {
  const auto is_link = [](const jsonld::Quad& quad) {
    return quad.graph.is_default_graph() && quad.predicate.value == kProofPredicate &&
           quad.object.is_blank();
  };
  StringSet graphs;
  for (const jsonld::Quad& quad : dataset) {
    if (is_link(quad)) graphs.insert(quad.object.value);
  }
  std::erase_if(dataset, [&](const jsonld::Quad& quad) {
    return is_link(quad) || (quad.graph.is_blank() && graphs.contains(quad.graph.value));
  });
  return dataset;
}

bool StartsWithContexts(const json::Value& contexts, const json::Value& first) {
  const auto all = contexts.elements();
  const auto prefix = first.elements();
  return prefix.size() <= all.size() && std::ranges::equal(all.first(prefix.size()), prefix);
}

}  // namespace

json::Value DetachProof(json::Value& document) {
  if (document.Find("proof") == nullptr) return nullptr;
  json::Value proof = std::move(*document.mutable_object().Find("proof"));
  document.mutable_object().Erase("proof");
  return proof;
}

Status CheckProofSuites(std::span<const json::Value> proofs) {
  if (proofs.size() > kMaxProofsPerDocument) {
    return Fail(Code::kLimitExceeded, "a document has more than {} proofs", kMaxProofsPerDocument);
  }
  const auto is_known = [](const json::Value& proof) { return SuiteOf(proof).has_value(); };
  if (proofs.empty() || std::ranges::any_of(proofs, is_known)) return {};
  const json::Value* cryptosuite = proofs[0].Find("cryptosuite");
  return Fail(Code::kUnsupported, "the proof suite {} is not supported",
              Quote((cryptosuite != nullptr ? *cryptosuite : proofs[0]["type"]).string()));
}

Result<const Statements*> SecuredDocument::GetStatements() {
  if (!statements_) statements_ = Statements::Of(unsecured_, loader_);
  RETURN_IF_ERROR(*statements_);
  return &**statements_;
}

Result<std::string> SecuredDocument::HashStatements(HashAlgorithm hash, bool legacy_escaping) {
  const std::pair key(hash, legacy_escaping);
  if (const auto known = hashes_.find(key); known != hashes_.end()) return known->second;
  ASSIGN_OR_RETURN(const Statements* statements, GetStatements());
  if (statements->dataset().empty()) {
    return Fail(Code::kBadSignature, "the proof covers nothing; check the document's @context");
  }
  return hashes_.emplace(key, HashDataset(statements->dataset(), hash, legacy_escaping))
      .first->second;
}

Result<Signature> SecuredDocument::ReadProof(const json::Value& proof) {
  const Suite suite = *SuiteOf(proof);
  Signature signature;
  signature.method_id = TextOf(proof["verificationMethod"]);
  signature.purpose = proof["proofPurpose"].string();

  const Status read = [&]() -> Status {
    json::Value options = proof;
    ASSIGN_OR_RETURN(ProofValue value, DetachProofValue(options, suite));
    signature.bytes = std::move(value.signature);
    signature.curve = CurveFor(suite, signature.bytes);
    const Recipe recipe{suite, signature.curve};
    RETURN_IF_ERROR(SignsRdf(suite) ? ReadRdfProof(options, recipe, signature)
                                    : ReadJcsProof(options, recipe, signature));
    for (std::string& message : signature.messages) message.insert(0, value.message_prefix);
    return {};
  }();
  if (read.ok()) return signature;

  const Error& error = read.error();
  if (error.code != Code::kInvalid && error.code != Code::kBadSignature) return error;
  signature.flaw = Fail(Code::kBadSignature, "the proof cannot be accepted: {}", error.message);
  return signature;
}

Result<std::string> SecuredDocument::HashesToSign(const json::Value& options,
                                                  const Recipe& recipe) {
  if (!SignsRdf(recipe.suite)) return HashesOfJson(options, recipe);
  ASSIGN_OR_RETURN(const Dataset stated, OptionsToRdf(options));
  ASSIGN_OR_RETURN(const std::optional<Dataset> chained, ChainedStatements(options));
  return HashesOfRdf(stated, chained, recipe);
}

Status SecuredDocument::ReadJcsProof(const json::Value& options, const Recipe& recipe,
                                     Signature& signature) {
  signature.created = ParseDate(options["created"].string());
  if (!options["expires"].is_null()) {
    RETURN_IF_ERROR(ReadExpiry(options["expires"].string(), signature));
  }
  ASSIGN_OR_RETURN(std::string message, HashesOfJson(options, recipe));
  signature.messages.push_back(std::move(message));
  return {};
}

Status SecuredDocument::ReadRdfProof(const json::Value& options, Recipe recipe,
                                     Signature& signature) {
  ASSIGN_OR_RETURN(const Statements* statements, GetStatements());
  ASSIGN_OR_RETURN(const Dataset stated, OptionsToRdf(options));
  RETURN_IF_ERROR(ReadStatedOptions(stated, signature));
  ASSIGN_OR_RETURN(const std::optional<Dataset> chained, ChainedStatements(options));
  ASSIGN_OR_RETURN(std::string message, HashesOfRdf(stated, chained, recipe));
  signature.messages.push_back(std::move(message));

  if (AllowsLegacyEscaping(recipe.suite) &&
      (jsonld::DependsOnEscaping(stated) ||
       jsonld::DependsOnEscaping(chained ? *chained : statements->dataset()))) {
    recipe.legacy_escaping = true;
    ASSIGN_OR_RETURN(std::string legacy, HashesOfRdf(stated, chained, recipe));
    signature.messages.push_back(std::move(legacy));
  }
  return {};
}

Result<std::string> SecuredDocument::HashesOfJson(const json::Value& options,
                                                  const Recipe& recipe) const {
  std::optional<json::Value> altered;
  if (!options["previousProof"].is_null()) {
    ASSIGN_OR_RETURN(altered, WithPreviousProofs(options));
  }
  // A document may gain contexts after it is signed. The proof says which it had then.
  if (const json::Value* signed_context = options.Find("@context");
      signed_context != nullptr && *signed_context != unsecured_["@context"]) {
    if (!StartsWithContexts(unsecured_["@context"], *signed_context)) {
      return Fail(Code::kInvalid, "the document's @context does not start with the proof's");
    }
    if (!altered) altered = unsecured_;
    altered->Set("@context", *signed_context);
  }
  return crypto::Hash(HashFor(recipe), json::Canonicalize(options)) +
         crypto::Hash(HashFor(recipe), json::Canonicalize(altered ? *altered : unsecured_));
}

Result<std::string> SecuredDocument::HashesOfRdf(const Dataset& options,
                                                 const std::optional<Dataset>& chained,
                                                 const Recipe& recipe) {
  const HashAlgorithm hash = HashFor(recipe);
  ASSIGN_OR_RETURN(const std::string first, HashDataset(options, hash, recipe.legacy_escaping));
  ASSIGN_OR_RETURN(const std::string second,
                   chained ? HashDataset(*chained, hash, recipe.legacy_escaping)
                           : HashStatements(hash, recipe.legacy_escaping));
  return first + second;
}

Result<Dataset> SecuredDocument::OptionsToRdf(json::Value options) const {
  if (options.Find("@context") == nullptr) options.Set("@context", unsecured_["@context"]);
  return jsonld::ToRdf(options, loader_);
}

// A proof in a chain signs the document together with the proofs that it names.
Result<json::Value> SecuredDocument::WithPreviousProofs(const json::Value& options) const {
  const auto ids = options["previousProof"].elements();
  if (ids.size() > proofs_.size()) return Fail(Code::kInvalid, "a previousProof is missing");
  json::Array previous;
  for (const json::Value& id : ids) {
    const auto found = std::ranges::find_if(
        proofs_, [&](const json::Value& proof) { return id.is_string() && proof["id"] == id; });
    if (found == proofs_.end()) return Fail(Code::kInvalid, "a previousProof is missing");
    previous.push_back(*found);
  }
  json::Value document = unsecured_;
  document.Set("proof", std::move(previous));
  return document;
}

// The statements that a proof in a chain signs; nothing for a proof that stands alone.
Result<std::optional<Dataset>> SecuredDocument::ChainedStatements(const json::Value& options) {
  if (options["previousProof"].is_null()) return std::nullopt;
  ASSIGN_OR_RETURN(const json::Value document, WithPreviousProofs(options));
  ASSIGN_OR_RETURN(Dataset chained, jsonld::ToRdf(document, loader_));

  // Otherwise a context could pass off signed statements as a previous proof, and so hide them.
  ASSIGN_OR_RETURN(const std::string expected, HashStatements(HashAlgorithm::kSha256));
  ASSIGN_OR_RETURN(const std::string actual,
                   HashDataset(WithoutProofs(chained), HashAlgorithm::kSha256, false));
  if (actual != expected) return Fail(Code::kInvalid, "a previousProof alters the document");
  return std::optional(std::move(chained));
}

}  // namespace vtr::credential
