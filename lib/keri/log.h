#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "lib/keri/key_state.h"

namespace vtr::keri {

// Commits a log to an event of another log.
struct Seal {
  std::string identifier;
  cesr::EventName event;

  bool operator==(const Seal&) const = default;
};

// The seal that would commit to this event.
Seal SealOf(const json::Value& event);

// A key event log that has been validated, less the events that a recovery superseded.
struct Log {
  struct Event {
    std::string said;
    std::vector<Seal> seals;
  };

  // Whether that event is in this log, and has the seal.
  bool HasSealAt(const cesr::EventName& place, const Seal& seal) const;
  bool HasSeal(const Seal& seal) const;
  // Null unless that is one of its establishment events.
  const KeyState* StateAt(const cesr::EventName& event) const;

  std::string aid;
  // The nearest first. ValidateLog names that one; Archive proves it, and adds the others.
  std::vector<std::string> delegators;
  bool forbids_interactions = false;
  bool forbids_delegating = false;
  // By sequence number.
  std::vector<Event> events;
  // Never empty. The last is in force.
  std::vector<KeyState> states;
};

// `events` are all of `aid`, in any order, each once and with a SAID that was checked. One that
// is invalid fails the log. `proven` holds the SAIDs of events whose signatures hold, and grows.
Result<Log> ValidateLog(const std::string& aid, std::span<const cesr::Message* const> events,
                        std::set<std::string>& proven);

// Whether its members are these, in this order.
bool HasFields(const json::Value& message, std::string_view names);

}  // namespace vtr::keri
