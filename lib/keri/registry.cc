#include "lib/keri/registry.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::keri {
namespace {

bool IsAnchored(const cesr::Message& event, std::string_view fields, const Log& issuer) {
  return HasFields(event.body, fields) && event.body["s"] == "0" &&
         std::ranges::any_of(event.attached.anchors, [&](const cesr::EventName& place) {
           return issuer.HasSealAt(place, SealOf(event.body));
         });
}

}  // namespace

Status CheckIssuance(const Archive& archive, const Log& issuer, const std::string& registry,
                     const std::string& credential) {
  const auto inceptions = archive.RegistryEvents(registry, "vcp");
  const auto inception = std::ranges::find_if(inceptions, [&](const cesr::Message* event) {
    return event->body["d"].string() == registry && event->body["ii"].string() == issuer.aid &&
           IsAnchored(*event, "v t d i ii s c bt b n", issuer);
  });
  if (inception == inceptions.end()) {
    return Fail(Code::kBadSignature, "the registry {} is not anchored in the log of {}",
                Quote(registry), issuer.aid);
  }
  const bool is_issued =
      std::ranges::any_of(archive.RegistryEvents(credential, "iss"), [&](const auto* event) {
        return event->body["ri"].string() == registry &&
               IsAnchored(*event, "v t d i s ri dt", issuer);
      });
  if (!(*inception)->body["b"].array().empty() ||
      (!is_issued && !archive.RegistryEvents(credential, "bis").empty())) {
    return Fail(Code::kUnsupported, "the registry {} has backers, which are not supported",
                registry);
  }
  if (is_issued) return {};
  return Fail(Code::kBadSignature, "its issuance is not anchored in the log of {}", issuer.aid);
}

bool IsRevoked(const Log& issuer, const std::string& credential) {
  return std::ranges::any_of(issuer.events, [&](const Log::Event& event) {
    return std::ranges::any_of(event.seals, [&](const Seal& seal) {
      return seal.event.number > 0 && seal.identifier == credential;
    });
  });
}

}  // namespace vtr::keri
