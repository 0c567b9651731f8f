#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"

// The syntax of DIDs, and where their documents are published.
namespace vtr::did {

// A DID of any method, with no path, query or fragment, of at most 1,024 bytes.
bool IsDid(std::string_view text);

// A DID URL without its path, query and fragment. The result points into `did_url`.
std::string_view DidOf(std::string_view did_url);

enum class Method { kWeb, kWebvh, kKey, kJwk, kOther };

Method MethodOf(std::string_view did);

// The self-certifying identifier of a did:webvh; empty for other methods. Points into `did`.
std::string_view ScidOf(std::string_view did);

// The HTTPS address of a did:web's did.json or a did:webvh's did.jsonl. Fails with kUnsupported
// for other methods, and with kInvalid for IP addresses and for segments that could leave the path.
Result<std::string> DocumentUrl(std::string_view did);

// The address of the did-witness.json beside a log.
std::string WitnessUrl(std::string_view log_url);

}  // namespace vtr::did
