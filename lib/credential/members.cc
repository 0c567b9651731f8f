#include "lib/credential/members.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

// Empty unless there is exactly one value.
std::string SoleText(const json::Value& values) {
  return values.elements().size() == 1 ? TextOf(values.elements()[0]) : "";
}

Result<OptionalTime> ReadDate(const json::Value& credential, std::string_view name) {
  if (credential[name].elements().empty()) return OptionalTime();
  const std::string text = SoleText(credential[name]);
  const OptionalTime date = ParseDate(text);
  if (!date) return Fail(Code::kInvalid, "{} is not one date and time: {}", name, Quote(text));
  return date;
}

// Both versions' names count in either version, so that no date is overlooked.
Status ReadDates(const json::Value& credential, Members& members) {
  ASSIGN_OR_RETURN(const OptionalTime issuance, ReadDate(credential, "issuanceDate"));
  ASSIGN_OR_RETURN(const OptionalTime expiration, ReadDate(credential, "expirationDate"));
  ASSIGN_OR_RETURN(const OptionalTime from, ReadDate(credential, "validFrom"));
  ASSIGN_OR_RETURN(const OptionalTime until, ReadDate(credential, "validUntil"));
  members.issued_at = issuance ? issuance : from;
  members.valid_from = Latest(issuance, from);
  members.valid_until = Earliest(expiration, until);
  return {};
}

// No RDF proof fixes the order of several schemas, so "the first" would be the holder's choice.
Result<std::string> ReadSchemaId(const json::Value& schemas) {
  if (schemas.elements().size() <= 1) return SoleText(schemas);
  std::vector<std::string> ids;
  for (const json::Value& schema : schemas.elements()) {
    if (Includes(schema["type"], "JsonSchemaCredential")) ids.push_back(TextOf(schema));
  }
  if (ids.size() == 1) return ids[0];
  return Fail(Code::kInvalid, "of several schemas, exactly one must be a JsonSchemaCredential");
}

StatusEntry ReadStatusEntry(const json::Value& entry) {
  const json::Value& size = entry["statusSize"];
  return {
      .type = SoleText(entry["type"]),
      .purpose = SoleText(entry["statusPurpose"]),
      .list_url = SoleText(entry["statusListCredential"]),
      .index = ParseInt(SoleText(entry["statusListIndex"])).value_or(-1),
      .size = size.elements().empty() ? 1 : ParseInt(SoleText(size)).value_or(0),
  };
}

}  // namespace

Result<Members> ReadMembers(const json::Value& credential) {
  Members members;
  members.id = SoleText(credential["id"]);
  for (const json::Value& type : credential["type"].elements()) {
    if (type.is_string()) members.types.push_back(type.string());
  }
  members.issuer = SoleText(credential["issuer"]);
  if (members.issuer.empty()) return Fail(Code::kInvalid, "a credential must have one issuer");
  members.subject_id = SoleText(credential["credentialSubject"]);
  ASSIGN_OR_RETURN(members.schema_id, ReadSchemaId(credential["credentialSchema"]));
  RETURN_IF_ERROR(ReadDates(credential, members));

  const auto entries = credential["credentialStatus"].elements();
  if (entries.size() > kMaxValuesPerMember) {
    return Fail(Code::kLimitExceeded, "a credential has more than {} status entries",
                kMaxValuesPerMember);
  }
  for (const json::Value& entry : entries) members.statuses.push_back(ReadStatusEntry(entry));
  return members;
}

std::string TextOf(const json::Value& value) {
  if (value.is_number()) return json::FormatNumber(value.number());
  for (const std::string_view key : {"id", "@id", "@value"}) {
    if (const json::Value* text = value.Find(key)) return text->string();
  }
  return value.string();
}

bool Includes(const json::Value& value, std::string_view text) {
  return std::ranges::any_of(value.elements(),
                             [&](const json::Value& element) { return element.string() == text; });
}

OptionalTime ParseDate(std::string_view text) {
  const OptionalTime time = ParseTime(text);
  return time ? time : ParseTime(std::string(text) + "Z");
}

OptionalTime Earliest(OptionalTime one, OptionalTime other) {
  return one && other ? std::min(one, other) : Latest(one, other);
}

OptionalTime Latest(OptionalTime one, OptionalTime other) { return std::max(one, other); }

}  // namespace vtr::credential
