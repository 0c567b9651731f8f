#pragma once

#include <cstdint>
#include <set>
#include <string>

#include "sandbox/actor.h"

namespace vtr::sandbox {

// A Bitstring Status List that an issuer publishes. Each change is published at once.
class StatusList {
 public:
  // `purpose` is "revocation" or "suspension". `options` are those of the list's own credential.
  StatusList(Web& web, Actor& issuer, std::string url, std::string purpose,
             CredentialOptions options);

  const std::string& url() const { return url_; }

  // A place that no other credential has, for CredentialOptions::status.
  StatusSlot NewSlot();
  void Revoke(const StatusSlot& slot);
  void Reinstate(const StatusSlot& slot);

 private:
  void Publish();

  Web& web_;
  Actor& issuer_;
  const std::string url_;
  const std::string purpose_;
  CredentialOptions options_;
  int64_t slots_ = 0;
  std::set<int64_t> revoked_;
};

}  // namespace vtr::sandbox
