#pragma once

#include <absl/time/time.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/did/document.h"

// From the bytes that a DID's host serves to its document. No I/O; safe from any thread.
namespace vtr::did {

struct Published {
  std::string_view document;                  // What DocumentUrl serves: did.json or did.jsonl.
  std::optional<std::string_view> witnesses;  // What WitnessUrl serves, if it was fetched.
};

struct Options {
  absl::Time now;
  // Tolerates, with a warning, two faults of the did:webvh logs that older Verana agents wrote:
  // entries that share a versionTime, and entries hashed over the "{SCID}" placeholder.
  bool accept_legacy_logs = false;
};

// Resolves a did:web, did:webvh, did:key or did:jwk; the last two ignore `published`. Fails with
// kUnsupported for other methods, kNotFound for a deactivated DID, kBadSignature or
// kKeyNotAuthorized for a log that lacks a proper proof or its witnesses' approval, kUnavailable
// when a needed witness file is not given, and otherwise kInvalid or kLimitExceeded.
Result<Document> Resolve(std::string_view did, const Published& published, const Options& options);

// What a crawler must fetch next for a DID.
struct Outline {
  std::vector<std::vector<std::string>> presentations;  // As Document::LinkedPresentations.
  std::vector<std::string> also_known_as;
  bool needs_witnesses = false;
  std::vector<Service> services;
};

// Verifies no hash and no signature, so nothing in the result may be believed. Fails if `bytes`
// are not a document of this DID, or say that it is deactivated.
Result<Outline> Skim(std::string_view did, std::string_view bytes);

// Whether any entry of a did:webvh log names witnesses. Verifies nothing.
bool NeedsWitnesses(std::string_view log);

}  // namespace vtr::did
