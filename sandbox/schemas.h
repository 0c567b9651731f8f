#pragma once

#include <string_view>

#include "lib/json/value.h"

// JSON Schemas for credentials, and claims that satisfy the essential ones.
namespace vtr::sandbox {

// Describes a whole credential whose subject has these `properties`.
json::Value SchemaOf(std::string_view title, std::string_view description = "",
                     json::Object properties = {}, json::Array required = {});

// A resolver knows these by their titles.
json::Value ServiceSchema();
json::Value OrganizationSchema();
json::Value PersonaSchema();
json::Value UserAgentSchema();

// The `name` claims are "NAME service", "NAME Ltd", "NAME" and "NAME wallet".
json::Object ServiceClaims(std::string_view name);
json::Object OrganizationClaims(std::string_view name);
json::Object PersonaClaims(std::string_view name);
json::Object UserAgentClaims(std::string_view name);

// `claims` with `changes` applied; a null value removes a member.
json::Object With(json::Object claims, const json::Object& changes);

}  // namespace vtr::sandbox
