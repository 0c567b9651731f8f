#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/json/value.h"

// Cheap looks at a document, with no JSON-LD processing. They believe whatever it says, so they
// serve to plan fetches and to word reports, never to decide.
namespace vtr::credential {

// The URLs that judging a document may need, each once and in a bounded number.
struct Mentions {
  // Remote contexts that are not built in.
  std::vector<std::string> contexts;
  // The credentialSchema ids; for a JsonSchemaCredential, its own id instead.
  std::vector<std::string> schema_credentials;
  std::vector<std::string> status_lists;
};

// `bytes` is a presentation, a credential, a JWT of either, or a context. Anything else mentions
// nothing.
Mentions Skim(std::string_view bytes);

// Names a credential that may not be readable. What cannot be found is empty.
struct Label {
  std::string id;
  std::string issuer;
  std::string schema_id;
  bool is_schema_credential = false;
  std::string subject_id;
};

// `embedded` is one of Presentation::credentials().
Label Glance(const json::Value& embedded);

// The same for a fetched document: JSON or a bare JWT.
Label GlanceAtDocument(std::string_view bytes);

// Whether someone could take it for a credential.
bool LooksLikeCredential(const json::Value& document);

}  // namespace vtr::credential
