#pragma once

#include <map>
#include <memory>
#include <string>

#include "lib/base/containers.h"
#include "lib/did/document.h"
#include "lib/trust/inquiry.h"

// From DIDs to their documents, within an inquiry.
namespace vtr::trust {

// Resolves a DID from the documents at hand.
ResolvedDid Resolve(Inquiry& inquiry, const std::string& did);

// The same for an issuer or an ecosystem, whose keys are all that matters. The ledger must name the
// DID, for only then is its document fetched and are changes of its keys passed on. The result
// lives as long as the inquiry.
const ResolvedDid& ResolveSigner(Inquiry& inquiry, const std::string& did);

// The DID under assessment, with any other name that it goes by.
class Holder {
 public:
  // `own` must have resolved.
  Holder(Inquiry& inquiry, ResolvedDid own);

  const did::Document& document() const { return *own_.document; }

  // The document of `did` if that is the holder or its alias; else null. A did:web and a did:webvh
  // are aliases when each names the other in alsoKnownAs. Fails with kUnavailable when the holder
  // names `did` and the other's document cannot be fetched.
  Result<const did::Document*> As(const std::string& did);
  bool Is(const std::string& did);

  // When any of the documents that it has read may read differently.
  absl::Time good_until() const;

 private:
  bool MayBeAlias(const std::string& did);

  Inquiry& inquiry_;
  ResolvedDid own_;
  StringSet also_known_as_;
  std::map<std::string, ResolvedDid> aliases_;
};

}  // namespace vtr::trust
