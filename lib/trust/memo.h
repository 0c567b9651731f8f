#pragma once

#include <string>
#include <utility>
#include <vector>

#include "lib/base/lru_cache.h"
#include "lib/credential/credential.h"
#include "lib/credential/status_list.h"
#include "lib/did/document.h"
#include "lib/jsonld/context_loader.h"
#include "lib/trust/schema.h"

namespace vtr::trust {

// A credential that many DIDs refer to: a VTJSC or a status list.
struct SharedCredential {
  // Names its bytes and its contexts together.
  std::string key;
  // The remote contexts that reading it asked for, each with the digest or the error that it got.
  std::vector<std::pair<std::string, std::string>> contexts;
  Result<credential::Credential> credential;
  // If it cannot be read, the subject that its JSON shows.
  std::string subject_id;
  size_t bytes = 0;
  // The EffortMeter's reading for it.
  size_t effort = 0;
};

struct SharedContext {
  Result<std::shared_ptr<const jsonld::RemoteContext>> context;
  size_t bytes = 0;
};

struct ResolvedDid {
  Result<did::Document> document;
  // The same documents give the same outcome from the one time until the other.
  absl::Time resolved_at;
  absl::Time good_until = absl::InfiniteFuture();
  // Of the did.json, or of the last entry of the log.
  size_t bytes = 0;
};

// Work that many subjects share, remembered by the hashes of all that went into it. It changes no
// result, is bounded, and is safe from any thread.
struct Memo {
  static constexpr size_t kCapacity = size_t{24} << 20;

  LruCache<ResolvedDid> signers{kCapacity};
  LruCache<SharedContext> contexts{kCapacity};
  LruCache<SchemaText> schemas{kCapacity};
  LruCache<SharedCredential> credentials{kCapacity};
  LruCache<Status> proofs{kCapacity};
  LruCache<Result<credential::StatusList>> status_lists{kCapacity};
};

// A generous guess at the memory that a text takes once it is parsed.
constexpr size_t ParsedSize(size_t bytes) { return 1024 + 6 * bytes; }

}  // namespace vtr::trust
