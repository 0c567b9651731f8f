#include "tests/telephony/controller.h"

#include <algorithm>
#include <numeric>

#include "lib/acdc/profiles.h"
#include "lib/cesr/primitive.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::test {
namespace {

constexpr char kKeri[] = "KERI10JSON000000_";
constexpr char kIssuedAt[] = "2026-01-01T00:00:00.000000+00:00";

char Digit(size_t value) {
  return "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"[value];
}

std::string SequenceNumber(uint64_t number) {
  std::string bytes(16, '\0');
  for (int i = 15; number > 0; number >>= 8) bytes[i--] = static_cast<char>(number);
  return cesr::Encode("0A", bytes);
}

json::Value Read(std::string_view text) { return *json::Parse(text); }

crypto::PrivateKey WitnessKey(int index) {
  return crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, fmt::format("witness {}", index));
}

std::string WitnessAid(int index) {
  return cesr::Encode("B", WitnessKey(index).public_key().bytes);
}

std::string SignatureGroup(char code, std::vector<int> indexes, int all, std::string_view bytes,
                           const std::function<crypto::PrivateKey(int)>& key_of) {
  if (indexes.empty()) {
    indexes.resize(all);
    std::iota(indexes.begin(), indexes.end(), 0);
  }
  std::string group = {'-', code, 'A', Digit(indexes.size())};
  for (const int index : indexes) {
    group += cesr::Encode(std::string{'A', Digit(index)}, key_of(index).Sign(bytes));
  }
  return group;
}

json::Value Block(const json::Object& members) {
  json::Object block = {{"d", "#"}};
  for (const auto& [name, value] : members) block.Set(name, value);
  return Read(Saidify(std::move(block)));
}

json::Value SealFor(const json::Value& event) {
  return json::Object{{"i", event["i"]}, {"s", event["s"]}, {"d", event["d"]}};
}

}  // namespace

std::string Saidify(json::Object body) {
  const json::Value blank = std::string(cesr::kIdentifierSize, '#');
  for (auto& [name, value] : body) {
    if (value == "#") value = blank;
  }
  if (json::Value* version = body.Find("v")) {
    *version = fmt::format("{}{:06x}_", version->string().substr(0, 10), json::Write(body).size());
  }
  const std::string said = cesr::DigestOf(json::Write(body));
  for (auto& [name, value] : body) {
    if (value == blank) value = said;
  }
  return json::Write(body);
}

json::Value Issued::Edge(std::string_view operation) const {
  json::Object edge = {{"n", said}, {"s", schema}};
  if (!operation.empty()) edge.Append("o", operation);
  return edge;
}

Controller::Controller(std::string name) : Controller(std::move(name), {}, {}) {}
Controller::Controller(std::string name, Setup setup)
    : Controller(std::move(name), std::move(setup), {}) {}
Controller::Controller(std::string name, Setup setup, const Twist& twist)
    : name_(std::move(name)), setup_(std::move(setup)) {
  Establish(twist);
}

std::string Controller::log() const {
  return (setup_.delegator != nullptr ? setup_.delegator->log() : "") + events_;
}

crypto::PrivateKey Controller::KeyOf(int generation, int index) const {
  return crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519,
                                      fmt::format("{} {} {}", name_, generation, index));
}

std::string Controller::Sign(std::string_view bytes) const {
  return KeyOf(generation_, 0).Sign(bytes);
}

std::string Controller::WitnessLocation(std::string_view url) const {
  const std::string reply =
      Saidify({{"v", kKeri},
               {"t", "rpy"},
               {"d", "#"},
               {"dt", kIssuedAt},
               {"r", "/loc/scheme"},
               {"a", json::Object{{"eid", WitnessAid(0)}, {"scheme", "http"}, {"url", url}}}});
  return setup_.witnesses == 0
             ? ""
             : reply + "-CAB" + WitnessAid(0) + cesr::Encode("0B", WitnessKey(0).Sign(reply));
}

void Controller::Rotate() { Rotate({}); }
void Controller::Rotate(const Twist& twist) {
  generation_ += twist.usurps ? 100 : 1;
  Establish(twist);
}

