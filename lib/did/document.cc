#include "lib/did/document.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/did/verification_method.h"

namespace vtr::did {
namespace {

constexpr size_t kMostKeys = 1024;
constexpr size_t kMostServices = 10'000;
constexpr size_t kMostPresentationUrls = 4;

// In the order of Purpose.
constexpr std::array<std::string_view, 4> kPurposeNames = {
    "assertionMethod", "authentication", "capabilityInvocation", "capabilityDelegation"};

// Both spellings of one of the DID's own ids come out as the relative one.
std::string_view RelativeId(std::string_view id, std::string_view did) {
  const bool own = id.starts_with(did) && id.find_first_of("/?#", did.size()) == did.size();
  return own ? id.substr(did.size()) : id;
}

std::vector<std::string> StringsIn(const json::Value& one_or_many) {
  std::vector<std::string> strings;
  for (const json::Value& element : one_or_many.elements()) {
    if (element.is_string()) strings.push_back(element.string());
  }
  return strings;
}

Result<std::vector<Service>> ReadServices(std::string_view did, const json::Value& document) {
  const std::span<const json::Value> stated = document["service"].elements();
  if (stated.size() > kMostServices) {
    return Fail(Code::kLimitExceeded, "the DID document has more than {} services", kMostServices);
  }
  std::vector<Service> services;
  services.reserve(stated.size());
  for (const json::Value& service : stated) {
    if (!service.is_object()) continue;
    const std::string& id = service["id"].string();
    services.push_back({.id = id.starts_with('#') ? std::string(did) + id : id,
                        .types = StringsIn(service["type"]),
                        .endpoints = StringsIn(service["serviceEndpoint"])});
  }
  return services;
}

// All that a document says about one method id.
struct Listing {
  std::bitset<4> purposes;
  std::vector<const json::Value*> definitions;
};
using Listings = std::map<std::string_view, Listing>;

std::string_view FirstMethodId(std::string_view did, const json::Value& document) {
  const auto methods = document["verificationMethod"].elements();
  return methods.empty() ? "" : RelativeId(methods[0]["id"].string(), did);
}

Listings ListedIds(std::string_view did, const json::Value& document) {
  Listings listings;
  if (const auto first = FirstMethodId(did, document); !first.empty()) listings.try_emplace(first);
  for (size_t purpose = 0; purpose < kPurposeNames.size(); ++purpose) {
    for (const json::Value& item : document[kPurposeNames[purpose]].elements()) {
      const std::string& id = item.is_object() ? item["id"].string() : item.string();
      if (!id.empty()) listings[RelativeId(id, did)].purposes.set(purpose);
    }
  }
  return listings;
}

Result<Listings> ReadListings(std::string_view did, const json::Value& document) {
  Listings listings = ListedIds(did, document);
  size_t definitions = 0;
  const auto add_definitions = [&](std::string_view member) {
    for (const json::Value& method : document[member].elements()) {
      const auto listing = listings.find(RelativeId(method["id"].string(), did));
      if (listing == listings.end()) continue;
      listing->second.definitions.push_back(&method);
      ++definitions;
    }
  };
  add_definitions("verificationMethod");
  add_definitions("keyAgreement");
  std::ranges::for_each(kPurposeNames, add_definitions);
  if (std::max(definitions, listings.size()) > kMostKeys) {
    return Fail(Code::kLimitExceeded, "the DID document lists more than {} keys", kMostKeys);
  }
  return listings;
}

absl::Time EndOfListing(const Listing& listing) {
  absl::Time end = absl::InfiniteFuture();
  for (const json::Value* method : listing.definitions) end = std::min(end, EndOfMethod(*method));
  return end;
}

Result<crypto::PublicKey> KeyOfListing(const Listing& listing, absl::Time now) {
  constexpr Code kRefused = Code::kKeyNotAuthorized;
  if (listing.definitions.empty()) return Fail(kRefused, "the DID document does not hold its key");
  if (EndOfListing(listing) <= now) return Fail(kRefused, "it is revoked or has expired");
  Result<crypto::PublicKey> key = KeyOfMethod(*listing.definitions.front());
  for (const json::Value* method : std::span(listing.definitions).subspan(1)) {
    const Result<crypto::PublicKey> other = KeyOfMethod(*method);
    if (key.ok() != other.ok() || (key.ok() && *key != *other)) {
      return Fail(kRefused, "the DID document gives that id to different keys");
    }
  }
  if (key.ok() || key.error().code == Code::kUnsupported) return key;
  return Error{kRefused, key.error().message};
}

}  // namespace

std::optional<Purpose> ParsePurpose(std::string_view text) {
  const auto* found = std::ranges::find(kPurposeNames, text);
  if (found == kPurposeNames.end()) return std::nullopt;
  return static_cast<Purpose>(found - kPurposeNames.begin());
}

std::string_view PurposeName(Purpose purpose) {
  return kPurposeNames[static_cast<size_t>(purpose)];
}

Result<Document> Document::Read(std::string_view did, const json::Value& json, absl::Time now,
                                std::vector<std::string> warnings) {
  if (!json["id"].is_string() || json["id"].string() != did) {
    return Fail(Code::kInvalid, "the DID document's id is {}, not {}", Quote(json["id"].string()),
                Quote(did));
  }
  Document document;
  document.id_ = did;
  document.also_known_as_ = StringsIn(json["alsoKnownAs"]);
  document.warnings_ = std::move(warnings);
  document.first_method_id_ = FirstMethodId(did, json);
  ASSIGN_OR_RETURN(document.services_, ReadServices(did, json));
  ASSIGN_OR_RETURN(const Listings listings, ReadListings(did, json));
  document.keys_.reserve(listings.size());
  for (const auto& [id, listing] : listings) {
    document.keys_.push_back({std::string(id), listing.purposes, KeyOfListing(listing, now)});
    const absl::Time end = EndOfListing(listing);
    if (end > now && end < document.next_key_expiry_.value_or(absl::InfiniteFuture())) {
      document.next_key_expiry_ = end;
    }
  }
  return document;
}

Result<crypto::PublicKey> Document::KeyFor(std::string_view method_id, Purpose purpose) const {
  const std::string_view id = RelativeId(method_id, id_);
  const auto found = std::ranges::lower_bound(keys_, id, std::less<>(), &ListedKey::id);
  if (found == keys_.end() || found->id != id || !found->purposes[static_cast<size_t>(purpose)]) {
    return Fail(Code::kKeyNotAuthorized, "{} does not list the key {} under {}", Quote(id_),
                Quote(method_id), PurposeName(purpose));
  }
  if (found->key.ok()) return found->key;
  const Error& error = found->key.error();
  return Fail(error.code, "the key {} cannot be used: {}", Quote(method_id), error.message);
}

Result<crypto::PublicKey> Document::FirstKey(std::string_view method_id) const {
  const auto found = std::ranges::find(keys_, first_method_id_, &ListedKey::id);
  if (found != keys_.end() && found->id == RelativeId(method_id, id_)) return found->key;
  return Fail(Code::kKeyNotAuthorized, "{} is not the first key of {}", Quote(method_id),
              Quote(id_));
}

std::vector<crypto::PublicKey> Document::KeysFor(Purpose purpose) const {
  std::vector<crypto::PublicKey> keys;
  for (const ListedKey& listed : keys_) {
    if (!listed.key.ok() || !listed.purposes[static_cast<size_t>(purpose)]) continue;
    if (std::ranges::find(keys, *listed.key) == keys.end()) keys.push_back(*listed.key);
  }
  return keys;
}

std::string Document::KeysDigest() const {
  std::string text;
  const auto add = [&](std::string_view field) {
    text += fmt::format("{}:{}", field.size(), field);
  };
  add(id_);
  for (const auto& [id, purposes, key] : keys_) {
    // To KeyFor, a refused key is the same as one that is not listed.
    if (purposes.none() || (!key.ok() && key.error().code == Code::kKeyNotAuthorized)) continue;
    add(id);
    add(purposes.to_string());
    add(key.ok() ? crypto::CurveName(key->curve) : "");
    add(key.ok() ? key->bytes : "");
  }
  return crypto::Sha256(text);
}

std::vector<std::vector<std::string>> Document::LinkedPresentations() const {
  std::vector<std::vector<std::string>> presentations;
  std::set<std::vector<std::string>> seen;
  for (const auto& [id, types, endpoints] : services_) {
    if (endpoints.empty() || std::ranges::count(types, "LinkedVerifiablePresentation") == 0)
      continue;
    const size_t count = std::min(endpoints.size(), kMostPresentationUrls);
    std::vector<std::string> urls(endpoints.begin(), endpoints.begin() + count);
    if (seen.insert(urls).second) presentations.push_back(std::move(urls));
  }
  return presentations;
}

}  // namespace vtr::did
