#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/ledger/entities.h"

namespace vtr::trust {

// What Pass1 got from a URL. After a passing failure it has both an error and the last good copy.
struct Copy {
  // The hash of the document in use; empty when there is none.
  std::string document;
  // Why the last try failed; empty when it did not.
  std::string error;
};

// What a registry answered when it was asked for a credential's digests.
struct Anchor {
  // When the first of them was anchored; unset if none was.
  OptionalTime created;
};

// All that the rules may know: the ledger and the fetched documents, at one revision. Null means
// absent, and results stay valid as long as the Evidence does.
//
// The calls cannot fail. An implementation that meets a fault answers "absent", remembers the
// fault, and its owner throws the findings away.
class Evidence {
 public:
  virtual ~Evidence() = default;

  // Null when the URL has never been tried.
  virtual const Copy* FindCopy(const std::string& url) = 0;
  virtual std::shared_ptr<const std::string> FindDocument(const std::string& hash) = 0;

  virtual const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) = 0;
  virtual const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry,
                                                         int64_t id) = 0;
  virtual const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                                  const std::string& account) = 0;
  // `digests` are the AnchorDigests of one credential. Nothing when the registry has not answered.
  virtual std::optional<Anchor> FindAnchor(const std::string& registry,
                                           const std::vector<std::string>& digests) = 0;
  // Of every role and registry, in the order of their ids.
  virtual std::span<const ledger::Permission> PermissionsOf(const std::string& did) = 0;
  // Whether a DID directory, a trust registry, a permission or a corporation names the DID.
  virtual bool IsListed(const std::string& did) = 0;
};

}  // namespace vtr::trust
