#include "lib/did/webvh_parameters.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/webvh_format.h"

namespace vtr::did {
namespace {

Result<StringSet> ReadStringSet(const json::Member& parameter) {
  const json::Value& value = parameter.value;
  if (!(value.is_null() || value.is_array()) ||
      !std::ranges::all_of(value.array(), &json::Value::is_string)) {
    return Fail(Code::kInvalid, "{} is not an array of strings", parameter.key);
  }
  StringSet strings;
  for (const json::Value& element : value.array()) strings.insert(element.string());
  return strings;
}

Result<bool> ReadFlag(const json::Member& parameter) {
  if (parameter.value.is_null() || parameter.value.is_bool()) return parameter.value.is_true();
  return Fail(Code::kInvalid, "{} is neither true nor false", parameter.key);
}

Status CheckVersion(const json::Value& method) {
  if (method.string() == kWebvhVersion) return {};
  return Fail(Code::kUnsupported, "method is {}; only {} is supported", Quote(method.string()),
              kWebvhVersion);
}

Status CheckTtl(const json::Value& ttl) {
  if (ttl.is_null() || ttl.integer().value_or(-1) >= 0) return {};
  return Fail(Code::kInvalid, "ttl is not a whole number of seconds");
}

Status ReadParameter(const json::Member& parameter, StatedParameters& stated) {
  const auto& [name, value] = parameter;
  if (name == "updateKeys") {
    ASSIGN_OR_RETURN(stated.update_keys, ReadStringSet(parameter));
  } else if (name == "nextKeyHashes") {
    ASSIGN_OR_RETURN(stated.next_key_hashes, ReadStringSet(parameter));
  } else if (name == "witness") {
    ASSIGN_OR_RETURN(stated.witnesses, ReadWitnessList(value));
  } else if (name == "portable") {
    ASSIGN_OR_RETURN(stated.portable, ReadFlag(parameter));
  } else if (name == "deactivated") {
    ASSIGN_OR_RETURN(stated.deactivated, ReadFlag(parameter));
  } else if (name == "watchers") {
    RETURN_IF_ERROR(ReadStringSet(parameter));
  } else if (name == "method") {
    return CheckVersion(value);
  } else if (name == "ttl") {
    return CheckTtl(value);
  } else if (name != "scid") {
    return Fail(Code::kInvalid, "the parameter {} is unknown", Quote(name));
  }
  return {};
}

}  // namespace

Result<StatedParameters> ReadParameters(const json::Value& parameters, bool is_first_entry) {
  if (!parameters.is_object()) return Fail(Code::kInvalid, "parameters is not an object");
  if (is_first_entry) {
    for (const std::string_view name : {"method", "scid", "updateKeys"}) {
      if (parameters[name].is_null()) return Fail(Code::kInvalid, "{} is missing", name);
    }
    RETURN_IF_ERROR(CheckVersion(parameters["method"]));
  } else if (parameters.Find("scid") != nullptr) {
    return Fail(Code::kInvalid, "only the first entry may state scid");
  }
  StatedParameters stated;
  for (const json::Member& parameter : parameters.object()) {
    RETURN_IF_ERROR(ReadParameter(parameter, stated));
  }
  return stated;
}

}  // namespace vtr::did
