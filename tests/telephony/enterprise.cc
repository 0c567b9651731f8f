#include "tests/telephony/enterprise.h"

#include "lib/base/encoding.h"
#include "lib/json/write.h"

namespace vtr::test {
namespace {

json::Array Card() {
  return {"ORG:Acme Anvils", "LOGO;HASH=sha256-00ff;VALUE=URI:https://acme.example/logo.png"};
}

std::string Part(const json::Object& object) { return Base64UrlEncode(json::Write(object)); }

}  // namespace

json::Object Changed(json::Object base, const json::Object& changes) {
  for (const auto& [name, value] : changes) {
    base.Set(name, value);
    if (value.is_null()) base.Erase(name);
  }
  return base;
}

Enterprise::Enterprise(int witnesses)
    : root("root", {.witnesses = witnesses}),
      organisation("organisation", {.witnesses = witnesses}),
      allocator("allocator", {.witnesses = witnesses}),
      signer("signer", {.witnesses = witnesses}),
      vetting(Vet(root)),
      brand(Brand(root)),
      numbers(Allocate(root)),
      allocating(organisation.Issue(
          kDelegationSchema,
          {{"i", allocator.aid()}, {"c_goal", json::Array{"ops.it.telco.tnalloc"}}})),
      signing(DelegateSigning()) {}

Issued Enterprise::Vet(Controller& by, const json::Object& changes, json::Object edges) const {
  const json::Object usual = {{"i", organisation.aid()},
                              {"lids", json::Array{"EXAMPLE0000000000042"}}};
  return by.Issue(kVettingSchema, Changed(usual, changes), std::move(edges));
}

Issued Enterprise::Brand(Controller& by, const json::Object& changes, json::Object edges) const {
  return by.Issue(kBrandSchema, Changed({{"i", organisation.aid()}, {"vcard", Card()}}, changes),
                  std::move(edges));
}

Issued Enterprise::Allocate(Controller& by, const json::Object& changes, json::Object edges,
                            const char* schema) const {
  const json::Object range = {{"rangeStart", "+447700900100"}, {"rangeEnd", "+447700900199"}};
  const json::Object usual = {
      {"i", allocator.aid()}, {"numbers", range}, {"channel", "voice"}, {"doNotOriginate", false}};
  return by.Issue(schema, Changed(usual, changes), std::move(edges));
}

Issued Enterprise::DelegateSigning(const json::Object& changes) {
  const json::Object usual = {{"i", signer.aid()},
                              {"c_goal", json::Array{"ops.it.telco.send.sign"}},
                              {"c_proto", json::Array{"vvp:op"}}};
  return allocator.Issue(kDelegationSchema, Changed(usual, changes),
                         {{"issuer", allocating.Edge("I2I")}});
}

void Enterprise::Publish() {
  const Issued dossier = allocator.Issue(kDossierSchema, {},
                                         {{"vetting", vetting.Edge("NI2I")},
                                          {"alloc", allocating.Edge("I2I")},
                                          {"tnalloc", numbers.Edge("I2I")},
                                          {"delsig", signing.Edge("NI2I")},
                                          {"bownr", brand.Edge("NI2I")}});
  dossier_url = fmt::format("{}/{}/dossier.cesr", dossier_host, dossier.said);
  web[dossier_url] = root.log() + organisation.log() + allocator.log() + more + vetting.stream +
                     brand.stream + numbers.stream + allocating.stream + signing.stream +
                     dossier.stream;
  for (const Controller* each : {&organisation, &allocator, &signer})
    web[OobiOf(*each)] = each->log();
}

std::string Enterprise::OobiOf(const Controller& controller) const {
  return fmt::format("{}/oobi/{}/witness", oobi_host, controller.aid());
}

vvp::Call Enterprise::Call(const json::Object& changes, const Controller* by) {
  if (dossier_url.empty()) Publish();
  if (by == nullptr) by = &signer;
  const int64_t issued = absl::ToUnixSeconds(now);
  const json::Object claims = Changed({{"orig", json::Object{{"tn", json::Array{kCallingNumber}}}},
                                       {"dest", json::Object{{"tn", json::Array{kCalledNumber}}}},
                                       {"iat", issued},
                                       {"exp", issued + 60},
                                       {"card", Card()},
                                       {"evd", dossier_url}},
                                      changes);
  const std::string kid = OobiOf(*by);
  const std::string signed_part =
      Part({{"alg", "EdDSA"}, {"typ", "passport"}, {"ppt", "vvp"}, {"kid", kid}}) + "." +
      Part(claims);
  return {.identity = Part({{"ppt", "vvp"}, {"kid", kid}, {"evd", dossier_url}, {"iat", issued}}),
          .passport = signed_part + "." + Base64UrlEncode(by->Sign(signed_part)),
          .call_id = "call-1",
          .sip = vvp::Sip{fmt::format("sip:{}@caller.example", kCallingNumber),
                          fmt::format("tel:{}", kCalledNumber), FormatSeconds(now), 7},
          .now = now};
}

vvp::Call Enterprise::Answer(const json::Object& changes) {
  json::Object claims = {{"call-id", "call-1"}, {"cseq", 7}, {"orig", nullptr}, {"dest", nullptr}};
  for (const auto& [name, value] : changes) claims.Set(name, value);
  vvp::Call call = Call(claims, &allocator);
  call.party = vvp::Call::Party::kCallee;
  return call;
}

vvp::Fetch Enterprise::Fetcher() {
  return [this](vvp::Resource, const std::vector<std::string>& urls) {
    std::vector<Result<std::string>> answers(urls.size(), Error{Code::kNotFound, "no such page"});
    for (size_t i = 0; i < urls.size(); ++i) {
      if (web.contains(urls[i])) answers[i] = web[urls[i]];
    }
    fetches += urls.size();
    return answers;
  };
}

json::Object RequestOf(const vvp::Call& call) {
  json::Object context = {{"call_id", call.call_id}, {"received_at", FormatSeconds(call.now)}};
  if (call.sip) {
    context.Append("sip", json::Object{{"from_uri", call.sip->from_uri},
                                       {"to_uri", call.sip->to_uri},
                                       {"invite_time", call.sip->invite_time},
                                       {"cseq", call.sip->cseq.value_or(0)}});
  }
  return {{"passport_jwt", call.passport}, {"context", std::move(context)}};
}

}  // namespace vtr::test
