#pragma once

#include <string>
#include <vector>

#include "services/gateway/core/permissions.h"
#include "services/gateway/core/reader.h"

// Trust question 1: is this DID a Verifiable Service, and what does it present? A verdict stores
// references; names, deposits and standing are joined here. Results point into the Reader.
namespace vtr::gateway {

// Fails with kInvalid, naming `parameter`, unless `text` is a DID.
Status RequireDid(std::string_view parameter, std::string_view text);

struct TrustSummary {
  const store::VerdictRow* verdict = nullptr;
  store::Clock clock;
  // Whether it is past its expiry, because the ingestor is down or behind.
  bool stale = false;
};

// Fails with kNotFound for a DID that is not tracked.
Result<TrustSummary> Summarize(Reader& reader, const std::string& did);

struct PresentedCredential {
  const trust::JudgedCredential* credential = nullptr;
  const std::string* presented_by = nullptr;
};

// The credentials that make a DID a Verifiable Service. Both are null for any other DID.
struct Profile {
  PresentedCredential service;
  PresentedCredential operated_by;

  // Signed claims; empty where there is none.
  const std::string& service_name() const;
  const std::string& operator_name() const;
  const std::string& country_code() const;
  const std::string& jurisdiction() const;
};

Profile ProfileOf(Reader& reader, const std::string& did);

struct FailedCredential {
  const trust::JudgedCredential* credential = nullptr;
  trust::Failure failure;
};

struct TrustDetail {
  // The trustable ones: Service, then operator (the issuer's, when delegated), then the rest.
  std::vector<PresentedCredential> credentials;
  std::vector<FailedCredential> failed;
  std::vector<trust::DereferenceError> dereference_errors;
  std::vector<std::string> warnings;
};

TrustDetail Detail(Reader& reader, const store::VerdictRow& verdict);

}  // namespace vtr::gateway
