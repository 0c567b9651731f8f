#include "lib/credential/stated_credentials.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "lib/credential/jwt.h"
#include "lib/credential/proof.h"
#include "lib/jsonld/to_rdf.h"

namespace vtr::credential {
namespace {

// The IRIs and literals that the statements of one graph mention.
using Mentioned = std::set<std::string_view>;

// By the label of the graph.
std::map<std::string_view, Mentioned> MentionsByGraph(const jsonld::Dataset& dataset) {
  std::map<std::string_view, Mentioned> graphs;
  for (const jsonld::Quad& quad : dataset) {
    for (const jsonld::Term* term : {&quad.subject, &quad.object}) {
      if (!term->is_blank()) graphs[quad.graph.value].insert(term->value);
    }
  }
  return graphs;
}

bool HasOnlyBuiltInContexts(const json::Value& document) {
  return std::ranges::all_of(document["@context"].elements(), [](const json::Value& context) {
    return jsonld::BuiltInContext(context.string()) != nullptr;
  });
}

// A credential inherits the presentation's context, which can be made to blank it out. Values are
// compared, not statements, since an honest context may well define a term in its own way.
Result<bool> KeepsItsValues(json::Value credential, const Mentioned& mentioned,
                            jsonld::ContextLoader& loader) {
  DetachProof(credential);
  const Result<jsonld::Dataset> alone = jsonld::ToRdf(credential, loader);
  if (!alone.ok() && alone.error().code == Code::kInvalid) return false;
  RETURN_IF_ERROR(alone);
  const auto is_kept = [&](const jsonld::Term& term) {
    return term.is_blank() || mentioned.contains(term.value);
  };
  return std::ranges::all_of(*alone, [&](const jsonld::Quad& quad) {
    if (!quad.graph.is_default_graph() || quad.predicate.value == jsonld::kRdfType) return true;
    return is_kept(quad.subject) && is_kept(quad.object);
  });
}

}  // namespace

Status CheckCredentialsAreStated(const json::Value& presentation, const Statements& statements,
                                 jsonld::ContextLoader& loader) {
  ASSIGN_OR_RETURN(const jsonld::Term root, statements.Root("VerifiablePresentation"));
  const std::string predicate = std::string(kCredentialVocabulary) + "verifiableCredential";
  const bool has_plain_context = HasOnlyBuiltInContexts(presentation);
  std::map<std::string_view, Mentioned> graphs;

  const auto is_stated = [&](const json::Value& credential) -> Result<bool> {
    // To JSON-LD a bare token is a relative IRI: no RDF proof can cover it. It is let through, for
    // whoever could add one could as well serve an older presentation that held it.
    if (!credential.is_object()) return true;
    const jsonld::Quad* link = statements.MadeBy(credential, root, predicate);
    if (link == nullptr) return credential.object().empty();
    const bool is_envelope = IsWrapped(credential, kCredentialJwt);
    if (!is_envelope && has_plain_context && HasOnlyBuiltInContexts(credential)) return true;
    if (graphs.empty()) graphs = MentionsByGraph(statements.dataset());
    const Mentioned& mentioned = graphs[link->object.value];
    if (!is_envelope) return KeepsItsValues(credential, mentioned, loader);
    return !Unwrap(credential, kCredentialJwt).ok() ||
           mentioned.contains(credential["id"].string());
  };

  const auto credentials = presentation["verifiableCredential"].elements();
  for (size_t i = 0; i < credentials.size(); ++i) {
    ASSIGN_OR_RETURN(const bool stated, is_stated(credentials[i]));
    if (!stated) {
      return Fail(Code::kBadSignature, "the presentation's proof does not cover credential {}",
                  i + 1);
    }
  }
  return {};
}

}  // namespace vtr::credential
