#pragma once

#include <string_view>

#include "lib/base/result.h"
#include "lib/did/document.h"
#include "lib/did/resolve.h"

// Private to lib/did: the rules of did:webvh 1.0.
namespace vtr::did {

// Verifies the whole log, holding one entry's JSON at a time, and gives its last document.
// `did` is one that DocumentUrl accepts.
Result<Document> ResolveWebvh(std::string_view did, const Published& published,
                              const Options& options);

// The log's last document, unverified.
Result<Document> SkimWebvh(std::string_view did, std::string_view log);

}  // namespace vtr::did
