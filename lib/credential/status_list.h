#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/credential/credential.h"

// Bitstring Status List 1.0 and its forerunner, Status List 2021.
namespace vtr::credential {

// The bits of a verified status list credential.
class StatusList {
 public:
  size_t bit_count() const { return bits_.size() * 8; }

 private:
  StatusList() = default;
  friend Result<StatusList> ReadStatusList(const VerifiedCredential&, std::string_view);
  friend Result<bool> IsSet(const StatusList&, const StatusEntry&);

  std::string url_;
  std::vector<std::string> purposes_;
  std::string bits_;
};

// Reads the list that was fetched from `url`, which must be its id if it has one. Only signed
// claims count. Fails with kInvalid, or kLimitExceeded past 8 MiB of bits. The caller still checks
// that the list is within its dates, and that its issuer is that of the credential in question.
Result<StatusList> ReadStatusList(const VerifiedCredential& credential, std::string_view url);

// Whether the entry's status is other than zero. Fails with kUnsupported for an unknown type of
// entry, and kInvalid if it is incomplete, for another list or purpose, or beyond the list's end.
Result<bool> IsSet(const StatusList& list, const StatusEntry& entry);

// An `encodedList` of a BitstringStatusList, with these bits set. It has the standard's least
// length of 131,072 bits, or more if an index needs it. Status List 2021 omits the first character.
std::string EncodeStatusList(std::span<const int64_t> set_indexes);

}  // namespace vtr::credential
