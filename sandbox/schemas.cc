#include "sandbox/schemas.h"

#include <fmt/core.h>

#include <utility>

namespace vtr::sandbox {
namespace {

constexpr std::string_view kBlankLogo = "data:image/svg+xml,%3Csvg%2F%3E";

json::Object TextOfAtMost(int length) {
  return {{"type", "string"}, {"minLength", 1}, {"maxLength", length}};
}

json::Object TextLike(std::string_view pattern) {
  return {{"type", "string"}, {"pattern", pattern}};
}

json::Object CountryCode() { return TextLike("^[A-Z]{2}$"); }
json::Object Subdivision() { return TextLike("^[A-Z]{2}-[A-Z0-9]+$"); }
json::Object Uri() { return {{"type", "string"}, {"format", "uri"}}; }

}  // namespace

json::Value SchemaOf(std::string_view title, std::string_view description, json::Object properties,
                     json::Array required) {
  const json::Object subject = {
      {"type", "object"}, {"properties", std::move(properties)}, {"required", std::move(required)}};
  return json::Object{{"$schema", "https://json-schema.org/draft/2020-12/schema"},
                      {"title", title},
                      {"description", description},
                      {"type", "object"},
                      {"properties", json::Object{{"credentialSubject", subject}}},
                      {"required", json::Array{"credentialSubject"}}};
}

json::Value ServiceSchema() {
  return SchemaOf("ServiceCredential", "What a service is, and on what terms it may be used.",
                  {{"name", TextOfAtMost(200)},
                   {"type", TextOfAtMost(60)},
                   {"description", TextOfAtMost(2000)},
                   {"logo", Uri()},
                   {"minimumAgeRequired", json::Object{{"type", "integer"}, {"minimum", 0}}},
                   {"termsAndConditions", Uri()},
                   {"privacyPolicy", Uri()}},
                  {"id", "name", "type", "description", "minimumAgeRequired", "termsAndConditions",
                   "privacyPolicy"});
}

json::Value OrganizationSchema() {
  return SchemaOf("OrganizationCredential", "The legal entity that answers for a service.",
                  {{"name", TextOfAtMost(200)},
                   {"logo", Uri()},
                   {"registryId", TextOfAtMost(60)},
                   {"address", TextOfAtMost(500)},
                   {"countryCode", CountryCode()},
                   {"legalJurisdiction", Subdivision()}},
                  {"id", "name", "registryId", "address", "countryCode"});
}

json::Value PersonaSchema() {
  return SchemaOf("PersonaCredential", "The person, perhaps under a pen name, behind a service.",
                  {{"name", TextOfAtMost(200)},
                   {"description", TextOfAtMost(2000)},
                   {"controllerCountryCode", CountryCode()},
                   {"controllerJurisdiction", Subdivision()}},
                  {"id", "name", "controllerCountryCode"});
}

json::Value UserAgentSchema() {
  return SchemaOf("UserAgentCredential", "One release of a wallet or a browser.",
                  {{"name", TextOfAtMost(200)}, {"version", TextOfAtMost(60)}}, {"id", "version"});
}

json::Object ServiceClaims(std::string_view name) {
  return {{"name", fmt::format("{} service", name)},
          {"type", "WEB_PORTAL"},
          {"description", "Runs in the sandbox."},
          {"logo", kBlankLogo},
          {"minimumAgeRequired", 0},
          {"termsAndConditions", fmt::format("https://{}.example/terms", name)},
          {"privacyPolicy", fmt::format("https://{}.example/privacy", name)}};
}

json::Object OrganizationClaims(std::string_view name) {
  return {{"name", fmt::format("{} Ltd", name)},
          {"logo", kBlankLogo},
          {"registryId", "IE-000000"},
          {"address", "7 Harbour Row, Cork"},
          {"countryCode", "IE"}};
}

json::Object PersonaClaims(std::string_view name) {
  return {{"name", name}, {"controllerCountryCode", "IE"}};
}

json::Object UserAgentClaims(std::string_view name) {
  return {{"name", fmt::format("{} wallet", name)}, {"version", "1.0.0"}};
}

json::Object With(json::Object claims, const json::Object& changes) {
  for (const auto& [key, value] : changes) {
    if (value.is_null()) {
      claims.Erase(key);
    } else {
      claims.Set(key, value);
    }
  }
  return claims;
}

}  // namespace vtr::sandbox