void Controller::Establish(const Twist& twist) {
  json::Array keys;
  json::Array next;
  json::Array witnesses;
  for (int i = 0; i < setup_.keys; ++i) {
    keys.emplace_back(cesr::Encode("D", KeyOf(generation_, i).public_key().bytes));
    next.emplace_back(
        cesr::DigestOf(cesr::Encode("D", KeyOf(generation_ + 1, i).public_key().bytes)));
  }
  for (int i = 0; i < setup_.witnesses; ++i) witnesses.emplace_back(WitnessAid(i));
  const bool is_first = count_ == 0;
  const bool is_delegated = setup_.delegator != nullptr;
  const char* type = is_first ? (is_delegated ? "dip" : "icp") : (is_delegated ? "drt" : "rot");
  json::Object body = {{"v", kKeri},
                       {"t", type},
                       {"d", "#"},
                       {"i", is_first ? "#" : aid_},
                       {"s", fmt::format("{:x}", count_)}};
  if (!is_first) body.Append("p", last_);
  body.Append("kt", setup_.threshold);
  body.Append("k", keys);
  body.Append("nt", setup_.threshold);
  body.Append("n", next);
  body.Append("bt", std::to_string(setup_.witnesses > 1 ? setup_.witnesses - 1 : setup_.witnesses));
  body.Append(is_first ? "b" : "br", is_first ? witnesses : json::Array());
  body.Append(is_first ? "c" : "ba", is_first ? setup_.traits : json::Array());
  body.Append("a", json::Array());
  if (is_first && is_delegated) body.Append("di", setup_.delegator->aid());
  const json::Value event = Read(Append(std::move(body), twist));
  if (is_delegated && twist.is_approved) events_ += setup_.delegator->Interact({SealFor(event)});
}

std::string Controller::Interact(json::Array seals) { return Interact(std::move(seals), {}); }
std::string Controller::Interact(json::Array seals, const Twist& twist) {
  Append({{"v", kKeri},
          {"t", "ixn"},
          {"d", "#"},
          {"i", aid_},
          {"s", fmt::format("{:x}", count_)},
          {"p", last_},
          {"a", std::move(seals)}},
         twist);
  return "-GAB" + SequenceNumber(count_ - 1) + last_;
}

std::string Controller::Append(json::Object body, const Twist& twist) {
  if (twist.edit) twist.edit(body);
  const std::string bytes = Saidify(std::move(body));
  last_ = Read(bytes)["d"].string();
  if (count_ == 0) aid_ = Read(bytes)["i"].string();
  events_ += bytes + SignatureGroup('A', twist.signers, setup_.keys, bytes,
                                    [&](int index) { return KeyOf(generation_, index); });
  if (setup_.witnesses > 0) {
    events_ += SignatureGroup('B', twist.witnesses, setup_.witnesses, bytes, WitnessKey);
  }
  if (twist.first_seen) {
    events_ += "-EAB" + SequenceNumber(count_) +
               absl::FormatTime("1AAG%Y-%m-%dT%Hc%Mc%Sd000000p00c00", *twist.first_seen,
                                absl::UTCTimeZone());
  }
  ++count_;
  return bytes;
}

std::string Controller::Anchored(json::Object event) {
  const std::string bytes = Saidify(std::move(event));
  return bytes + Interact({SealFor(Read(bytes))});
}

Issued Controller::Issue(std::string_view schema, json::Object attributes, json::Object edges) {
  if (registry_.empty()) {
    registry_stream_ = Anchored({{"v", kKeri},
                                 {"t", "vcp"},
                                 {"d", "#"},
                                 {"i", "#"},
                                 {"ii", aid_},
                                 {"s", "0"},
                                 {"c", json::Array{"NB"}},
                                 {"bt", "0"},
                                 {"b", json::Array()},
                                 {"n", SequenceNumber(1)}});
    registry_ = Read(registry_stream_.substr(0, registry_stream_.rfind('}') + 1))["d"].string();
  }
  const acdc::Profile* profile = acdc::ProfileOf(schema);
  const auto needs = [&](std::string_view field) {
    return profile != nullptr && profile->fields.find(field) != std::string_view::npos;
  };
  json::Object body = {{"v", "ACDC10JSON000000_"}, {"d", "#"}};
  if (needs(" u!")) {
    body.Append("u", SequenceNumber(count_));
    attributes.Set("u", SequenceNumber(count_));
  }
  attributes.Set("dt", kIssuedAt);
  body.Append("i", aid_);
  body.Append("ri", registry_);
  body.Append("s", schema);
  body.Append("a", Block(attributes));
  if (!edges.empty()) body.Append("e", Block(edges));
  if (needs(" r!")) body.Append("r", cesr::DigestOf("the rules"));
  const std::string bytes = Saidify(std::move(body));
  const std::string said = Read(bytes)["d"].string();
  const std::string issuance = Anchored({{"v", kKeri},
                                         {"t", "iss"},
                                         {"d", "#"},
                                         {"i", said},
                                         {"s", "0"},
                                         {"ri", registry_},
                                         {"dt", kIssuedAt}});
  return {said, std::string(schema), registry_stream_ + issuance + bytes};
}

std::string Controller::Revoke(const Issued& credential) {
  const size_t start = credential.stream.find(R"("t":"iss","d":")") + 15;
  return Anchored({{"v", kKeri},
                   {"t", "rev"},
                   {"d", "#"},
                   {"i", credential.said},
                   {"s", "1"},
                   {"ri", registry_},
                   {"p", credential.stream.substr(start, cesr::kIdentifierSize)},
                   {"dt", kIssuedAt}});
}

}  // namespace vtr::test
