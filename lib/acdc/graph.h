#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/acdc/credential.h"

namespace vtr::acdc {

inline constexpr size_t kMostCredentials = 64;
inline constexpr int kDeepestChain = 10;

// Credentials by SAID, and the edges between them. A move leaves pointers to them valid.
class Graph {
 public:
  // Takes the credentials out of `messages`, each once. Fails as ReadCredential does, or with
  // kLimitExceeded.
  static Result<Graph> Gather(std::vector<cesr::Message>& messages);

  const std::map<std::string, Credential>& credentials() const { return credentials_; }

  // Whether any of them is opaque.
  bool HasOpaque() const;

  // The one that no edge leads to. Fails with kInvalid if there is not exactly one, or if a chain
  // is too long. There are no cycles, since an edge is a digest of its target.
  Result<const Credential*> Root() const;

  // Null if there is no such edge, or its target is absent.
  const Credential* Target(const Edge& edge) const;
  const Credential* Follow(const Credential& from, std::string_view name) const;

  // The target must have the schema that the edge names, and the tie that its operator asks for.
  // Fails with kUnavailable if it is absent.
  Status CheckEdge(const Credential& from, const Edge& edge, keri::Archive& archive) const;

  // The targets that were issued to `from`'s issuer, by edges that say so and hold.
  std::vector<const Credential*> Parents(const Credential& from, keri::Archive& archive) const;

 private:
  int DepthOf(const Credential& credential, std::map<const Credential*, int>& known) const;

  std::map<std::string, Credential> credentials_;
};

}  // namespace vtr::acdc
