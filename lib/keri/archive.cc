#include "lib/keri/archive.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"
#include "lib/cesr/said.h"

namespace vtr::keri {
namespace {

bool IsAmong(std::string_view type, std::initializer_list<std::string_view> types) {
  return std::ranges::count(types, type) > 0;
}

void Shelve(std::shared_ptr<const cesr::Message>& place, cesr::Message message) {
  if (place) message.attached.Merge(place->attached);
  place = std::make_shared<const cesr::Message>(std::move(message));
}

}  // namespace

bool IsDoubt(const Error& error) {
  return error.code == Code::kUnavailable || error.code == Code::kUnsupported ||
         error.code == Code::kLimitExceeded;
}

Status Archive::Add(std::vector<cesr::Message> messages) {
  logs_.clear();
  for (cesr::Message& message : messages) {
    if (!message.is_credential) RETURN_IF_ERROR(File(std::move(message)));
  }
  for (auto& [aid, events] : key_events_) {
    for (auto& [said, event] : events) {
      if (const auto receipts = receipts_.extract(said)) {
        Shelve(event, {false, event->bytes, event->body, receipts.mapped()});
      }
    }
  }
  return {};
}

Status Archive::File(cesr::Message message) {
  const std::string type = message.body["t"].string();
  const std::string said = message.body["d"].string();
  const std::string identifier = message.body["i"].string();
  if (type == "rct" && HasFields(message.body, "v t d i s")) {
    receipts_[said].Merge({.witness_signatures = std::move(message.attached.witness_signatures),
                           .receipts = std::move(message.attached.receipts)});
    return {};
  }
  const bool names_itself = IsAmong(type, {"icp", "dip", "vcp"}) && identifier == said;
  const Status whole = names_itself ? cesr::CheckSaid(message.bytes, said, {"d", "i"})
                                    : cesr::CheckSaid(message.bytes, said);
  if (!whole.ok()) {
    return Fail(whole.error().code, "a message of type {}: {}", Quote(type), whole.error().message);
  }
  if (IsAmong(type, {"icp", "dip", "rot", "drt", "ixn"})) {
    Shelve(key_events_[identifier][said], std::move(message));
  } else if (IsAmong(type, {"vcp", "vrt", "iss", "rev", "bis", "brv"})) {
    Shelve(registry_events_[identifier][said], std::move(message));
  } else if (type == "rpy" && message.body["r"] == "/loc/scheme") {
    auto& place = locations_[message.body["a"]["eid"].string()][said];
    Shelve(place, std::move(message));
  }
  return {};
}

const Result<Log>& Archive::LogOf(const std::string& aid) {
  if (const auto known = logs_.find(aid); known != logs_.end()) return known->second;
  return logs_.try_emplace(aid, Validate(aid)).first->second;
}

Result<Log> Archive::Validate(const std::string& aid) {
  std::vector<const cesr::Message*> events;
  if (const auto found = key_events_.find(aid); found != key_events_.end()) {
    for (const auto& [said, event] : found->second) events.push_back(event.get());
  }
  ASSIGN_OR_RETURN(Log log, ValidateLog(aid, events, proven_));
  if (!log.delegators.empty()) RETURN_IF_ERROR(ProveDelegation(log));
  return log;
}

Status Archive::ProveDelegation(Log& log) {
  const Error too_deep = Fail(Code::kLimitExceeded, "over {} delegators", kMostDelegators);
  if (depth_ == kMostDelegators) return too_deep;
  const std::string name = log.delegators[0];
  ++depth_;
  const Result<Log>& delegator = LogOf(name);
  --depth_;
  if (!delegator.ok() && delegator.error().code == Code::kNotFound) {
    return Fail(Code::kUnavailable, "the log of {}, the delegator of {}, is missing", name,
                log.aid);
  }
  RETURN_IF_ERROR(delegator);
  if (delegator->delegators.size() == kMostDelegators) return too_deep;
  if (delegator->forbids_delegating) {
    return Fail(Code::kInvalid, "the trait DND forbids {} to delegate to {}", name, log.aid);
  }
  for (const KeyState& state : log.states) {
    if (delegator->HasSeal({log.aid, state.event})) continue;
    return Fail(Code::kInvalid, "event {} of {} is not approved in the log of its delegator, {}",
                state.event.number, log.aid, name);
  }
  std::ranges::copy(delegator->delegators, std::back_inserter(log.delegators));
  return {};
}

bool Archive::HasProven(const cesr::Message& message) const {
  const std::string& said = message.body["d"].string();
  const auto events = key_events_.find(message.body["i"].string());
  if (!proven_.contains(said) || events == key_events_.end() || !events->second.contains(said)) {
    return false;
  }
  const cesr::Message& held = *events->second.at(said);
  // Only a rotation's time matters.
  const bool is_rotation = message.body["t"] == "rot" || message.body["t"] == "drt";
  return held.bytes == message.bytes &&
         (!is_rotation || held.attached.first_seen == message.attached.first_seen);
}

std::vector<std::string> Archive::Identifiers() const {
  std::vector<std::string> all;
  all.reserve(key_events_.size());
  for (const auto& [aid, events] : key_events_) all.push_back(aid);
  return all;
}

std::vector<std::string> Archive::MissingDelegators() const {
  std::set<std::string> missing;
  for (const auto& [aid, events] : key_events_) {
    const auto inception = events.find(aid);
    if (inception == events.end()) continue;
    const std::string& delegator = inception->second->body["di"].string();
    if (cesr::IsIdentifier(delegator) && !key_events_.contains(delegator))
      missing.insert(delegator);
  }
  return {missing.begin(), missing.end()};
}

std::vector<const cesr::Message*> Archive::RegistryEvents(const std::string& identifier,
                                                          std::string_view type) const {
  std::vector<const cesr::Message*> events;
  const auto found = registry_events_.find(identifier);
  if (found == registry_events_.end()) return events;
  for (const auto& [said, event] : found->second) {
    if (event->body["t"].string() == type) events.push_back(event.get());
  }
  return events;
}

std::vector<std::string> Archive::UrlsOf(const std::string& witness) const {
  std::vector<std::string> urls;
  const auto found = locations_.find(witness);
  if (found == locations_.end()) return urls;
  for (const auto& [said, reply] : found->second) {
    const std::string& url = reply->body["a"]["url"].string();
    const auto& receipts = reply->attached.receipts;
    const auto receipt = std::ranges::find(receipts, witness, &cesr::Receipt::signer);
    if (url.starts_with("http") && receipt != receipts.end() &&
        cesr::IsSignedBy(witness, reply->bytes, receipt->bytes)) {
      urls.push_back(url);
    }
  }
  return urls;
}

}  // namespace vtr::keri
