#pragma once

#include <bitset>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"

namespace vtr::did {

// The verification relationships under which a key may sign.
enum class Purpose { kAssertion, kAuthentication, kCapabilityInvocation, kCapabilityDelegation };

// To and from the names in documents and proofs, such as "assertionMethod".
std::optional<Purpose> ParsePurpose(std::string_view text);
std::string_view PurposeName(Purpose purpose);

struct Service {
  std::string id;  // Absolute.
  std::vector<std::string> types;
  std::vector<std::string> endpoints;  // Only those that are strings.
};

// What trust resolution needs of a DID document. Immutable, so safe from any thread.
class Document {
 public:
  // Reads a document without asking where it came from; Resolve (resolve.h) is what establishes
  // that. Fails unless its id is `did`. Keys that are revoked or expired at `now` are unusable.
  static Result<Document> Read(std::string_view did, const json::Value& json, absl::Time now,
                               std::vector<std::string> warnings = {});

  const std::string& id() const { return id_; }
  const std::vector<std::string>& also_known_as() const { return also_known_as_; }
  // Only those that the document states: did:webvh's implicit #files and #whois are not added.
  const std::vector<Service>& services() const { return services_; }
  // Departures from the DID method's rules that were tolerated.
  const std::vector<std::string>& warnings() const { return warnings_; }
  // When the next key expires, if one does. From then on the document must be read again.
  OptionalTime next_key_expiry() const { return next_key_expiry_; }

  // `method_id` is absolute, or relative to the DID ("#key-1"). Fails with kKeyNotAuthorized unless
  // this document lists the method for `purpose` and holds exactly one key for it, still in force;
  // and with kUnsupported for a kind of key that we cannot verify with.
  Result<crypto::PublicKey> KeyFor(std::string_view method_id, Purpose purpose) const;

  // As KeyFor, for the document's first verification method alone, whatever it is listed for.
  Result<crypto::PublicKey> FirstKey(std::string_view method_id) const;

  // Every key that KeyFor gives for `purpose`, once each.
  std::vector<crypto::PublicKey> KeysFor(Purpose purpose) const;

  // A raw SHA-256 digest that changes exactly when KeyFor could answer differently.
  std::string KeysDigest() const;

  // For each LinkedVerifiablePresentation service, its URL and up to three fallbacks. Identical
  // lists come once. The caller limits how many it follows.
  std::vector<std::vector<std::string>> LinkedPresentations() const;

  // A verification method that is listed for at least one purpose, or is the first.
  struct ListedKey {
    std::string id;  // Relative ("#key-1") when it belongs to this DID.
    std::bitset<4> purposes;
    Result<crypto::PublicKey> key;
  };

 private:
  Document() = default;

  std::string id_;
  std::vector<std::string> also_known_as_;
  std::vector<Service> services_;
  std::vector<std::string> warnings_;
  std::vector<ListedKey> keys_;  // Sorted by id.
  std::string first_method_id_;
  OptionalTime next_key_expiry_;
};

}  // namespace vtr::did
