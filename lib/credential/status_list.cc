#include "lib/credential/status_list.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/members.h"

namespace vtr::credential {
namespace {

constexpr size_t kMinListBytes = 16 << 10;
constexpr size_t kMaxListBytes = 8 << 20;
constexpr int64_t kMaxStatusSize = 64;
constexpr int kGzipWindowBits = 16 + MAX_WBITS;

bool IsKnownEntryType(std::string_view type) {
  return type == "BitstringStatusListEntry" || type == "StatusList2021Entry";
}

// Index 0 is the top bit of the first byte.
constexpr unsigned MaskOf(size_t index) { return 0x80U >> (index % 8); }

void PointAt(std::string_view input, z_stream& stream) {
  stream.next_in = reinterpret_cast<const Bytef*>(input.data());
  stream.avail_in = static_cast<uInt>(input.size());
}

// Makes room for `size` bytes of output in all.
void GrowOutput(std::string& output, size_t size, z_stream& stream) {
  output.resize(size);
  stream.next_out = reinterpret_cast<Bytef*>(output.data()) + stream.total_out;
  stream.avail_out = static_cast<uInt>(size - stream.total_out);
}

Result<std::string> Gunzip(std::string_view compressed) {
  z_stream stream = {};
  if (inflateInit2(&stream, kGzipWindowBits) != Z_OK) {
    return Fail(Code::kInternal, "zlib could not start");
  }
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  PointAt(compressed, stream);
  std::string bytes;
  int outcome = Z_OK;
  while (outcome == Z_OK && stream.total_out <= kMaxListBytes) {
    const size_t doubled = 2 * std::max<size_t>(stream.total_out, kMinListBytes);
    GrowOutput(bytes, std::min(doubled, kMaxListBytes + 1), stream);
    outcome = inflate(&stream, Z_NO_FLUSH);
  }
  if (stream.total_out > kMaxListBytes) {
    return Fail(Code::kLimitExceeded, "a status list holds more than {} MiB", kMaxListBytes >> 20);
  }
  if (outcome != Z_STREAM_END) return Fail(Code::kInvalid, "encodedList is not whole gzip data");
  bytes.resize(stream.total_out);
  return bytes;
}

std::string Gzip(std::string_view bytes) {
  constexpr int kMemoryLevel = 8;
  z_stream stream = {};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, kGzipWindowBits, kMemoryLevel,
               Z_DEFAULT_STRATEGY);
  PointAt(bytes, stream);
  std::string compressed;
  GrowOutput(compressed, deflateBound(&stream, bytes.size()), stream);
  deflate(&stream, Z_FINISH);
  compressed.resize(stream.total_out);
  deflateEnd(&stream);
  return compressed;
}

// Encoded gzip always starts with "H", so a "u" can only be the multibase prefix. Lists of 2021
// have none, and come in either alphabet.
Result<std::string> DecodeBits(std::string_view encoded) {
  if (encoded.starts_with('u')) encoded.remove_prefix(1);
  std::optional<std::string> compressed = Base64UrlDecode(encoded);
  if (!compressed) compressed = Base64Decode(encoded);
  if (!compressed) return Fail(Code::kInvalid, "encodedList is not base64");
  return Gunzip(*compressed);
}

bool IsStatusList(const Credential& credential) {
  const json::Value& type = credential.signed_claims()["type"];
  return (credential.HasType("BitstringStatusListCredential") &&
          Includes(type, "BitstringStatusList")) ||
         (credential.HasType("StatusList2021Credential") && Includes(type, "StatusList2021"));
}

}  // namespace

bool StatusEntry::IsCheckable() const {
  return IsKnownEntryType(type) && !purpose.empty() && !list_url.empty() && index >= 0 &&
         size >= 1 && size <= kMaxStatusSize;
}

Result<StatusList> ReadStatusList(const VerifiedCredential& credential, std::string_view url) {
  if (!IsStatusList(*credential)) return Fail(Code::kInvalid, "{} is no status list", Quote(url));
  // Otherwise any other list of the same issuer could be served in its place.
  if (!credential->id().empty() && credential->id() != url) {
    return Fail(Code::kInvalid, "the status list at {} has the id {}", Quote(url),
                Quote(credential->id()));
  }
  const json::Value& claims = credential->signed_claims();
  if (!claims["encodedList"].is_string()) {
    return Fail(Code::kInvalid, "the status list {} has no signed encodedList", Quote(url));
  }
  StatusList list;
  list.url_ = url;
  for (const json::Value& purpose : claims["statusPurpose"].elements()) {
    list.purposes_.push_back(purpose.string());
  }
  ASSIGN_OR_RETURN(list.bits_, DecodeBits(claims["encodedList"].string()));
  return list;
}

Result<bool> IsSet(const StatusList& list, const StatusEntry& entry) {
  if (!IsKnownEntryType(entry.type)) {
    return Fail(Code::kUnsupported, "the status type {} is not supported", Quote(entry.type));
  }
  if (!entry.IsCheckable()) return Fail(Code::kInvalid, "the credentialStatus is malformed");
  if (entry.list_url != list.url_ || std::ranges::count(list.purposes_, entry.purpose) == 0) {
    return Fail(Code::kInvalid, "{} is not the entry's list for the purpose {}", Quote(list.url_),
                Quote(entry.purpose));
  }
  const auto index = static_cast<size_t>(entry.index);
  const auto size = static_cast<size_t>(entry.size);
  if (index >= list.bit_count() / size) {
    return Fail(Code::kInvalid, "the status list {} has no index {}", Quote(list.url_), index);
  }
  for (size_t bit = index * size; bit < (index + 1) * size; ++bit) {
    if ((static_cast<unsigned char>(list.bits_[bit / 8]) & MaskOf(bit)) != 0) return true;
  }
  return false;
}

std::string EncodeStatusList(std::span<const int64_t> set_indexes) {
  std::string bits(kMinListBytes, '\0');
  for (const int64_t set_index : set_indexes) {
    const auto index = static_cast<size_t>(set_index);
    bits.resize(std::max(bits.size(), index / 8 + 1));
    char& byte = bits[index / 8];
    byte = static_cast<char>(static_cast<unsigned char>(byte) | MaskOf(index));
  }
  return "u" + Base64UrlEncode(Gzip(bits));
}

}  // namespace vtr::credential
