#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "lib/keri/log.h"

namespace vtr::keri {

inline constexpr size_t kMostDelegators = 8;

// Whether the error says only that something could not be checked.
bool IsDoubt(const Error& error);

// The KERI messages of any number of streams, in any order and with any repeats. Logs are validated
// when they are first asked for. A copy shares the messages and the work done on them.
class Archive {
 public:
  // Leaves credentials out. Fails if a message does not match its SAID; the archive is then of no
  // further use.
  Status Add(std::vector<cesr::Message> messages);

  // With its delegation proven. Fails with kNotFound if there is no event of the AID, and with
  // kUnavailable if what a delegator's log must show is not at hand.
  const Result<Log>& LogOf(const std::string& aid);

  // Whether it is a key event that is here and has been validated, so that a copy adds nothing.
  bool HasProven(const cesr::Message& message) const;

  // Those that have key events here.
  std::vector<std::string> Identifiers() const;
  // Those that are named as delegators, and have none.
  std::vector<std::string> MissingDelegators() const;

  // The events of one type of a registry or a credential. They are not yet known to be anchored.
  std::vector<const cesr::Message*> RegistryEvents(const std::string& identifier,
                                                   std::string_view type) const;

  // Where the witness has said, over its signature, that it answers HTTP.
  std::vector<std::string> UrlsOf(const std::string& witness) const;

 private:
  using BySaid = std::map<std::string, std::shared_ptr<const cesr::Message>>;
  using Shelf = std::map<std::string, BySaid>;

  Status File(cesr::Message message);
  Result<Log> Validate(const std::string& aid);
  Status ProveDelegation(Log& log);

  // By the identifier that they are about.
  Shelf key_events_;
  Shelf registry_events_;
  Shelf locations_;
  // By the SAID of the event.
  std::map<std::string, cesr::Attachments> receipts_;
  std::set<std::string> proven_;
  std::map<std::string, Result<Log>> logs_;
  size_t depth_ = 0;
};

}  // namespace vtr::keri
