#pragma once

#include <absl/time/time.h>

#include <string>
#include <string_view>

#include "lib/crypto/key.h"
#include "lib/json/value.h"

namespace vtr::did {

// Makes a did:webvh 1.0 log entry by entry, for the sandbox and tests. It hashes and signs what it
// is given and checks nothing, so it can also make logs that break the rules. Copyable.
class WebvhWriter {
 public:
  // Creates the DID did:webvh:<SCID>:<location>, where `location` is like "a.example%3A8443:path".
  // `document` gets the DID as its id, and may say "{SCID}" wherever the SCID belongs.
  // `parameters` add to or replace the usual ones, which make `key` (Ed25519) the only update key.
  WebvhWriter(std::string_view location, crypto::PrivateKey key, absl::Time time,
              json::Value document = json::Object{}, const json::Object& parameters = {});

  // Appends an entry. `time` must be at least a second after the last entry's. A `document` with
  // no id gets the DID; one with another id moves the DID there.
  void Update(json::Value document, absl::Time time, json::Object parameters = {});
  void Deactivate(absl::Time time);

  // Signs the entries from now on with `key`.
  void SignWith(crypto::PrivateKey key);
  // Hashes the entries from now on as older Verana agents did, over the "{SCID}" placeholder.
  void HashOverPlaceholder() { hash_over_placeholder_ = true; }

  // An element of did-witness.json, in which `witness` approves the log as it is now.
  json::Value Approval(const crypto::PrivateKey& witness) const;

  const std::string& did() const { return document_["id"].string(); }
  const json::Value& document() const { return document_; }
  // The text of did.jsonl.
  const std::string& log() const { return log_; }

 private:
  void Append(json::Value entry);

  crypto::PrivateKey key_;
  json::Value document_;
  std::string log_;
  std::string version_id_;
  int entries_ = 0;
  bool hash_over_placeholder_ = false;
};

}  // namespace vtr::did
