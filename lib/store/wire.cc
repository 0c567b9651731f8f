#include "lib/store/wire.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <limits>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::store {
namespace {

constexpr size_t kArrayCountOffset = 12;

void PutInt32(int32_t value, char* out) {
  for (int i = 0; i < 4; ++i) out[i] = static_cast<char>(value >> (24 - 8 * i));
}

void AppendInt32(int32_t value, std::string& out) {
  out.append(4, '\0');
  PutInt32(value, &out[out.size() - 4]);
}

}  // namespace

void AppendInteger(int64_t value, std::string& out) {
  AppendInt32(static_cast<int32_t>(value >> 32), out);
  AppendInt32(static_cast<int32_t>(value), out);
}

void Append(double value, std::string& out) { AppendInteger(std::bit_cast<int64_t>(value), out); }

void Append(std::string_view text, std::string& out) { out += CleanUtf8(text); }

void Append(Bytes bytes, std::string& out) { out += bytes.data; }

void Append(absl::Time time, std::string& out) {
  using Limits = std::numeric_limits<int64_t>;
  constexpr absl::Time kEpoch = absl::FromUnixSeconds(946'684'800);
  constexpr absl::Time kFirst = absl::FromUnixSeconds(-62'135'596'800);
  constexpr absl::Time kLast = absl::FromUnixSeconds(253'402'300'799);
  if (time == absl::InfiniteFuture()) return AppendInteger(Limits::max(), out);
  if (time == absl::InfinitePast()) return AppendInteger(Limits::min(), out);
  AppendInteger(absl::ToInt64Microseconds(std::clamp(time, kFirst, kLast) - kEpoch), out);
}

Array::Array(SqlType type) {
  // Dimensions, flags, element type, length and lower bound.
  for (const int32_t word : {1, 0, type.oid, 0, 1}) AppendInt32(word, bytes_);
}

void Array::Add(const OptionalTime& time) {
  if (time) return Add(*time);
  ++count_;
  AppendInt32(-1, bytes_);
}

size_t Array::BeginElement() {
  ++count_;
  AppendInt32(0, bytes_);
  return bytes_.size();
}

void Array::EndElement(size_t start) {
  PutInt32(static_cast<int32_t>(bytes_.size() - start), &bytes_[start - 4]);
}

Parameter::Parameter(Array array) : bytes_(std::move(array.bytes_)) {
  PutInt32(array.count_, &bytes_[kArrayCountOffset]);
}

int64_t DecodeInteger(Cell cell) { return ParseInt(cell.value_or("")).value_or(0); }

void Decode(Cell cell, bool& value) { value = cell == "t"; }

void Decode(Cell cell, double& value) {
  value = 0;
  if (cell) std::from_chars(cell->data(), cell->data() + cell->size(), value);
}

void Decode(Cell cell, std::string& value) { value = cell.value_or(""); }

void Decode(Cell cell, absl::Time& value) {
  OptionalTime time;
  Decode(cell, time);
  value = time.value_or(absl::UnixEpoch());
}

void Decode(Cell cell, OptionalTime& value) {
  if (!cell) {
    value = std::nullopt;
  } else if (cell->ends_with("infinity")) {
    value = cell->starts_with('-') ? absl::InfinitePast() : absl::InfiniteFuture();
  } else {
    std::string text = std::string(*cell) + ":00";  // From "2026-01-02 03:04:05.678+00".
    std::ranges::replace(text, ' ', 'T');
    value = ParseTime(text);
  }
}

std::string DecodeBytes(Cell cell) {
  return HexDecode(cell.value_or("\\x").substr(2)).value_or("");
}

}  // namespace vtr::store
