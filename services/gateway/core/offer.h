#pragma once

#include <string_view>

#include "lib/trust/offer.h"
#include "services/gateway/core/reader.h"

// Judging a credential that the caller supplies. Nothing of it reaches a cache, a log or a table.
namespace vtr::gateway {

// JSON text or a JWT. Any other text stays a string, and is judged unreadable.
json::Value CredentialIn(const std::string& text);

// These fail with kInvalid.
Status SupplyDocument(trust::Offer& offer, const std::string& url, std::string bytes);
Status SetSubject(trust::Offer& offer, const std::string& subject);

struct OfferVerdict : trust::JudgedOffer {
  // Whether it rests on an issuer's verdict that is past its expiry.
  bool stale = false;
};

Result<OfferVerdict> VerifyOffer(Reader& reader, const trust::Offer& offer);

// Where an effective time of issuance comes from.
enum class TimeSource { kAsserted, kAnchored, kSupplied };

// As the APIs write it, such as "ANCHORED".
std::string_view Name(TimeSource source);
TimeSource TimeSourceOf(const trust::JudgedCredential& credential);
TimeSource TimeSourceOf(const trust::JudgedOffer& judged);

}  // namespace vtr::gateway
