#include "lib/keri/log.h"

#include <algorithm>
#include <map>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"

namespace vtr::keri {
namespace {

bool IsInteraction(const cesr::Message* event) { return event->body["t"] == "ixn"; }

std::string_view FieldsOf(std::string_view type) {
  if (type == "icp") return "v t d i s kt k nt n bt b c a";
  if (type == "dip") return "v t d i s kt k nt n bt b c a di";
  return type == "ixn" ? "v t d i s p a" : "v t d i s p kt k nt n bt br ba a";
}

class LogBuilder {
 public:
  LogBuilder(const std::string& aid, std::set<std::string>& proven)
      : log_{.aid = aid}, proven_(proven) {}

  // Takes every event that claims the next sequence number.
  Status Extend(uint64_t number, std::vector<const cesr::Message*> rivals) {
    const auto is_superseded = [&](const cesr::Message* event) {
      if (!IsInteraction(event) || !superseded_.contains(event->body["p"].string())) return false;
      superseded_.insert(event->body["d"].string());
      return true;
    };
    std::erase_if(rivals, is_superseded);
    if (rivals.empty()) return {};
    if (number != log_.events.size()) return Fail(Code::kInvalid, "the one before it is missing");

    // A rotation supersedes the interactions that stolen keys may have made in its place.
    std::ranges::sort(rivals, {}, IsInteraction);
    ASSIGN_OR_RETURN(std::optional<KeyState> state, Check(*rivals[0]));
    for (const cesr::Message* rival : std::span(rivals).subspan(1)) {
      RETURN_IF_ERROR(Check(*rival));
      if (!state || !IsInteraction(rival)) {
        return Fail(Code::kInvalid, "its controller signed two events there (duplicity)");
      }
      superseded_.insert(rival->body["d"].string());
    }
    Accept(rivals[0]->body, std::move(state));
    return {};
  }

  Log Finish() { return std::move(log_); }

 private:
  // Gives the keys that the event establishes, if any.
  Result<std::optional<KeyState>> Check(const cesr::Message& event) {
    const json::Value& body = event.body;
    const std::string_view fields = FieldsOf(body["t"].string());
    if (!HasFields(body, fields) || !body["a"].is_array()) {
      return Fail(Code::kInvalid, "its fields must be {}, in that order", fields);
    }
    const KeyState* prior = log_.states.empty() ? nullptr : &log_.states.back();
    RETURN_IF_ERROR(prior ? CheckSuccessor(body, *prior) : CheckInception(body));
    std::optional<KeyState> state;
    if (!IsInteraction(&event)) {
      ASSIGN_OR_RETURN(state, ReadKeyState(event, prior));
    }
    // A SAID fixes all that came before, so a proof holds wherever the event is met again.
    if (proven_.contains(body["d"].string())) return state;
    const KeyState& signers = state ? *state : log_.states.back();
    RETURN_IF_ERROR(
        CheckSignatures(event.bytes, event.attached.signatures, signers, state ? prior : nullptr));
    RETURN_IF_ERROR(CheckWitnesses(event, signers));
    proven_.insert(body["d"].string());
    return state;
  }

  Status CheckInception(const json::Value& body) const {
    const bool is_delegated = body["t"] == "dip";
    if (body["t"] != "icp" && !is_delegated) return Fail(Code::kInvalid, "it is no inception");
    if (!body["c"].is_array()) return Fail(Code::kInvalid, "`c` is not a list");
    if (is_delegated && !cesr::IsIdentifier(body["di"].string())) {
      return Fail(Code::kInvalid, "`di` is not an AID");
    }
    if (body["d"].string() == log_.aid) return {};
    if (is_delegated || body["k"] != json::Array{log_.aid}) {
      return Fail(Code::kInvalid, "the AID is neither its SAID nor its only key");
    }
    if (log_.aid.starts_with('B') && !body["n"].array().empty()) {
      return Fail(Code::kInvalid, "an AID that cannot be rotated names next keys");
    }
    return {};
  }

  Status CheckSuccessor(const json::Value& body, const KeyState& prior) const {
    if (body["p"].string() != log_.events.back().said) {
      return Fail(Code::kInvalid, "it does not follow from the event before");
    }
    if (prior.next.empty()) return Fail(Code::kInvalid, "the log had ended");
    if (body["t"] == "ixn") {
      if (log_.forbids_interactions) return Fail(Code::kInvalid, "the trait EO forbids an ixn");
      return {};
    }
    const char* rotation = log_.delegators.empty() ? "rot" : "drt";
    if (body["t"] != rotation) return Fail(Code::kInvalid, "this AID rotates by {}", rotation);
    return {};
  }

  void Accept(const json::Value& body, std::optional<KeyState> state) {
    if (log_.events.empty()) {
      log_.forbids_interactions = std::ranges::count(body["c"].array(), json::Value("EO")) > 0;
      log_.forbids_delegating = std::ranges::count(body["c"].array(), json::Value("DND")) > 0;
      if (body["t"] == "dip") log_.delegators = {body["di"].string()};
    }
    if (state) log_.states.push_back(*std::move(state));
    Log::Event& event = log_.events.emplace_back(body["d"].string());
    for (const json::Value& seal : body["a"].array()) {
      if (ReadNumber(seal["s"])) event.seals.push_back(SealOf(seal));
    }
  }

  Log log_;
  std::set<std::string>& proven_;
  std::set<std::string> superseded_;
};

}  // namespace

Seal SealOf(const json::Value& event) {
  return {event["i"].string(), {ReadNumber(event["s"]).value_or(0), event["d"].string()}};
}

bool Log::HasSealAt(const cesr::EventName& place, const Seal& seal) const {
  return place.number < events.size() && events[place.number].said == place.said &&
         std::ranges::count(events[place.number].seals, seal) > 0;
}

bool Log::HasSeal(const Seal& seal) const {
  return std::ranges::any_of(
      events, [&](const Event& event) { return std::ranges::count(event.seals, seal) > 0; });
}

const KeyState* Log::StateAt(const cesr::EventName& event) const {
  const auto found = std::ranges::find(states, event, &KeyState::event);
  return found == states.end() ? nullptr : &*found;
}

bool HasFields(const json::Value& message, std::string_view names) {
  return std::ranges::equal(message.object(), Split(names, ' '), {}, &json::Member::key);
}

Result<Log> ValidateLog(const std::string& aid, std::span<const cesr::Message* const> events,
                        std::set<std::string>& proven) {
  std::map<uint64_t, std::vector<const cesr::Message*>> by_number;
  for (const cesr::Message* event : events) {
    const std::optional<uint64_t> number = ReadNumber(event->body["s"]);
    if (!number) return Fail(Code::kInvalid, "an event of {} has no sequence number", Quote(aid));
    by_number[*number].push_back(event);
  }
  if (by_number.empty()) return Fail(Code::kNotFound, "the log of {} is missing", Quote(aid));
  LogBuilder builder(aid, proven);
  for (auto& [number, rivals] : by_number) {
    if (const Status status = builder.Extend(number, std::move(rivals)); !status.ok()) {
      return Fail(status.error().code, "event {} of {}: {}", number, Quote(aid),
                  status.error().message);
    }
  }
  return builder.Finish();
}

}  // namespace vtr::keri
