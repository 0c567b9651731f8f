#include "lib/store/record.h"

#include <limits>
#include <optional>
#include <vector>

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/store/fields.h"
#include "lib/store/wire.h"

namespace vtr::store {
namespace {

template <typename T, template <typename...> typename Template>
constexpr bool kIsA = false;
template <template <typename...> typename Template, typename... Arguments>
constexpr bool kIsA<Template<Arguments...>, Template> = true;

// JSON numbers are doubles, so integers beyond 53 bits are written as strings.
json::Value PackInteger(int64_t value) {
  constexpr int64_t kExact = int64_t{1} << 53;
  return value > -kExact && value < kExact ? json::Value(value) : std::to_string(value);
}

int64_t UnpackInteger(const json::Value& json) {
  return (json.is_string() ? ParseInt(json.string()) : json.integer()).value_or(0);
}

json::Value PackText(const std::string& text) { return IsUtf8(text) ? text : CleanUtf8(text); }

// Times are microseconds since 1970, rounded up: a timer that is set by one never fires early.
json::Value PackTime(absl::Time time) {
  if (time == absl::InfiniteFuture()) return "never";
  return PackInteger(absl::ToUnixMicros(time + absl::Nanoseconds(999)));
}

absl::Time UnpackTime(const json::Value& json) {
  if (json.string() == "never") return absl::InfiniteFuture();
  return absl::FromUnixMicros(UnpackInteger(json));
}

template <typename T>
json::Value Pack(const T& value) {
  if constexpr (Integer<T>) {
    return PackInteger(static_cast<int64_t>(value));
  } else if constexpr (std::same_as<T, absl::Time>) {
    return PackTime(value);
  } else if constexpr (std::same_as<T, std::string>) {
    return PackText(value);
  } else if constexpr (std::same_as<T, bool> || std::same_as<T, json::Value>) {
    return value;
  } else if constexpr (kIsA<T, std::optional>) {
    return value ? Pack(*value) : json::Value();
  } else if constexpr (kIsA<T, std::vector>) {
    json::Array array;
    array.reserve(value.size());
    for (const auto& element : value) array.push_back(Pack(element));
    return array;
  } else {
    json::Object object;
    VisitFields(value, [&](std::string_view name, const auto& member) {
      object.Append(std::string(name), Pack(member));
    });
    return object;
  }
}

template <typename T>
void Unpack(const json::Value& json, T& value) {
  if constexpr (Integer<T>) {
    value = static_cast<T>(UnpackInteger(json));
  } else if constexpr (std::same_as<T, absl::Time>) {
    value = UnpackTime(json);
  } else if constexpr (std::same_as<T, std::string>) {
    value = json.string();
  } else if constexpr (std::same_as<T, bool>) {
    value = json.is_true();
  } else if constexpr (std::same_as<T, json::Value>) {
    value = json;
  } else if constexpr (kIsA<T, std::optional>) {
    if (!json.is_null()) Unpack(json, value.emplace(typename T::value_type()));
  } else if constexpr (kIsA<T, std::vector>) {
    value.resize(json.array().size());
    for (size_t i = 0; i < value.size(); ++i) Unpack(json.array()[i], value[i]);
  } else {
    VisitFields(value, [&](std::string_view name, auto& member) {
      if (const json::Value* found = json.Find(name)) Unpack(*found, member);
    });
  }
}

}  // namespace

template <typename T>
std::string ToRecord(const T& value) {
  return json::Write(Pack(value));
}

template <typename T>
Result<T> FromRecord(std::string_view text) {
  // What a record holds was limited when it was fetched, and it adds a few levels of its own.
  constexpr json::ParseLimits kLimits = {.depth = 128,
                                         .values = std::numeric_limits<size_t>::max()};
  const auto json = json::Parse(text, kLimits);
  if (!json.ok())
    return Fail(Code::kInternal, "a stored record is damaged: {}", json.error().message);
  T value{};
  Unpack(*json, value);
  return value;
}

#define VTR_RECORD(...)                              \
  template std::string ToRecord(const __VA_ARGS__&); \
  template Result<__VA_ARGS__> FromRecord(std::string_view)

VTR_RECORD(std::vector<std::string>);
VTR_RECORD(std::optional<std::vector<int64_t>>);
VTR_RECORD(std::optional<ledger::Cursor>);
VTR_RECORD(std::vector<ledger::GovernanceVersion>);
VTR_RECORD(std::vector<ledger::SessionAuthorization>);
VTR_RECORD(trust::Assessment);
VTR_RECORD(trust::Finding);
VTR_RECORD(trust::Link);
VTR_RECORD(trust::Rules);
VTR_RECORD(std::vector<trust::GovernanceCheck>);
VTR_RECORD(std::vector<trust::Link>);
VTR_RECORD(std::vector<trust::Support>);

}  // namespace vtr::store
