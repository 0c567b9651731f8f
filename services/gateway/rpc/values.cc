#include "services/gateway/rpc/values.h"

#include <algorithm>
#include <cmath>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::gateway::rpc {
namespace {

namespace pb = google::protobuf;

// Parsers stop at 100 nested messages, and each level of an object takes three.
constexpr int kDeepestJson = 24;

constexpr int64_t kFirstSecond = -62'135'596'800;
constexpr int64_t kLastSecond = 253'402'300'799;

void WriteMembers(const json::Object& object, int depth, pb::Struct* out);

void WriteValue(const json::Value& value, int depth, pb::Value* out) {
  if (value.is_null()) {
    out->set_null_value(pb::NULL_VALUE);
  } else if (value.is_bool()) {
    out->set_bool_value(value.is_true());
  } else if (value.is_number()) {
    out->set_number_value(value.number());
  } else if (value.is_string()) {
    out->set_string_value(Text(value.string()));
  } else if (depth >= kDeepestJson) {
    out->set_string_value(Text(json::Write(value)));
  } else if (value.is_object()) {
    WriteMembers(value.object(), depth, out->mutable_struct_value());
  } else {
    pb::ListValue* list = out->mutable_list_value();
    for (const json::Value& element : value.array()) {
      WriteValue(element, depth + 1, list->add_values());
    }
  }
}

void WriteMembers(const json::Object& object, int depth, pb::Struct* out) {
  for (const json::Member& member : object) {
    WriteValue(member.value, depth + 1, &(*out->mutable_fields())[Text(member.key)]);
  }
}

Result<json::Value> ReadArray(std::string_view field, const pb::ListValue& list) {
  json::Array array;
  for (const pb::Value& element : list.values()) {
    ASSIGN_OR_RETURN(array.emplace_back(), ReadJson(field, element));
  }
  return array;
}

Result<json::Value> ReadObject(std::string_view field, const pb::Struct& members) {
  json::Object object;
  for (const auto& member : members.fields()) {
    ASSIGN_OR_RETURN(object.Append(member.first, {}), ReadJson(field, member.second));
  }
  return object;
}

}  // namespace

std::string Text(const std::string& bytes) { return IsUtf8(bytes) ? bytes : CleanUtf8(bytes); }

void AddTexts(std::span<const std::string> texts, pb::RepeatedPtrField<std::string>* out) {
  for (const std::string& text : texts) out->Add(Text(text));
}

void Write(absl::Time time, pb::Timestamp* out) {
  const timespec parts = absl::ToTimespec(
      std::clamp(time, absl::FromUnixSeconds(kFirstSecond), absl::FromUnixSeconds(kLastSecond)));
  out->set_seconds(parts.tv_sec);
  out->set_nanos(static_cast<int32_t>(parts.tv_nsec));
}

void Write(const json::Value& value, pb::Value* out) { WriteValue(value, 0, out); }

void Write(const json::Object& object, pb::Struct* out) { WriteMembers(object, 0, out); }

Result<absl::Time> ReadTime(std::string_view field, const pb::Timestamp& time) {
  if (time.seconds() < kFirstSecond || time.seconds() > kLastSecond || time.nanos() < 0 ||
      time.nanos() > 999'999'999) {
    return Fail(Code::kInvalid, "{} must be a time in the years 1 to 9999", field);
  }
  return absl::FromUnixSeconds(time.seconds()) + absl::Nanoseconds(time.nanos());
}

Result<double> ReadNumber(std::string_view field, double number) {
  if (std::isfinite(number)) return number;
  return Fail(Code::kInvalid, "{} must be a finite number, not {}", field, number);
}

Result<json::Value> ReadJson(std::string_view field, const pb::Value& value) {
  switch (value.kind_case()) {
    case pb::Value::kNullValue:
      return json::Value();
    case pb::Value::kBoolValue:
      return json::Value(value.bool_value());
    case pb::Value::kNumberValue:
      RETURN_IF_ERROR(ReadNumber(field, value.number_value()));
      return json::Value(value.number_value());
    case pb::Value::kStringValue:
      return json::Value(value.string_value());
    case pb::Value::kListValue:
      return ReadArray(field, value.list_value());
    case pb::Value::kStructValue:
      return ReadObject(field, value.struct_value());
    default:
      return Fail(Code::kInvalid, "{} holds a Value of no kind", field);
  }
}

}  // namespace vtr::gateway::rpc
