#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/did/document.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

namespace vtr::credential {

inline constexpr size_t kMaxCredentialsPerPresentation = 64;

// A presentation that has been parsed but NOT verified. Immutable and cheap to copy.
class Presentation {
 public:
  // As the JSON names it; empty if it names none. Only the proof's key shows who presents.
  const std::string& holder() const;
  // The DIDs whose keys the proofs name, each once. A relative or absent key id means the holder.
  const std::vector<std::string>& signers() const;
  // A JWT's nbf and exp, or when the last of its proofs expires. For the caller to check.
  OptionalTime valid_from() const;
  OptionalTime valid_until() const;
  bool PosesAsCredential() const;
  // Each is for ReadCredential, and lives as long as this presentation or a copy of it.
  std::span<const json::Value> credentials() const;

 private:
  struct State;
  explicit Presentation(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  friend Result<Presentation> ParsePresentation(std::string_view);
  friend Status VerifyPresentation(const Presentation&, const did::Document&,
                                   jsonld::ContextLoader&);

  std::shared_ptr<const State> state_;
};

// Reads the shape of a fetched presentation: JSON, a bare JWT or an
// EnvelopedVerifiablePresentation. Fails with kInvalid, kUnsupported or kLimitExceeded.
Result<Presentation> ParsePresentation(std::string_view bytes);

// Checks that a key of `holder`, listed for the proof's purpose (for a JWT, assertionMethod or
// authentication), signed this presentation and every one of its credentials(), but for a bare JWT
// under an RDF proof, which cannot cover it.
//
// Fails with kUnsupported (unknown suite or key type), kKeyNotAuthorized, kBadSignature,
// kLimitExceeded or the loader's error. Does no I/O; safe from any thread.
Status VerifyPresentation(const Presentation& presentation, const did::Document& holder,
                          jsonld::ContextLoader& loader);

}  // namespace vtr::credential
