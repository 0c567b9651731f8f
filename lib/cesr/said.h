#pragma once

#include <initializer_list>
#include <string_view>

#include "lib/base/result.h"

// Self-addressing identifiers: digests that stand inside the JSON that they are digests of.
namespace vtr::cesr {

// Checks that `said` is the digest of the compact JSON `text` once the members named by `fields`,
// which hold it, are blanked. Fails with kInvalid, or kUnsupported for another hash function.
Status CheckSaid(std::string_view text, std::string_view said,
                 std::initializer_list<std::string_view> fields = {"d"});

// The text of the object that is the member `name` of the compact JSON object `text`; else empty.
std::string_view BlockOf(std::string_view text, std::string_view name);

}  // namespace vtr::cesr
