#pragma once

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
// DID, for only then is its document fetched and are changes of its keys passed on.
std::shared_ptr<const ResolvedDid> ResolveSigner(Inquiry& inquiry, const std::string& did);

// The DID under assessment, with any other name that it goes by.
class Holder {
 public:
  Holder(Inquiry& inquiry, did::Document document)
      : inquiry_(inquiry), document_(std::move(document)) {}

  const did::Document& document() const { return document_; }

  // The document of `did` if that is the holder or its alias; else null. A did:web and a did:webvh
  // are aliases when each names the other in alsoKnownAs.
  const did::Document* As(const std::string& did);

 private:
  std::unique_ptr<did::Document> ResolveAlias(const std::string& did);

  Inquiry& inquiry_;
  did::Document document_;
  StringMap<std::unique_ptr<did::Document>> aliases_;
};

}  // namespace vtr::trust
