#include "lib/acdc/profiles.h"

#include <algorithm>
#include <functional>

#include "lib/base/text.h"

namespace vtr::acdc {
namespace {

using enum Kind;

#define VTR_DELEGATION "EL7irIKYJL9Io0hhKSGWI4OznhwC7qgJG5Qf4aEs6j0o"
#define VTR_NUMBERS "EFvnoHDY7I-kaBBeKlbDbkjG4BaI0nKLGadxBdjMGgSQ"
#define VTR_QVI "EBfdlu8R27Fbx-ehrqwImnK-8Cm79sqbAQ4MmvEAYqao"
#define VTR_ENTITY "ENPXp1vQzRF6JwIuS-mp2U8Uf1MoADoP_GqQ62VsDZWY"
#define VTR_OFFICER "EKA57bKBKxr_kN7iN5i7lMUxpMG-s19dRcmov1iDxz-E"
#define VTR_ENGAGEMENT "EH6ekLjSr8V32WyFbGe1zXjTzFs9PkTYmupJ9H65O14g"

constexpr std::string_view kChained = "v d! u i! ri! s! a e! r!";
constexpr std::string_view kMaybeChained = "v d! u i! ri! s! a e r!";
constexpr std::string_view kAllocation =
    "d! u! i! dt! numbers! channel! doNotOriginate! startDate endDate";
constexpr std::string_view kBranding = "d i! dt! vcard goals *";
constexpr std::string_view kVetted = "d! dt! loa lids *";

constexpr Profile kProfiles[] = {
    {"EH1jN4U4LMYHmPVI4FYdZ10bIPR7YWKp8TDdZ9Y9Al-P", kDossier, "v! d! i! ri! s! a! e!",
     "d! dt! name",
     "vetting!:NI2I alloc!:I2I:" VTR_DELEGATION " tnalloc!:I2I:" VTR_NUMBERS
     " delsig!:NI2I:" VTR_DELEGATION " bownr:NI2I bproxy"},
    {VTR_DELEGATION, kDelegation, "v! d! u i! ri! s! a! e r! *",
     "d! u i! dt gfw role c_goal c_pgeo c_rgeo c_jur c_ical c_proto c_prove c_human c_after "
     "c_before *",
     "issuer!:I2I"},
    {VTR_NUMBERS, kNumbers, "v! d! u! i! ri! s! a! e r!", kAllocation, "tnalloc!:I2I issuer:NI2I"},
    {"EGUh_fVLbjfkYFb5zAsY2Rqq0NqwnD3r5jsdKWLTpU8_", kNumbers, "v! d! u! i! ri! s! a! e! r!",
     kAllocation, "tnalloc!:I2I issuer:NI2I certification!"},
    {"EJrcLKzq4d1PFtlnHLb9tl4zGwPAjO6v0dec4CiJMZk6", kVetting, "v! d! i! ri! s! a! r! *", kVetted},
    {"EJvwY9n7EsJ4ZejUBHFrnrNammC8BkGI9YaW1Wnp5c22", kVetting, "v! d! i! ri! s! a! e r! *", kVetted,
     "issuer!:I2I"},
    {"EKxomi08u2QKbRZzOWrMiUzO20_wGtp5UABuk3kWBgJH", kBrand, kMaybeChained, kBranding,
     "issuer!:I2I"},
    {"EBpGNZSWwj-btOJMJSMLCVoXbtKdJTcggO-zMevr4vH_", kBrand, kMaybeChained, kBranding,
     "issuer!:I2I brandauth:I2I"},
    {"EFdennObbYoKFHlMbLkskgED-2w-npDO11yDvcNUhjsk", kBrand, kChained, kBranding, "issuer!:I2I"},
    {VTR_QVI, kQualifiedIssuer, "v d! u i! ri! s! a r", "d i! dt! LEI! gracePeriod"},
    {VTR_ENTITY, kLegalEntity, kChained, "d i! dt! LEI!", "qvi!::" VTR_QVI},
    {"EPknTwPpSZi379molapnuN4V5AyhCxz_6TLYdiVNWvbV", kLegalEntity, kChained,
     "d i! dt! LEI! country! legalName", "qvi!::" VTR_QVI " certification!"},
    {VTR_OFFICER, kRoleAuthorization, kChained, "d i! dt! AID! LEI! personLegalName! officialRole!",
     "le!::" VTR_ENTITY},
    {"EBNaNu-M9P5cgrnfl2Fvymy4E_jvxxyjb70PRtiANlJy", kRole, kChained,
     "d i! dt! LEI! personLegalName! officialRole!", "auth!:I2I:" VTR_OFFICER},
    {VTR_ENGAGEMENT, kRoleAuthorization, kChained,
     "d i! dt! AID! LEI! personLegalName! engagementContextRole!", "le!::" VTR_ENTITY},
    {"EEy9PkikFcANV1l7EHukCeXqrzT1hNZjGlUk7wuMO5jw", kRole, "v! d! u! i! ri! s! a! e! r!",
     "d u i! dt! LEI! personLegalName! engagementContextRole!",
     "auth!:I2I:" VTR_ENGAGEMENT " | le!::" VTR_ENTITY},
    {"EOefmhWU2qTpMiEQhXohE6z3xRXkpLloZdhTYIenlD4H", kCertification, "v! d! u! i! ri! s! a! e r",
     "d! u! i! dt! ecc_targets! jurisdiction_targets! name certificationExpiry", "issuer:I2I"},
    {"EIBowJmxx5hNWQlfXqGcbN0aP_RBuucMW6mle4tAN6TL", kGovernance, "v! d! i! ri! s! a!",
     "d! i! dt! name! role! *"},
};

#undef VTR_DELEGATION
#undef VTR_NUMBERS
#undef VTR_QVI
#undef VTR_ENTITY
#undef VTR_OFFICER
#undef VTR_ENGAGEMENT

using ShapeOf = std::function<json::Value(std::string_view name, std::string_view entry)>;

json::Value Typed(const char* type) { return json::Object{{"type", type}}; }
json::Value Matching(const char* pattern) {
  return json::Object{{"type", "string"}, {"pattern", pattern}};
}
json::Value SetOf(json::Value item) {
  return json::Object{
      {"type", "array"}, {"items", std::move(item)}, {"minItems", 1}, {"uniqueItems", true}};
}
json::Value AnyOf(json::Array shapes) { return json::Object{{"anyOf", std::move(shapes)}}; }

json::Value Record(std::string_view entries, const ShapeOf& shape_of) {
  json::Object properties;
  json::Array required;
  for (const std::string_view entry : Split(entries, ' ')) {
    if (entry.empty() || entry == "*") continue;
    const std::string name(entry.substr(0, entry.find_first_of("!:")));
    if (entry.find('!') != std::string_view::npos) required.emplace_back(name);
    properties.Append(name, shape_of(name, entry));
  }
  return json::Object{{"type", "object"},
                      {"properties", std::move(properties)},
                      {"required", std::move(required)},
                      {"additionalProperties", entries.ends_with('*')}};
}

json::Value Attribute(std::string_view name, std::string_view /*entry*/) {
  if (name == "numbers") return Record("tn rangeStart rangeEnd", Attribute);
  if (name == "tn") return SetOf(Matching("[+][0-9]{7,15}"));
  if (name == "channel") return Matching("sms|voice");
  if (name == "country") return Matching("^[A-Z]{3}$");
  if (name == "doNotOriginate") return Typed("boolean");
  if (name == "loa") return Typed("number");
  if (name == "gracePeriod") return Typed("integer");
  if (name == "c_goal") return SetOf(Matching("^[a-z]([-._/]?[a-z0-9])+$"));
  if (name == "c_proto") return SetOf(Matching("^[^:]+:.+$"));
  if (name == "ecc_targets") return SetOf(Matching("^[0-9]{1,3}$"));
  if (name == "jurisdiction_targets") return SetOf(Matching("^[A-Z]{3}$"));
  if (name == "c_pgeo" || name == "c_rgeo" || name == "c_jur") {
    return SetOf(Matching("^[A-Z]{2}(-[A-Za-z0-9]+)?$"));
  }
  const bool is_list =
      name == "vcard" || name == "goals" || name == "lids" || name == "c_ical" || name == "c_prove";
  return is_list ? SetOf(Typed("string")) : Typed("string");
}

json::Value EdgeShape(std::string_view name, std::string_view entry) {
  if (name == "d") return Typed("string");
  std::vector<std::string_view> parts = Split(entry, ':');
  parts.resize(3);
  const char* members = name == "bproxy" ? "n! s! *" : parts[1].empty() ? "n! s!" : "n! s! o!";
  return Record(members, [&](std::string_view member, std::string_view) -> json::Value {
    const std::string_view fixed = member == "o" ? parts[1] : member == "s" ? parts[2] : "";
    return fixed.empty() ? Typed("string") : json::Object{{"const", fixed}};
  });
}

}  // namespace

std::span<const Profile> AllProfiles() { return kProfiles; }

const Profile* ProfileOf(std::string_view said) {
  const Profile* found = std::ranges::find(kProfiles, said, &Profile::said);
  return found == std::end(kProfiles) ? nullptr : found;
}

json::Value SchemaOf(const Profile& profile) {
  return Record(profile.fields, [&](std::string_view name, std::string_view) {
    // Most blocks may be given by their SAIDs alone.
    json::Array shapes = {Typed("string")};
    if (name == "a" && (profile.kind == kDossier || profile.kind == kVetting)) shapes.clear();
    if (name == "a") shapes.push_back(Record(profile.attributes, Attribute));
    if (name == "r") shapes.push_back(Typed("object"));
    if (name == "e") {
      for (const std::string_view edges : Split(profile.edges, '|')) {
        shapes.push_back(Record(fmt::format("d! {}", edges), EdgeShape));
      }
    }
    return shapes.size() == 1 ? shapes[0] : AnyOf(std::move(shapes));
  });
}

}  // namespace vtr::acdc
