#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/json/write.h"

// Where each API keeps the same fact, and how their spellings of it differ.
namespace vtr::test {

enum class Spelling {
  kPlain,
  // gRPC puts the enum's name in front, and has UNSPECIFIED for none.
  kEnum,
  // REST gives the bare number in any registry.
  kId,
  // gRPC gives the bare number of uvna.
  kDeposit,
  // Only gRPC gives one that is zero.
  kFee,
  kTime,
};

// A path is dotted, and gives a value for each element of any array that it crosses.
struct Column {
  std::string_view name;
  std::string_view rest;
  std::string_view graphql;
  std::string_view grpc;
  Spelling spelling = Spelling::kPlain;
};

inline std::string BareEnum(std::string text) {
  for (const std::string_view prefix :
       {"TRUST_STATUS_", "REASON_", "ECS_TYPE_", "ERROR_CODE_", "ROLE_", "PERMISSION_STATE_"}) {
    if (text.starts_with(prefix)) text.erase(0, prefix.size());
  }
  if (text == "ECS-SERVICE") return "SERVICE";
  if (text == "ECS-ORG") return "ORGANIZATION";
  if (text == "ECS-PERSONA") return "PERSONA";
  return text == "UNSPECIFIED" ? "" : text;
}

inline std::string Respell(const json::Value& value, Spelling spelling) {
  if (value.is_null()) return "";
  std::string text = value.is_string() ? value.string() : json::Canonicalize(value);
  switch (spelling) {
    case Spelling::kEnum:
      return BareEnum(text);
    case Spelling::kId:
      return std::string(Split(text, '/').back());
    case Spelling::kDeposit:
      return value.is_number() ? text + "uvna" : text;
    case Spelling::kFee:
      return text == "0tu" || text == "0uvna" ? "" : text;
    case Spelling::kTime:
      return vtr::FormatTime(ParseTime(text).value());
    default:
      return text;
  }
}

inline std::string ValuesAt(const json::Value& root, std::string_view path, Spelling spelling) {
  std::vector<const json::Value*> reached = {&root};
  for (const std::string_view step : Split(path, '.')) {
    std::vector<const json::Value*> next;
    for (const json::Value* parent : reached) {
      const json::Value& child = (*parent)[step];
      if (!child.is_array()) next.push_back(&child);
      for (const json::Value& element : child.array()) next.push_back(&element);
    }
    reached = std::move(next);
  }
  std::vector<std::string> values;
  for (const json::Value* value : reached) values.push_back(Respell(*value, spelling));
  return Join(values, "|");
}

}  // namespace vtr::test
