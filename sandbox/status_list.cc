#include "sandbox/status_list.h"

#include <utility>
#include <vector>

#include "lib/credential/status_list.h"
#include "sandbox/schemas.h"

namespace vtr::sandbox {

StatusList::StatusList(Web& web, Actor& issuer, std::string url, std::string purpose,
                       CredentialOptions options)
    : web_(web),
      issuer_(issuer),
      url_(std::move(url)),
      purpose_(std::move(purpose)),
      options_(std::move(options)) {
  if (!options_.suite) options_.suite = Suite::kEddsaRdfc;
  Publish();
}

StatusSlot StatusList::NewSlot() { return {url_, purpose_, slots_++}; }

void StatusList::Revoke(const StatusSlot& slot) {
  revoked_.insert(slot.index);
  Publish();
}

void StatusList::Reinstate(const StatusSlot& slot) {
  revoked_.erase(slot.index);
  Publish();
}

void StatusList::Publish() {
  const std::vector<int64_t> indexes(revoked_.begin(), revoked_.end());
  const json::Object subject = {{"id", url_ + "#list"},
                                {"type", "BitstringStatusList"},
                                {"statusPurpose", purpose_},
                                {"encodedList", credential::EncodeStatusList(indexes)}};
  const json::Object members = {
      {"id", url_},
      {"type", json::Array{"VerifiableCredential", "BitstringStatusListCredential"}},
      {"credentialSubject", With(subject, options_.claims)}};
  web_.Put(url_, PageOf(issuer_.Attest(members, options_)));
}

}  // namespace vtr::sandbox
