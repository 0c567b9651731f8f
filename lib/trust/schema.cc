#include "lib/trust/schema.h"

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::trust {
namespace {

struct KnownSchema {
  std::string_view mark;
  EcsType type;
};

constexpr KnownSchema kKnownDigests[] = {
    // Version 3, as the networks hold it.
    {"sha384-XF10SsOaav+i+hBaXP29coZWZeaCZocFvfP9ZeHh9B7++q7YGA2QLTbFZqtYs/zA",
     EcsType::kOrganization},
    {"sha384-4vkQl6Ro6fudr+g5LL2NQJWVxaSTaYkyf0yVPVUmzA2leNNn0sJIsM07NlOAG/2I", EcsType::kPersona},
    {"sha384-PVseqJJjEGMVRcht77rE2yLqRnCiLBRLOklSuAshSEXK3eyITmUpDBhpQryJ/XIx", EcsType::kService},
    {"sha384-yLRK2mCokVjRlGX0nVzdEYQ1o6YWpQqgdg6+HlSxCePP+D7wvs0+70TJACLZfbF/",
     EcsType::kUserAgent},
    // Version 4.
    {"sha384-UPn4TDqS1nMBAN3FyMzTAZOWp99zBjBD69OjpbhwOKZj7iOrS5qPwJ2SArRz0yzu",
     EcsType::kOrganization},
    {"sha384-VfXTfuks02OkoR5USaTfEdc4NU25m4+vNrLATnjC0r0Pn1S3tFTdOvGCfSYdjE2I", EcsType::kPersona},
    {"sha384-0v+BAFGpnBX/RVqH9dUlMglxMrD4AKy4qUtb1lMN4iW9I2gO7XjcUfmGOf0oInP3", EcsType::kService},
    {"sha384-rIWkh3zBD1Ak7CNGpAwZ/ONSmf+ywOYSF3H60ULc9/a1ZYKv6EqiQMJ2dm8dOfjm",
     EcsType::kUserAgent},
    {"sha384-ZxJ2aRpoF/5DJSILWwOES6bmpMg3RZYOfO2CCF8hC/YDNvU+PhCqAnAXq/66nXCq", EcsType::kBadge},
    // Version 4, draft 4.
    {"sha384-KdAkLLsKgN/GSRXDKhL4EK3bzHZt1/TADcKSQbQuqF8+MTigTE4zo0VrxbJ0N8Sg", EcsType::kService},
    {"sha384-K77JZHjacT8Udqq0Tu8UAwPOVggxpph4gwsXSMaIdfs+w+YsSYIHzJO8AeqCHymY",
     EcsType::kOrganization},
    {"sha384-+2tU5PXkRToO3kcTqw3d6zwBXN051elrmiePmX4/TBfXW4R/4iZEJm+D0HO2gbGw", EcsType::kPersona},
    // Version 3, as its specification prints it.
    {"sha384-Q1qv9etevpWnts4aXdTKmkYBT8rMO9uousoZGtbyOgbgGgMcVe7sJfyDzWP1kJou", EcsType::kService},
    {"sha384-48F2Mcax3XbCLoEWGY8ipxiD5jvoV9iP3MpULv+PzToMMHrHQZT5/SdzUgtowk/M",
     EcsType::kOrganization},
    {"sha384-HtISkvA8ahMyhznOfrm1TbLzvxPCzTtL+r+716A2nuXTD8rNzkWMFyX5TnClfcDs", EcsType::kPersona},
    {"sha384-fFym4vXIbbLyAgVt1LCwm1JoWirmmBMP/umDui3CK5OmElX0IxX4LYH/dEnYZ20J",
     EcsType::kUserAgent},
};

constexpr KnownSchema kKnownTitles[] = {
    {"ServiceCredential", EcsType::kService}, {"OrganizationCredential", EcsType::kOrganization},
    {"PersonaCredential", EcsType::kPersona}, {"UserAgentCredential", EcsType::kUserAgent},
    {"BadgeCredential", EcsType::kBadge},
};

EcsType Recognise(std::string_view canonical, std::string_view title) {
  const std::string digest = crypto::Sri(crypto::HashAlgorithm::kSha384, canonical);
  for (const KnownSchema& known : kKnownDigests) {
    if (known.mark == digest) return known.type;
  }
  for (const KnownSchema& known : kKnownTitles) {
    if (known.mark == title) return known.type;
  }
  return EcsType::kNone;
}

}  // namespace

std::optional<SchemaAddress> ParseSchemaUri(std::string_view uri) {
  constexpr std::string_view kScheme = "vpr:";
  if (!uri.starts_with(kScheme)) return std::nullopt;
  for (const std::string_view separator : {"/cs/v1/js/", ":cs:"}) {
    const size_t at = uri.rfind(separator);
    if (at == std::string_view::npos || at <= kScheme.size()) continue;
    const auto id = ParseInt(uri.substr(at + separator.size()));
    if (id && *id > 0) return SchemaAddress{std::string(uri.substr(0, at)), *id};
  }
  return std::nullopt;
}

SchemaText ReadSchemaText(std::string_view text) {
  auto document = json::Parse(text);
  if (!document.ok()) return {.compiled = document.error()};
  SchemaText schema{
      .compiled = jsonschema::Schema::Compile(*document, {.media_type_one_of_is_any_of = true})};
  if (document->is_object()) document->mutable_object().Erase("$id");
  schema.canonical = json::Canonicalize(*document);
  schema.resembles = Recognise(schema.canonical, (*document)["title"].string());
  return schema;
}

EcsType EssentialSchemaLike(std::string_view text) {
  auto document = json::Parse(text);
  if (!document.ok() || !document->is_object()) return EcsType::kNone;
  document->mutable_object().Erase("$id");
  return Recognise(json::Canonicalize(*document), (*document)["title"].string());
}

}  // namespace vtr::trust
