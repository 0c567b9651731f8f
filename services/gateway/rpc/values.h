#pragma once

#include <google/protobuf/struct.pb.h>
#include <google/protobuf/timestamp.pb.h>

#include <span>
#include <string>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/json/value.h"

// Text, times and JSON as protobuf carries them. One value that a client's parser refuses would
// spoil a whole page, so whatever a stranger wrote is made fit here.
namespace vtr::gateway::rpc {

// Valid UTF-8, as every string field must be.
std::string Text(const std::string& bytes);
void AddTexts(std::span<const std::string> texts,
              google::protobuf::RepeatedPtrField<std::string>* out);

// Within the years 1 to 9999.
void Write(absl::Time time, google::protobuf::Timestamp* out);

// An array or object more than 24 levels deep becomes a string of JSON.
void Write(const json::Value& value, google::protobuf::Value* out);
void Write(const json::Object& object, google::protobuf::Struct* out);

// These fail with kInvalid, naming `field`.
Result<absl::Time> ReadTime(std::string_view field, const google::protobuf::Timestamp& time);
Result<double> ReadNumber(std::string_view field, double number);
Result<json::Value> ReadJson(std::string_view field, const google::protobuf::Value& value);

}  // namespace vtr::gateway::rpc
