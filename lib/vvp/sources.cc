#include "lib/vvp/sources.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/cesr/primitive.h"

namespace vtr::vvp {
namespace {

constexpr size_t kMostLocatedWitnesses = 3;

}  // namespace

void Sources::Consult() {
  std::set<std::string> asked;
  const auto ask = [&](std::vector<std::string> aids) {
    std::erase_if(aids, [&](const std::string& aid) {
      return !cesr::IsIdentifier(aid) || !asked.insert(aid).second;
    });
    Ask(aids, "/query?typ=kel&pre=");
    std::erase_if(aids, [&](const std::string& aid) { return confirmations_.contains(aid); });
    Ask(aids, "/oobi/");
  };
  for (size_t hop = 0; hop < keri::kMostDelegators; ++hop) ask(archive_.MissingDelegators());
  std::vector<std::string> delegators;
  for (const std::string& aid : aids_) {
    const Result<keri::Log>& log = archive_.LogOf(aid);
    if (log.ok())
      delegators.insert(delegators.end(), log->delegators.rbegin(), log->delegators.rend());
  }
  aids_.insert(aids_.end(), delegators.begin(), delegators.end());
  ask(delegators);
  ask(aids_);
}

std::set<std::string> Sources::HostsOf(const std::string& aid) {
  std::set<std::string> hosts;
  if (const Result<keri::Log>& log = archive_.LogOf(aid); log.ok()) {
    for (const std::string& witness : log->states.back().witnesses) {
      const auto [urls, is_new] = witness_urls_.try_emplace(witness);
      if (is_new) urls->second = archive_.UrlsOf(witness);
      if (urls->second.empty() || hosts.size() == kMostLocatedWitnesses) continue;
      const std::string& url = urls->second[0];
      hosts.insert(url.substr(0, url.find_last_not_of('/') + 1));
    }
  }
  hosts.insert(oobi_host_);
  hosts.insert(policy_.witnesses.begin(), policy_.witnesses.end());
  std::erase_if(hosts, [&](const std::string& host) { return unreachable_.contains(host); });
  return hosts;
}

void Sources::Ask(const std::vector<std::string>& aids, std::string_view path) {
  std::vector<std::string> urls;
  std::vector<std::pair<std::string, std::string>> asked;
  for (const std::string& aid : aids) {
    for (const std::string& host : HostsOf(aid)) {
      if (++requests_ > kMostLogRequests) break;
      urls.push_back(fmt::format("{}{}{}", host, path, aid));
      asked.emplace_back(aid, host);
    }
  }
  if (urls.empty()) return;
  const std::vector<Result<std::string>> answers = fetch_(Resource::kKeyEvents, urls);
  for (size_t i = 0; i < urls.size(); ++i) {
    const auto& [aid, host] = asked[i];
    if (!answers[i].ok()) {
      if (answers[i].error().code == Code::kUnavailable) unreachable_.insert(host);
      continue;
    }
    // The caller chose the OOBI's host, and the log that names the issuer's witnesses. So where the
    // operator names witnesses, any other host can reveal a revocation but cannot rule one out.
    const bool is_heeded =
        policy_.witnesses.empty() || std::ranges::count(policy_.witnesses, host) > 0;
    const std::set<std::string> served = Absorb(*answers[i], host);
    const Result<keri::Log>& log = archive_.LogOf(aid);
    if (is_heeded && log.ok() && served.contains(log->events.back().said)) {
      confirmations_.try_emplace(aid, host);
    }
  }
}

std::set<std::string> Sources::Absorb(std::string_view stream, std::string_view source) {
  Result<std::vector<cesr::Message>> messages = cesr::ParseStream(stream);
  if (!messages.ok()) return {};
  std::set<std::string> served;
  for (const cesr::Message& message : *messages) {
    if (message.body["t"] != "rct") served.insert(message.body["d"].string());
  }
  const auto is_news = [&](const cesr::Message& each) {
    return !each.is_credential && !archive_.HasProven(each) &&
           (merges_ == 0 || each.body["t"] != "rpy");
  };
  if (std::ranges::none_of(*messages, is_news)) return served;
  if (++merges_ > kMostMerges) {
    for (const std::string& aid : aids_) disputes_.try_emplace(aid, "too many copies differ");
    return {};
  }
  keri::Archive merged = archive_;
  if (!merged.Add(*std::move(messages)).ok()) return {};
  bool is_sound = true;
  for (const std::string& aid : aids_) {
    const Result<keri::Log>& log = merged.LogOf(aid);
    if (log.ok() || !archive_.LogOf(aid).ok()) continue;
    disputes_.try_emplace(aid,
                          fmt::format("{} contradicts it: {}", Quote(source), log.error().message));
    is_sound = false;
  }
  if (!is_sound) return {};
  archive_ = std::move(merged);
  return served;
}

std::string Sources::DoubtOn(const std::string& aid, bool needs_witness) {
  const Result<keri::Log>& log = archive_.LogOf(aid);
  if (!log.ok()) return log.error().message;
  std::vector<std::string> line = log->delegators;
  line.push_back(aid);
  for (const std::string& each : line) {
    if (disputes_.contains(each)) {
      return fmt::format("the log of {} is in doubt: {}", each, disputes_.at(each));
    }
    if (needs_witness && !confirmations_.contains(each)) {
      return "no witness gave the current log of " + each;
    }
  }
  return "";
}

std::set<std::string> Sources::Confirmers() const {
  std::set<std::string> hosts;
  for (const auto& [aid, host] : confirmations_) hosts.insert(host);
  return hosts;
}

}  // namespace vtr::vvp
